// Chromium, like Electron, gives a process about 125 WebAssembly memories over all its threads. Node has no such limit.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, test } from '@playwright/test';
import sirv from 'sirv';
import { entryFolder } from '../support/built';

/** Runs in the page and in its workers. */
const HELPERS = `
  import { Detector } from '/library.js';

  /** How many memories the library has asked for. */
  export const memories = { count: 0 };
  WebAssembly.Memory = class extends WebAssembly.Memory {
    constructor(limits) {
      super(limits);
      memories.count++;
    }
  };

  export const step = (detector, stream, row) => detector.step(row % (2 + (stream % 5)));

  /** One that is past its warm-up, and so has made its kernels. */
  export function started(stream) {
    const detector = new Detector({ warmUp: 2 });
    for (let row = 0; row < 3; row++) step(detector, stream, row);
    return detector;
  }

  /** Feeds all in turn. Streams five apart get the same values, so there should be five different states. */
  export function runLive(count) {
    const detectors = (globalThis.kept = Array.from({ length: count }, (_, stream) => started(stream)));
    for (let row = 3; row < 8; row++) detectors.forEach((detector, stream) => step(detector, stream, row));
    return distinctStates(detectors);
  }

  const joined = (_, value) => (ArrayBuffer.isView(value) ? value.join() : value);
  export const distinctStates = (detectors) => [...new Set(detectors.map((each) => JSON.stringify(each.save(), joined)))];
`;

let server;

test.beforeAll(async () => {
  const files = sirv(entryFolder, { dev: true });
  server = createServer((request, response) =>
    files(request, response, () => {
      const isScript = request.url === '/helpers.js';
      response.writeHead(200, { 'content-type': isScript ? 'text/javascript' : 'text/html' });
      response.end(isScript ? HELPERS : '');
    }),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
});

test.afterAll(() => server.close());

test.beforeEach(({ page }) => page.goto(`http://127.0.0.1:${server.address().port}/`));

test('the browser has the limit that these tests are about', async ({ page }) => {
  const held = await page.evaluate(() => {
    const memories = [];
    try {
      while (memories.length < 1000) memories.push(new WebAssembly.Memory({ initial: 1 }));
    } catch {
      // That was the limit.
    }
    return memories.length;
  });
  expect(held).toBeLessThan(1000);
});

test('1,000 live detectors work as they do alone, and outlast 10,000 that are dropped in one loop', async ({
  page,
}) => {
  const { alone, together, afterwards } = await page.evaluate(async () => {
    const { distinctStates, runLive, started } = await import('/helpers.js');
    const [alone, together] = [runLive(5), runLive(1000)];
    for (let stream = 0; stream < 10_000; stream++) started(stream);
    return { alone, together, afterwards: distinctStates(globalThis.kept) };
  });
  expect(alone).toEqual(Array(5).fill(expect.stringMatching(/"presynapticCells":"\d/)));
  expect(together).toEqual(alone);
  expect(afterwards).toEqual(alone);
});

test('four workers hold 250 detectors each', async ({ page }) => {
  const stateCounts = await page.evaluate(() => {
    const code = `import { runLive } from '${location.origin}/helpers.js'; postMessage(runLive(250));`;
    const url = URL.createObjectURL(new Blob([code], { type: 'text/javascript' }));
    const work = (resolve) => {
      const worker = new Worker(url, { type: 'module' });
      worker.onmessage = ({ data }) => resolve(data.length);
      worker.onerror = ({ message }) => resolve(message);
    };
    return Promise.all(Array.from({ length: 4 }, () => new Promise(work)));
  });
  expect(stateCounts).toEqual([5, 5, 5, 5]);
});

test('dropped models give their memory back within one loop', async ({ page }) => {
  // Each fills a memory of its own, so there are more of them than a process can hold at once.
  const made = await page.evaluate(async () => {
    const { memories } = await import('/helpers.js');
    const { SoftClassifier } = await import('/library.js');
    while (memories.count < 200) new SoftClassifier({ inputSize: 2 ** 12, outputs: 2 ** 12, buckets: 1 });
    return memories.count;
  });
  expect(made).toBe(200);
});

test('between tasks, new models reuse the memory of dropped ones, also beside survivors', async ({
  page,
}) => {
  let count;
  for (let round = 0; round < 20; round++) {
    count = await page.evaluate(async () => {
      const { memories, started } = await import('/helpers.js');
      const batch = Array.from({ length: 50 }, (_, stream) => started(stream));
      (globalThis.survivors ??= []).push(batch[0]);
      return memories.count;
    });
    await page.requestGC();
  }
  expect(count).toBe(1);
});
