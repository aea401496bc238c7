import { type RawConfig, isRecord, overlay, valueAt } from '../../common/key-paths';
import type { BaseConfig, ExperimentKind } from '../kind';
import { kindNamed } from '../registry';
import { formsAt, jsonSchemaOf, keysAt } from './json-schema';
import { ConfigError, explainIssue, flattenIssues } from './problems';

/** Where a config came from, so that a problem can name its line. */
export interface ConfigOrigin {
  fileName?: string;
  lineOf(path: (string | number)[]): number | undefined;
}

export interface ParsedConfig {
  kind: ExperimentKind;
  config: BaseConfig;
}

/** The config's own keys over those of its preset. */
export function withPreset(raw: RawConfig): RawConfig {
  const preset = valueAt(kindNamed(raw.kind).presets, [String(raw.preset), 'config']);
  return isRecord(preset) ? overlay(structuredClone(preset), raw) : raw;
}

/** Renames `Name` to `name`, in place. Returns whether anything changed. */
export function mendLetterCase(group: unknown, known: readonly string[]): boolean {
  if (!isRecord(group)) return false;
  let mended = false;
  for (const key of Object.keys(group)) {
    const right = known.find((name) => name.toLowerCase() === key.trim().toLowerCase());
    if (right === undefined || right in group) continue;
    group[right] = group[key];
    Reflect.deleteProperty(group, key);
    mended = true;
  }
  return mended;
}

/** Validates a config, and fills in its preset and defaults. Throws a ConfigError that lists every problem. */
export function parseConfig(raw: RawConfig, origin?: ConfigOrigin): ParsedConfig {
  const kind = kindNamed(raw.kind);
  const full = structuredClone(withPreset(raw));
  const parsed = kind.schema.safeParse(full);
  if (parsed.success) return { kind, config: parsed.data };

  const schema = jsonSchemaOf(kind);
  const issues = flattenIssues(parsed.error.issues);
  const groups = issues.map(({ code, path }) => (code === 'unrecognized_keys' ? path : path.slice(0, -1)));
  if (groups.filter((path) => mendLetterCase(valueAt(full, path), keysAt(schema, path))).length > 0) {
    return parseConfig(full, origin);
  }
  // A key without a default is unset by leaving it empty, which lets a sweep try a preset against none.
  const unset = Object.keys(full).find(
    (key) => full[key] === null && formsAt(schema, [key]).some((form) => form.default === undefined),
  );
  if (unset !== undefined && Reflect.deleteProperty(full, unset)) return parseConfig(full, origin);
  const problems = issues
    .flatMap((issue) => explainIssue(issue, full, schema))
    .map(({ path, message }) => ({
      key: path.join('.'),
      line: origin?.lineOf(path.map((key) => (typeof key === 'number' ? key : String(key)))),
      message,
    }));
  throw new ConfigError(problems, origin?.fileName);
}
