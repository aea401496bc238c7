import { Random } from '../../src-main/htm/random';

/** A CSV file's text: an hourly series with a daily rhythm and noise. Any stretch of it is always the same. */
export function hourlySeries(rows, { from = 0, header = 'time,load' } = {}) {
  const random = new Random(3);
  const lines = Array.from({ length: from + rows }, (_, row) => {
    const time = new Date(Date.UTC(2024, 0, 1, row)).toISOString().slice(0, 16).replace('T', ' ');
    return `${time},${(3 * Math.abs((row % 24) - 12) - 10 + random.normal()).toFixed(2)}\n`;
  });
  return `${header}\n${lines.slice(from).join('')}`;
}
