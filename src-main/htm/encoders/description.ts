import type { BaseEncoder } from './encoder';

// The terms in which table.ts describes an encoder. They are plain data, so the library needs no schema package.

/** The values that a key takes. */
export type Rule =
  | { type: 'whole'; min: number; max: number }
  | { type: 'number' | 'positive' | 'flag' | 'category' | 'name' | 'column' }
  | { type: 'choice'; values: readonly string[] }
  | { type: 'text'; pattern: RegExp; hint: string }
  | { type: 'list'; of: Rule; most: number }
  | { type: 'group'; keys: Keys };

/** One setting of an encoder. Without a default it may be left out, unless it is required. */
export interface Key<Value = unknown> {
  rule: Rule;
  title: string;
  help: string;
  default?: Value;
  required?: boolean;
}

export type Keys = Record<string, Key>;

type ValueOf<K> = K extends Key<infer Value> ? Value : never;
type Optional<Of> = { [Name in keyof Of]: Of[Name] extends { optional: true } ? Name : never }[keyof Of];

/** The settings that these keys describe, with their defaults filled in. */
export type Settings<Of> = { [Name in Exclude<keyof Of, Optional<Of>>]: ValueOf<Of[Name]> } & {
  [Name in Optional<Of>]?: ValueOf<Of[Name]>;
};

export const key = <Value>(rule: Rule, usual: Value, title: string, help: string): Key<Value> => ({
  rule,
  title,
  help,
  default: usual,
});

export const optional = <Value = number>(
  rule: Rule,
  title: string,
  help: string,
): Key<NoInfer<Value>> & { optional: true } => ({ rule, title, help, optional: true });

export const required = <Value>(rule: Rule, title: string, help: string): Key<Value> => ({
  rule,
  title,
  help,
  required: true,
});

/** The square that the workbench lets a point be dragged in. */
export interface Plane {
  /** Across, then up. */
  axes: [string, string];
  centre: [number, number];
  /** How far it reaches from the centre, along each axis. */
  reach: [number, number];
  /** Each point is slow to encode, so fewer are drawn. */
  coarse?: boolean;
  /** The encoder's value for a point. By default, the point itself. */
  valueAt?(point: [number, number]): unknown;
}

/** How the workbench shows an encoder. */
interface Playground<Given> {
  /** The settings that it opens with, beyond the defaults. */
  start?: object;
  /** The range of numbers or times to move along. */
  ends?(settings: Given): [number, number];
  logarithmic?: boolean;
  /** The categories that it knows, if it has a list. */
  listed?(settings: Given): readonly (string | number)[];
  /** The texts to compare, where words will not do. */
  texts?(settings: Given): string[];
  plane?(settings: Given): Plane;
  /** What an encoder that remembers earlier values is shown first, to fit it to the range. */
  history?(from: number, to: number): number[];
  note?: string;
}

export interface EncoderDescription<Of extends Keys = Keys, Given = Settings<Of>> {
  title: string;
  help: string;
  Class: { new (options: never): BaseEncoder; restore(state: never): BaseEncoder };
  /**
   * What its bits stand for: a column's number, its change since the last row, its category, its free text, the
   * bits written in it, a point that several columns give, or the row's time. An encoder of change saves the last
   * value as `previous`.
   */
  input: 'number' | 'change' | 'category' | 'text' | 'bits' | 'point' | 'time';
  /** It reads the columns that its `column` keys name. `field` is the first of them, or else names its bits. */
  keys: Of;
  /** Where it reads several columns: its value, from a row's cell for each `column` key that is set. */
  gather?(cells: Record<string, unknown>): unknown;
  /** What to say when it has clipped some values, if not that they lay outside its range. */
  clipWarning?(values: string): string;
  /** Whether the class takes a `seed`. */
  seeded?: boolean;
  /** The class's options, where they are not just the settings. `field` and columns are left out afterwards. */
  options?(settings: Given): object;
  playground: Playground<Given>;
}

/** Gives the functions of a description the types of its keys. */
export const describe = <Of extends Keys>(description: EncoderDescription<Of>) => description;
