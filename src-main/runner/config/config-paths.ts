import type { RawConfig } from '../../common/key-paths';
import { isStreamAddress } from '../../common/live-address';
import { kindNamed } from '../registry';

/** A copy of the config in which each path of a file or folder has gone through `map`. */
export function mapPaths(config: RawConfig, map: (path: string) => string): RawConfig {
  const kind = kindNamed(config.kind);
  const mapped = { ...config };
  for (const [key, schema] of Object.entries(kind.schema.shape)) {
    const widget = schema.meta()?.widget;
    const value = config[key];
    if (key === 'data' && kind.stream && isStreamAddress(value)) continue;
    if ((widget === 'file' || widget === 'folder') && typeof value === 'string' && value !== '') {
      mapped[key] = map(value);
    }
  }
  return kind.mapNestedPaths?.(mapped, map) ?? mapped;
}
