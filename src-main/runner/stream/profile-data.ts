import { stat } from 'node:fs/promises';
import path from 'node:path';
import { hashFile } from '../../data/file-bytes';
import type { ReadOptions } from '../../data/table/read-options';
import { profileTable, type TableProfile } from '../../data/table/table-profile';
import type { DataSource } from '../../runs/run-record';

interface ProfiledData {
  profile: TableProfile;
  source: DataSource;
}

const MAX_REMEMBERED = 8;
const remembered = new Map<string, Promise<ProfiledData>>();

async function look(file: string, read: ReadOptions): Promise<ProfiledData> {
  const profile = await profileTable(file, read);
  const source = { name: path.basename(file), hash: await hashFile(file), rows: profile.rows };
  return { profile, source: { ...source, read: profile.reading } };
}

/** A table's profile and identity. Remembered while the file stays the same, since the editor plans on each edit. */
export async function profileData(file: string, read: ReadOptions): Promise<ProfiledData> {
  const stats = await stat(file).catch(() => undefined);
  const key = JSON.stringify([file, read, stats?.size, stats?.mtimeMs, stats?.ctimeMs]);
  const data = remembered.get(key) ?? look(file, read);
  remembered.set(key, data);
  if (remembered.size > MAX_REMEMBERED) remembered.delete([...remembered.keys()][0]);
  data.catch(() => remembered.delete(key));
  return structuredClone(await data);
}
