import path from 'node:path';
import { Document, isScalar, parseDocument as parseYaml, visit } from 'yaml';
import { InputError } from '../../common/errors';
import { type RawConfig, isRecord, valueAt, withKey } from '../../common/key-paths';
import { parseDocument, readDocument, type ParsedDocument } from '../../data/json/documents';
import { allKinds, kindNamed } from '../registry';
import { mapPaths } from './config-paths';
import { mendLetterCase, withPreset, type ConfigOrigin } from './parse-config';

export interface LoadedConfig {
  /** In our own keys, with absolute paths. */
  raw: RawConfig;
  origin?: ConfigOrigin;
  /** It is another tool's config. */
  translated?: boolean;
  warnings: string[];
}

function interpret({ value, lineOf }: ParsedDocument, fileName: string, folder: string): LoadedConfig {
  if (!isRecord(value))
    throw new InputError(
      `${fileName} is not a config. A config is a group of keys, such as "kind: forecast".`,
    );
  mendLetterCase(value, ['kind']);
  const absolute = (raw: RawConfig) => mapPaths(raw, (file) => path.resolve(folder, file));
  for (const kind of 'kind' in value ? [] : allKinds()) {
    const imported = kind.importConfig?.(value);
    if (!imported) continue;
    // Only a key that kept its name has a line.
    const keptLine = (key: (string | number)[]) =>
      valueAt(value, key) === undefined ? undefined : lineOf(key);
    const origin = { fileName, lineOf: keptLine };
    return { raw: absolute(imported.config), origin, translated: true, warnings: imported.warnings };
  }
  if (typeof value.kind === 'string') value.kind = value.kind.toLowerCase();
  mendLetterCase(value, Object.keys(kindNamed(value.kind).schema.shape));
  return { raw: absolute(value), origin: { fileName, lineOf }, warnings: [] };
}

/** Reads a config of ours, of NuPIC's or of Monty's. `loadKind` is told the kind that it names, if any. */
export async function loadConfig(
  file: string,
  loadKind?: (name?: string) => Promise<void>,
): Promise<LoadedConfig> {
  if (/\.py$/i.test(file)) {
    throw new InputError(
      `${path.basename(file)} is Python, which is never run. Save its MODEL_PARAMS as YAML or JSON.`,
    );
  }
  const document = await readDocument(file);
  const name = valueAt(document.value, ['kind']);
  await loadKind?.(typeof name === 'string' ? name : undefined);
  return interpret(document, path.basename(file), path.dirname(file));
}

/** The same from text, whose paths are relative to `folder`. */
export function loadConfigText(text: string, fileName: string, folder: string): LoadedConfig {
  return interpret(parseDocument(text, fileName), fileName, folder);
}

/** What `loadConfigText` makes of this config's text, without the cost of parsing that. */
export function loadConfigValue(config: object, fileName: string, folder: string): LoadedConfig {
  const value: unknown = new Document(config, { aliasDuplicateObjects: false }).toJS();
  return interpret({ value, lineOf: () => undefined }, fileName, folder);
}

/** Sets dotted keys. The preset is laid in first, so that a key inside one of its lists can be set too. */
export function withOverrides(raw: RawConfig, overrides: Record<string, unknown>): RawConfig {
  const start = withPreset('preset' in overrides ? { ...raw, preset: overrides.preset } : raw);
  return Object.entries(overrides).reduce((config, [key, value]) => withKey(config, key, value), start);
}

export function configText(config: object): string {
  const document = new Document(config, { aliasDuplicateObjects: false });
  visit(document, { Seq: (_, list) => void (list.flow = list.items.every(isScalar)) });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

/** A config's text with these top-level keys set. The rest stays as it is written. */
export function withKeys(text: string, keys?: RawConfig): string {
  if (!keys) return text;
  const document = parseYaml(text);
  for (const [key, value] of Object.entries(keys)) document.set(key, value);
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}
