import { stat } from 'node:fs/promises';
import path from 'node:path';
import { assertInput } from '../../common/errors';
import { isStreamAddress } from '../../common/live-address';
import { quote } from '../../common/format';
import { hashFile } from '../../data/file-bytes';
import type { ReadOptions } from '../../data/table/read-options';
import { profileTable, type TableProfile } from '../../data/table/table-profile';
import type { ResetSettings } from '../../models/sequence-starts';
import type { DataSource } from '../../runs/run-record';
import { isSavedConfig } from './saved-config';

interface ProfiledData {
  profile: TableProfile;
  source: DataSource;
}

const MAX_REMEMBERED = 8;
const remembered = new Map<string, Promise<ProfiledData>>();

async function look(file: string, read: ReadOptions, splitBy?: string): Promise<ProfiledData> {
  const profile = await profileTable(file, read, { splitBy });
  const source = { name: path.basename(file), hash: await hashFile(file), rows: profile.rows };
  return { profile, source: { ...source, read: profile.reading } };
}

/** A table's profile and identity. Remembered while the file stays the same, since the editor plans on each edit. */
export async function profileData(file: string, read: ReadOptions, splitBy?: string): Promise<ProfiledData> {
  assertInput(!isStreamAddress(file), 'A live source feeds one forecast or anomaly run. This needs a file.');
  const stats = await stat(file).catch(() => undefined);
  const key = JSON.stringify([file, read, splitBy, stats?.size, stats?.mtimeMs, stats?.ctimeMs]);
  const data = remembered.get(key) ?? look(file, read, splitBy);
  remembered.set(key, data);
  if (remembered.size > MAX_REMEMBERED) remembered.delete([...remembered.keys()][0]);
  data.catch(() => remembered.delete(key));
  return structuredClone(await data);
}

interface SeriesKeys extends ResetSettings {
  data: string;
  read: ReadOptions;
  field?: string | string[];
  splitBy?: string;
  encoders?: unknown;
}

/** The profile of a config's table. What the config says of its columns wins over what would be detected. */
export async function profileSeries(config: SeriesKeys): Promise<ProfiledData> {
  const { data, splitBy } = config;
  const withKeys = (keys: ReadOptions) => profileSeries({ ...config, read: { ...config.read, ...keys } });
  const read = { ...config.read };
  if (splitBy === '' || config.resetColumn || config.sequenceColumn) read.split ??= false;
  if (config.resetColumn || config.sequenceColumn) read.sort ??= false;
  const profiled = await profileData(data, read, splitBy || undefined);
  const { columns, decisions, reading, splitBy: found = '' } = profiled.profile;
  const fields = [config.field ?? []].flat().map((name) => name.toLowerCase());
  const lacksField = fields.some((field) => !columns.some(({ name }) => name.toLowerCase() === field));
  if (lacksField && decisions['read.unroll'] && read.unroll === undefined) {
    const asItIs = await withKeys({ unroll: false }).catch(() => profiled);
    if (asItIs.profile.columns.some(({ name }) => fields.includes(name.toLowerCase()))) return asItIs;
  }
  // A saved config gives its old results, so what it does not ask for is only advised.
  const isSaved = isSavedConfig(config);
  const advice: [applies: unknown, keys: ReadOptions, warning: string][] = [
    [
      decisions.splitBy && !read.split && (isSaved || fields.includes(found.toLowerCase())),
      { split: false, sort: read.sort ?? false },
      `If ${quote(found)} tells several streams apart, set splitBy to it. They now share one model.`,
    ],
    [isSaved && decisions['read.sort'], { sort: false }, 'To sort the rows by time, set read.sort to true.'],
    [
      isSaved && reading.missingCodes && !read.missingCodes,
      { missingCodes: false },
      `Some values look like codes for missing. If they are, set read.missingCodes to ${JSON.stringify(reading.missingCodes)}.`,
    ],
  ];
  const [, keys, warning = ''] = advice.find(([applies]) => applies) ?? [];
  if (!keys) return profiled;
  const asSaved = await withKeys(keys);
  asSaved.profile.warnings.push(warning);
  return asSaved;
}
