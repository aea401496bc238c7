import { expect, it } from 'vitest';
import { takeLastLines, takeLines } from '../../../src-main/data/live/lines';

it.each(['\n', '\r\n', '\r\r\n', '\r'])(
  'numbers lines that end in %j alike, wherever the bytes are cut',
  (end) => {
    const bytes = Buffer.from(['a', 'é', '', 'c', ''].join(end));
    for (let cut = 0; cut <= bytes.length; cut++) {
      const count = { line: 0, isSkipping: false };
      const { messages, used } = takeLines(bytes.subarray(0, cut), count);
      expect([...messages, ...takeLastLines(bytes.subarray(used), count).messages]).toEqual([
        { text: 'a', line: 1 },
        { text: 'é', line: 2 },
        { text: 'c', line: 4 },
      ]);
    }
  },
);
