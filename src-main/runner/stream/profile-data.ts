import { stat } from 'node:fs/promises';
import path from 'node:path';
import { quote } from '../../common/format';
import { hashFile } from '../../data/file-bytes';
import type { ReadOptions } from '../../data/table/read-options';
import { profileTable, type TableProfile } from '../../data/table/table-profile';
import type { ResetSettings } from '../../models/sequence-starts';
import type { DataSource } from '../../runs/run-record';
import { isSavedConfig } from './resets';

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
  const { columns, decisions, splitBy: found = '' } = profiled.profile;
  const fields = [config.field ?? []].flat().map((name) => name.toLowerCase());
  const lacksField = fields.some((field) => !columns.some(({ name }) => name.toLowerCase() === field));
  if (lacksField && decisions['read.unroll'] && read.unroll === undefined) {
    const asItIs = await withKeys({ unroll: false }).catch(() => profiled);
    if (asItIs.profile.columns.some(({ name }) => fields.includes(name.toLowerCase()))) return asItIs;
  }
  if (!decisions.splitBy || read.split) return profiled;
  if (!isSavedConfig(config) && !fields.includes(found.toLowerCase())) return profiled;
  const mixed = await withKeys({ split: false, sort: read.sort ?? false });
  mixed.profile.warnings.push(
    `If ${quote(found)} tells several streams apart, set splitBy to it. They now share one model.`,
  );
  return mixed;
}
