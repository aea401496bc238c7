import { expect, it } from 'vitest';
import { hash32 } from '../../src-main/htm/random';
import { emptyThumbnail, extendThumbnail, extremesOf } from '../../src-main/runs/summary/thumbnail';

it('keeps the lowest and highest value of each part and column, and its gaps', () => {
  const length = 1000;
  const columns = {
    a: Array.from({ length }, (_, row) => hash32(row) % 999),
    b: Array.from({ length }, (_, row) => (row >= 310 && row < 400 ? NaN : -row)),
  };
  const names = Object.keys(columns);
  const thumbnail = emptyThumbnail(names);
  for (let row = 0; row < length; row++)
    extendThumbnail(thumbnail, names, { number: (name) => columns[name][row] }, row);
  names.forEach((name, at) => {
    const expected = Array.from({ length: 63 }, (_, part) => {
      const values = columns[name].slice(16 * part, 16 * part + 16).filter(Number.isFinite);
      return values.length > 0 ? [Math.min(...values), Math.max(...values)] : [NaN, NaN];
    });
    expect([...extremesOf(thumbnail, at, length)]).toEqual(expected.flat());
  });
});
