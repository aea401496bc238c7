import { setTimeout } from 'node:timers/promises';
import { hourlySeries } from './series';

/** A model that takes little time. */
export const SMALL = {
  pooler: { columnDimensions: [256], numActiveColumnsPerInhArea: 20 },
  memory: { cellsPerColumn: 4 },
};
export const SMALL_FLAGS = Object.entries(SMALL).flatMap(([group, keys]) =>
  Object.entries(keys).flatMap(([key, value]) => ['--set', `${group}.${key}=${JSON.stringify(value)}`]),
);

export const linesOf = (text) => text.split(/(?<=\n)/);

/** A long table whose ids begin at the given hours. */
export function splitSeries(hours, starts) {
  const rows = linesOf(hourlySeries(hours)).slice(1);
  const lines = rows.flatMap((line, hour) => {
    const [time, value] = line.trim().split(',');
    return Object.entries(starts).flatMap(([id, start], at) =>
      hour < start ? [] : `${time},${id},${(Number(value) * (at + 1) + 50 * at).toFixed(2)}\n`,
    );
  });
  return `time,site,load\n${lines.join('')}`;
}

/** Gives what `look` gives, once that is something. A file that is not there yet is nothing. */
export async function eventually(look) {
  for (;;) {
    try {
      const found = await look();
      if (found) return found;
    } catch (error) {
      if (error.code !== 'ENOENT') throw error;
    }
    await setTimeout(25);
  }
}
