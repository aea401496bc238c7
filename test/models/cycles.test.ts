import { expect, it } from 'vitest';
import { findCycle } from '../../src-main/models/cycles';

it('finds a faint longer cycle over the daily one, and never a season that it was given', () => {
  const wave = (row, period) => Math.sin((2 * Math.PI * row) / period);
  const values = Array.from(
    { length: 750 },
    (_, row) => 10 * wave(row, 24) + 0.5 * wave(row, 120) + 0.01 * wave(row, 7.3),
  );
  expect(findCycle(values, false, [])).toBe(24);
  expect(findCycle(values, false, [24, 168]) % 120).toBe(0);
});
