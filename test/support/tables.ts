import { writeFileSync } from 'node:fs';
import path from 'node:path';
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
