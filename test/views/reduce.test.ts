import fc from 'fast-check';
import { expect, it } from 'vitest';
import { spikeKeepingPositions } from '../../src-main/views/charts/reduce';
import { streamAxis, streamChart } from '../../src-main/views/charts/stream-chart';

it('keeps a spike and a dip wherever they lie', () => {
  fc.assert(
    fc.property(fc.uniqueArray(fc.nat(9999), { minLength: 2, maxLength: 2 }), ([spike, dip]) => {
      const values = new Float64Array(10_000);
      [values[spike], values[dip]] = [5, -5];
      const kept = spikeKeepingPositions([values], 0, values.length, 50);
      expect(kept).toEqual(expect.arrayContaining([spike, dip]));
      expect(kept.length).toBeLessThanOrEqual(102);
    }),
  );
});

it('gives every row of a zoomed stretch', () => {
  const values = Float64Array.from({ length: 100_000 }, (_, row) => row % 7);
  const axis = streamAxis(values.map(() => NaN));
  const lines = [{ name: 'v', values, colour: '#000' }];
  const { option } = streamChart({ id: 'v', title: 'v', unit: 'v', axis, lines, range: [500, 600] });
  expect(option.series[0].data.map(([row]) => row)).toEqual(Array.from({ length: 102 }, (_, at) => 499 + at));
});

it('uses time only when it advances', () => {
  expect(streamAxis(Float64Array.of(NaN, 10, 30, 20, 40))).toEqual({
    type: 'time',
    x: Float64Array.of(10, 10, 30, 30, 40),
  });
  expect(streamAxis(new Float64Array(400).fill(5, 200)).type).toBe('row');
});
