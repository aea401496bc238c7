import { statSync } from 'node:fs';
import path from 'node:path';
import { hashFile } from '../data/file-bytes';
import { readOptionsSchema, withoutLayout } from '../data/table/read-options';
import { loadConfig, type LoadedConfig } from '../runner/config/load-config';
import { kindNamed } from '../runner/registry';
import { tableSettings } from '../runner/settings/setting';
import { InputError } from '../common/errors';
import { isStreamAddress } from '../common/live-address';
import { CONFIG_FILE, RunFolder } from '../runs/run-folder';
import { loadKinds } from '../experiments/load';

/** The hash of the data of the run whose config this is, if it is one's. */
function hashOfItsRun(file: string): string | undefined {
  try {
    return path.basename(file) === CONFIG_FILE
      ? new RunFolder(path.dirname(file)).readRecord().data?.hash
      : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Loads a config for `run`. A run's own config says how its table was laid out, which another need not be. */
export async function loadRunConfig(file: string, data?: string): Promise<LoadedConfig> {
  const loaded = await loadConfig(file, loadKinds);
  const { raw, warnings } = loaded;
  const { shape } = kindNamed(raw.kind).schema;
  const needsTable = shape.data === tableSettings.data;
  const readsTable = shape.read === tableSettings.read;
  const table = data ?? raw.data;
  if (needsTable && table === undefined && loaded.translated) {
    throw new InputError(`${path.basename(file)} names no data file. Add --data FILE.`);
  }
  // A config that follows its own file reads another as it is, unless --follow says so again.
  if (data !== undefined) delete raw.follow;
  const hash = readsTable && !isStreamAddress(table) ? hashOfItsRun(file) : undefined;
  const isFile = typeof table === 'string' && !statSync(table, { throwIfNoEntry: false })?.isDirectory();
  if (!hash || !isFile || (await hashFile(table)) === hash) return loaded;
  const read = readOptionsSchema.safeParse(raw.read).data;
  const warning = `${path.basename(table)} differs from the data of the run that this config comes from. The settings that were chosen for that run are kept.`;
  return {
    ...loaded,
    raw: read && data !== undefined ? { ...raw, read: withoutLayout(read) } : raw,
    warnings: [...warnings, warning],
  };
}
