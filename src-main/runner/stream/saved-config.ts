import type { ReadOptions } from '../../data/table/read-options';

export interface SavedKeys {
  read: ReadOptions;
  encoders?: unknown;
  streams?: unknown;
}

/**
 * Whether a plan has filled this config in. A choice that it lacks was not made by the release that saved it, and is
 * not made now, so that it gives its old results.
 */
export function isSavedConfig({ read, encoders, streams }: SavedKeys): boolean {
  return Boolean(read.decimal && read.dateFormat && (encoders ?? streams));
}
