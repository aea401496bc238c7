import { isRecord, type RawConfig } from '../../common/key-paths';
import { allKinds } from '../../runner/registry';

/** Whether any kind takes a path under this key. The base's own kind is unknown while it is a file's name. */
export function isPathKey(key: string): boolean {
  const name = key.trim().toLowerCase();
  return allKinds().some(({ schema }) =>
    Object.entries(schema.shape).some(
      ([known, setting]) =>
        known.toLowerCase() === name && ['file', 'folder'].includes(String(setting.meta()?.widget)),
    ),
  );
}

/** Maps the base if it is a path, the paths in it if it is in place, and the paths that are varied. */
export function mapSweepPaths(config: RawConfig, map: (path: string) => string): RawConfig {
  const mapValue = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(mapValue);
    return typeof value === 'string' && value !== '' ? map(value) : value;
  };
  const mapGroup = (group: RawConfig) =>
    Object.fromEntries(
      Object.entries(group).map(([key, value]) => [key, isPathKey(key) ? mapValue(value) : value]),
    );
  const { base, vary } = config;
  return {
    ...config,
    ...(base !== undefined && { base: isRecord(base) ? mapGroup(base) : mapValue(base) }),
    ...(isRecord(vary) && { vary: mapGroup(vary) }),
  };
}
