import { assertInput, atLocation } from '../../common/errors';
import { formatCount, quote } from '../../common/format';
import { MultiEncoder } from '../../htm/encoders';
import type { EncoderDescription, Keys, Settings } from '../../htm/encoders/description';
import type { BaseEncoder } from '../../htm/encoders/encoder';
import ENCODERS from '../../htm/encoders/table';
import { deriveSeed } from '../../htm/random';
import type { SDR } from '../../htm/sdr';
import type { StreamRow, Value } from '../stream';

type Table = typeof ENCODERS;
export type EncoderType = keyof Table;

/** An encoder's type and settings. Only code gives a `seed`, which replaces the one that follows from the column. */
export type EncoderConfig = {
  [Type in EncoderType]: { type: Type; seed?: number } & Settings<Table[Type]['keys']>;
}[EncoderType];

type Sketch<Value> = Value extends unknown[] ? Value : { [Name in keyof Value]?: Sketch<Value[Name]> };
/** An encoder's type, with any of its settings. */
export type PartialEncoder = Sketch<EncoderConfig> & { type: EncoderType };

export const descriptionOf = ({ type }: { type: EncoderType }) =>
  ENCODERS[type] as unknown as EncoderDescription<Keys, EncoderConfig>;

function fillDefaults(keys: Keys, given: object): object {
  const filled = Object.entries(keys).map(([name, { rule, default: usual }]) => {
    const value = Reflect.get(given, name) ?? structuredClone(usual);
    return [name, value && rule.type === 'group' ? fillDefaults(rule.keys, value) : value];
  });
  return Object.fromEntries(filled.filter(([, value]) => value !== undefined));
}

/** Fills in the defaults. The settings are checked when the encoder is built. */
export function completeEncoder(partial: PartialEncoder): EncoderConfig {
  return { type: partial.type, ...fillDefaults(descriptionOf(partial).keys, partial) } as EncoderConfig;
}

/** Its seed follows from its type and column, so adding or moving another encoder leaves its bits as they are. */
export function buildEncoder(config: EncoderConfig, modelSeed: number): BaseEncoder {
  const { Class, seeded, options } = descriptionOf(config);
  const { type, field, ...given }: Record<string, unknown> = { ...(options?.(config) ?? config) };
  for (const [key] of columnKeys(config)) Reflect.deleteProperty(given, key);
  if (seeded) given.seed ??= deriveSeed(modelSeed, `${config.type} encoder of ${config.field.toLowerCase()}`);
  return new Class(given as never);
}

export function buildEncoders(configs: readonly EncoderConfig[], seed: number) {
  return new MultiEncoder(
    configs.map((config) => {
      const { field } = config;
      const name = descriptionOf(config).input === 'change' ? `${field}: change` : field;
      return { field, name, encoder: buildEncoder(config, seed) };
    }),
  );
}

/** The keys that name a column, each with its column. */
function columnKeys(config: EncoderConfig): [key: string, column: string][] {
  return Object.entries(descriptionOf(config).keys).flatMap(([key, { rule }]) => {
    const column: unknown = Reflect.get(config, key);
    return rule.type === 'column' && typeof column === 'string' ? [[key, column]] : [];
  });
}

/** The columns that an encoder reads. One of the time reads none, since every row carries its time. */
export const columnsOf = (config: EncoderConfig): string[] => columnKeys(config).map(([, column]) => column);

/** The columns that the encoders read, each once. */
export const encodedColumns = (configs: readonly EncoderConfig[]) => [...new Set(configs.flatMap(columnsOf))];

/** The same encoder, with each of its columns renamed. */
export function mapColumns(config: EncoderConfig, rename: (column: string) => string): EncoderConfig {
  const renamed = columnKeys(config).map(([key, column]) => [key, rename(column)]);
  return { ...config, ...Object.fromEntries(renamed) };
}

export const readsNumbers = (config: EncoderConfig) =>
  ['number', 'change', 'point'].includes(descriptionOf(config).input);

/** Source index that means: encode the row's timestamp. */
const CLOCK = -1;

/** A model's encoders, wired to the values of its rows. */
export class RowEncoder {
  /** For each encoder, the index of its value in a row, or how to gather it from several. */
  private readonly sources: (number | ((cells: readonly Value[]) => unknown))[];
  /** Each encoder's latest input. It starts as NaNs, so that V8 stores numbers in it unboxed. */
  private readonly values: unknown[];

  /** `encoder` was built from `configs`, and `fields` names the values of each row. */
  constructor(
    private readonly encoder: MultiEncoder,
    private readonly configs: readonly EncoderConfig[],
    fields: readonly string[],
  ) {
    this.sources = configs.map((config) => {
      const { gather } = descriptionOf(config);
      const places = columnKeys(config).map(([key, column]) => {
        assertInput(fields.includes(column), `The rows have no column ${quote(column)} to encode.`);
        return [key, fields.indexOf(column)] as const;
      });
      if (!gather) return places[0]?.[1] ?? CLOCK;
      return (cells) => gather(Object.fromEntries(places.map(([key, at]) => [key, cells[at]])));
    });
    this.values = configs.map(() => NaN);
  }

  /** The SDR is reused by the next call. */
  encode(row: Pick<StreamRow, 'index' | 'wallClock' | 'values'>): SDR {
    const { sources, values } = this;
    for (let i = 0; i < sources.length; i++) {
      const source = sources[i];
      if (typeof source !== 'number') values[i] = source(row.values);
      else if (source === CLOCK) values[i] = row.wallClock;
      else values[i] = row.values[source];
    }
    try {
      return this.encoder.encodeValues(values);
    } catch (error) {
      throw atLocation(`Row ${row.index}`, error);
    }
  }

  /** About the values that were clipped so far. */
  warnings(): string[] {
    return this.encoder.parts.flatMap(({ field, encoder: { clippedCount } }, at) => {
      if (clippedCount === 0) return [];
      const values = `${formatCount(clippedCount, 'value')} of ${quote(field)}`;
      const usual = `The encoder clipped ${values} to its range. The hashed encoder has no range.`;
      return descriptionOf(this.configs[at]).clipWarning?.(values) ?? usual;
    });
  }
}
