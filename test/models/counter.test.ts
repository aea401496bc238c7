import { describe, expect, it } from 'vitest';
import { Random } from '../../src-main/htm/random';
import { Increments, incrementsOf, isCounter } from '../../src-main/models/counter';

const series = (rows, at) => Array.from({ length: rows }, (_, row) => at(row));
const total = (rows, start, increment) => series(rows, (row) => (start += increment(row)));
const random = new Random(1);
const noise = () => random.next() - 0.5;

describe('isCounter', () => {
  it.each(
    Object.entries({
      'a meter that rests at night': total(108, 5000, (row) =>
        row % 24 < 7 ? 0 : Math.round(1 + noise() * 2),
      ),
      'total bytes at a nearly even rate': total(200, 1e9, () => 1000 + 100 * noise()),
      'cumulative cases, in a short warm-up': [0, 0, 1, 1, 3, 3, 3, 8, 12, 12, 20, 31, 35, 35, 60],
      'an odometer': total(30, 81_000, () => 40 + 70 * noise()),
      'a counter that was reset': [
        ...total(60, 900, () => 5 + 8 * noise()),
        ...total(40, 0, () => 5 + 8 * noise()),
      ],
      'a meter with missing readings': total(90, 70, () => 3 + 4 * noise()).map((v, row) =>
        row % 7 ? v : NaN,
      ),
    }),
  )('takes %s', (_, values) => expect(isCounter(values)).toBe(true));

  it.each(
    Object.entries({
      'a line': series(100, (row) => 3 * row),
      'a rounded line': series(100, (row) => Math.round(0.3 * row)),
      'compound growth': series(100, (row) => 100 * 1.02 ** row),
      'a noisy ramp that never falls': series(100, (row) => 50 + 10 * row + 6 * noise()),
      'a trend that sometimes falls': total(100, 500, () => 1 + 3 * noise()),
      'ten rising values': total(10, 20, () => 1 + noise()),
      flags: series(200, (row) => Number(row % 50 > 40)),
      'a price that was raised twice': series(100, (row) => 5 + Math.floor(row / 40)),
      'a constant': series(100, () => 7),
      'a total that starts again each day': series(5, () => total(96, 0, () => 2 + noise())).flat(),
      nothing: [NaN, NaN],
    }),
  )('does not take %s', (_, values) => expect(isCounter(values)).toBe(false));
});

describe('Increments', () => {
  it('shares a rise among missing readings, skips a reset and keeps a small fall', () => {
    expect([...incrementsOf([10, 12, NaN, 18, 1, 4, 3.5])]).toEqual([NaN, 2, NaN, 3, NaN, 3, -0.5]);
  });

  it('tells a reset, and shares a rise over a gap in time', () => {
    const increments = new Increments();
    increments.take(100);
    expect([increments.take(140, 4), increments.wasReset]).toEqual([10, false]);
    expect([increments.take(2), increments.wasReset]).toEqual([NaN, true]);
  });
});
