import { expect, test } from 'vitest';
import { robustSpan } from '../../../src-main/common/statistics';
import { typicalStep, warmUpLength } from '../../../src-main/models/warm-up';
import { readWarmUps } from '../../../src-main/runner/stream/warm-up';

test('the warm-up is 15% of the rows, within bounds', () => {
  expect([0, 3, 40, 4391, 1e6].map(warmUpLength)).toEqual([0, 3, 10, 658, 750]);
});

test('reading the warm-up ends, even if the stream does not', async () => {
  async function* endless() {
    for (let first = 0; ; first += 100) {
      const time = Float64Array.from({ length: 100 }, (_, i) => first + i);
      yield { length: 100, time, zoneMinutes: time, columns: [time, Array.from(time, String)] };
    }
  }
  const { times, columns } = (await readWarmUps(endless(), {})).get(undefined);
  expect([times.length, times.at(-1), columns[0].at(-1), columns[1].at(-1)]).toEqual([750, 749, 749, '749']);
});

test('a span ignores outliers, and is never 0', () => {
  const ramp = Array.from({ length: 101 }, (_, i) => i);
  expect(robustSpan(ramp.with(100, 8e9), 0.05)).toBe(90);
  expect(robustSpan([...ramp.map(() => 3), 5], 0.05)).toBe(2);
  expect([[-7, -7], [0, 0], [NaN], []].map((values) => robustSpan(values, 0.05))).toEqual([7, 1, 1, 1]);
});

test('the typical step survives gaps, and is 0 when stamps say nothing', () => {
  expect(typicalStep([0, 60, 120, 120, NaN, 9000, 9060])).toBe(60);
  expect(typicalStep([0, 0, 0, 0, 0, 5, 5, 5])).toBe(0);
  expect(typicalStep([NaN, NaN])).toBe(0);
});
