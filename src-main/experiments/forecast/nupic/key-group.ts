import { InputError } from '../../../common/errors';
import { isRecord, type RawConfig } from '../../../common/key-paths';

/** A group of keys in a NuPIC file. It remembers which were taken, so that the rest can be reported as ignored. */
export class KeyGroup {
  private readonly taken = new Set<string>();
  private readonly groups = new Map<string, KeyGroup>();

  constructor(
    private readonly values: RawConfig,
    private readonly path = '',
  ) {}

  get keys(): string[] {
    return Object.keys(this.values);
  }

  /** NuPIC writes null for a key that is not set. */
  has(key: string): boolean {
    return Object.hasOwn(this.values, key) && this.values[key] !== null;
  }

  take(key: string): unknown {
    this.taken.add(key);
    return this.has(key) ? this.values[key] : undefined;
  }

  /** NuPIC writes a switch as true or 1. */
  takeSwitch(key: string): unknown {
    const value = this.take(key);
    return value === 0 || value === 1 ? value === 1 : value;
  }

  /** The keys that are set, under the same names. */
  takeAll(...keys: string[]): RawConfig {
    return withoutAbsent(Object.fromEntries(keys.map((key) => [key, this.take(key)])));
  }

  /** An absent group is an empty one. */
  group(key: string): KeyGroup {
    const value = this.take(key) ?? {};
    if (!isRecord(value)) throw this.complaint(key, 'Must be a group of keys.');
    const group = this.groups.get(key) ?? new KeyGroup(value, `${this.path}${key}.`);
    this.groups.set(key, group);
    return group;
  }

  complaint(key: string, text: string): InputError {
    return new InputError(`${this.path}${key}: ${text}`);
  }

  /** The keys that nobody took, here and in the groups below. */
  ignored(): { path: string; key: string; value: unknown }[] {
    return Object.entries(this.values).flatMap(
      ([key, value]) =>
        this.groups.get(key)?.ignored() ??
        (this.taken.has(key) ? [] : [{ path: this.path + key, key, value }]),
    );
  }
}

export function withoutAbsent(config: RawConfig): RawConfig {
  return Object.fromEntries(Object.entries(config).filter(([, value]) => value !== undefined));
}
