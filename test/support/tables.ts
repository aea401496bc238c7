import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { chooseDefaultColumn } from '../../src-main/data/series/default-column';
import { profileTable } from '../../src-main/data/table/table-profile';
import { readRows } from '../../src-main/data/table/table-rows';
import { formatTime } from '../../src-main/common/time';
import { scratchFolder } from './scratch';

export function fileWith(content, folder = scratchFolder()) {
  const file = path.join(folder, 'data.csv');
  writeFileSync(file, content);
  return file;
}

/** The profile, the formatted stamps, and the values of every column that is not a time. */
export async function readWhole(file, options = {}) {
  const profile = await profileTable(file, options);
  const names = profile.columns.filter(({ type }) => type !== 'time').map(({ name }) => name);
  const stamps = [];
  const values = names.map(() => []);
  for await (const batch of readRows(file, profile, names)) {
    batch.time.forEach((instant, at) => stamps.push(formatTime(instant, batch.zoneMinutes[at])));
    batch.columns.forEach((column, at) => values[at].push(...column));
  }
  return { ...profile, names, stamps, values };
}

export const readContent = (content, options = {}) => readWhole(fileWith(content), options);

export const linesOf = (count, line) => Array.from({ length: count }, (_, at) => `${line(at)}\n`).join('');

/** The default series of a table: its column, the profile, and each row as "time|value" or "time|value|id". */
export async function readSeries(content, options = {}, splitBy = undefined) {
  const file = fileWith(
    typeof content === 'object' && !ArrayBuffer.isView(content) ? JSON.stringify(content) : content,
  );
  const profile = await profileTable(file, options, { splitBy });
  const field = chooseDefaultColumn(profile, () => true, 100).column.name;
  const rows = [];
  for await (const { time, zoneMinutes, columns } of readRows(
    file,
    profile,
    [field, profile.splitBy ?? []].flat(),
  )) {
    time.forEach((instant, at) => {
      const stamp = formatTime(instant, zoneMinutes[at]).replace(/( 00:00)?:00(?=$|\+)/, '');
      rows.push([stamp, ...columns.map((column) => column[at])].join('|'));
    });
  }
  // What was decided is all in `reading`, which reads the file the same way again.
  const again = await profileTable(file, profile.reading, { splitBy: profile.splitBy });
  expect([again.reading, again.rows, again.time]).toEqual([profile.reading, profile.rows, profile.time]);
  return { ...profile, field, rows };
}
