import { InputError } from './errors';

/** A config as its author wrote it: not yet validated, and without defaults. */
export type RawConfig = Record<string, unknown>;

export function isRecord(value: unknown): value is RawConfig {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function valueAt(root: unknown, path: readonly PropertyKey[]): unknown {
  let value = root;
  for (const key of path) {
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, key)) return undefined;
    value = Reflect.get(value, key);
  }
  return value;
}

/** A copy of the config with one dotted key set, such as `pooler.boostStrength` or `encoders.0.w`. */
export function withKey(config: RawConfig, dottedKey: string, value: unknown): RawConfig {
  const set = (node: unknown, [key, ...rest]: string[]): unknown => {
    if (key === undefined) return value;
    if (key === '' || key === '__proto__') throw new InputError(`"${dottedKey}" is not a config key.`);
    if (!Array.isArray(node))
      return { ...(isRecord(node) ? node : {}), [key]: set(valueAt(node, [key]), rest) };
    if (!/^\d+$/.test(key) || Number(key) >= node.length) {
      throw new InputError(`In "${dottedKey}", "${key}" must be a position from 0 to ${node.length - 1}.`);
    }
    return node.with(Number(key), set(node[Number(key)], rest));
  };
  return set(config, dottedKey.split('.')) as RawConfig;
}

/** Each plain value under its dotted key. A list of plain values is one value. */
export function leavesOf(value: unknown, key = ''): [string, unknown][] {
  const hasParts = isRecord(value) || (Array.isArray(value) && value.some(isRecord));
  if (!hasParts) return [[key, value]];
  return Object.entries(value).flatMap(([part, inner]) => leavesOf(inner, key ? `${key}.${part}` : part));
}

/** Lays one config over another. Lists are replaced, and so is a group whose `type` changes. */
export function overlay(under: RawConfig, over: RawConfig): RawConfig {
  if ('type' in under && 'type' in over && under.type !== over.type) return over;
  const merged = Object.entries(over).map(([key, value]) => {
    const below = valueAt(under, [key]);
    return [key, isRecord(value) && isRecord(below) ? overlay(below, value) : value] as const;
  });
  return { ...under, ...Object.fromEntries(merged) };
}
