import { parseDocument } from 'yaml';
import { InputError } from '../common/errors';
import { isRecord, valueAt, type RawConfig } from '../common/key-paths';
import { configText, loadConfigText } from '../runner/config/load-config';
import { parseConfig } from '../runner/config/parse-config';
import { kindNamed } from '../runner/registry';
import { CONFIG_FILE, WRITTEN_FILE, type RunFolder } from '../runs/run-folder';
import type { RunStarter } from './run-starter';

/** The part of a saved value that a planned one does not give. Keys that only the plan has are newer than the run. */
function beyond(saved: unknown, planned: unknown): unknown {
  if (Array.isArray(saved)) {
    const isGiven =
      Array.isArray(planned) &&
      planned.length === saved.length &&
      saved.every((item, at) => beyond(item, planned[at]) === undefined);
    return isGiven ? undefined : saved;
  }
  if (!isRecord(saved)) return saved === planned ? undefined : saved;
  if (!isRecord(planned)) return saved;
  // The other keys depend on the type, and are looked at once it is set.
  if (saved.type !== planned.type) return { type: saved.type };
  const rest = Object.entries(saved)
    .map(([key, value]) => [key, beyond(value, planned[key])])
    .filter(([, value]) => value !== undefined);
  return rest.length > 0 ? Object.fromEntries(rest) : undefined;
}

const merged = (first: unknown, second: unknown): unknown =>
  isRecord(first) && isRecord(second)
    ? {
        ...first,
        ...Object.fromEntries(Object.keys(second).map((key) => [key, merged(first[key], second[key])])),
      }
    : second;

/** The keys of a filled-in config from which a plan makes the rest again. Without the data, only defaults go. */
async function shortened(saved: RawConfig, starter: RunStarter): Promise<RawConfig> {
  async function filledIn(raw: RawConfig): Promise<unknown> {
    for (const fill of [() => starter.plan({ raw, warnings: [] }), () => parseConfig(raw)]) {
      try {
        return (await fill()).config;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
    return {};
  }

  // A choice comes before those that follow from it.
  const keys = [...new Set(['data', 'preset', ...Object.keys(kindNamed(saved.kind).schema.shape)])];
  let own: RawConfig = { kind: saved.kind };
  let planned: unknown = {};
  for (const key of keys.filter((each) => each !== 'kind')) {
    for (let round = 0; round < 3; round++) {
      const missing = beyond(saved[key], valueAt(planned, [key]));
      if (missing === undefined) break;
      own = { ...own, [key]: merged(own[key], missing) };
      planned = await filledIn(own);
    }
  }
  // An early key may follow from a later one after all.
  for (const key of Object.keys(own).filter((each) => !['kind', 'data', 'name', 'preset'].includes(each))) {
    const { [key]: dropped, ...without } = own;
    if (beyond(saved, await filledIn(without)) === undefined) own = without;
  }
  return own;
}

/** A run's config as its author wrote it, with the automatic choices still automatic. */
export async function writtenConfig(folder: RunFolder, starter: RunStarter): Promise<string> {
  const { raw: saved } = loadConfigText(folder.readText(CONFIG_FILE), CONFIG_FILE, folder.path);
  if (!folder.has(WRITTEN_FILE)) return configText(await shortened(saved, starter));
  const text = folder.readText(WRITTEN_FILE);
  const document = parseDocument(text);
  const data: unknown = document.get('data');
  // The run was told that its data has moved.
  if (typeof data !== 'string' || typeof saved.data !== 'string' || data === saved.data) return text;
  document.set('data', saved.data);
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}
