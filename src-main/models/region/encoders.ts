import { MultiEncoder } from '../../htm/encoders';
import type { EncoderDescription, Keys, Settings } from '../../htm/encoders/description';
import type { BaseEncoder } from '../../htm/encoders/encoder';
import ENCODERS from '../../htm/encoders/table';
import { deriveSeed } from '../../htm/random';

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

/** The columns that an encoder reads. One of the time reads none, since every row carries its time. */
export const columnsOf = (config: EncoderConfig): string[] =>
  descriptionOf(config).input === 'time' ? [] : [config.field];

/** The columns that the encoders read, each once. */
export const encodedColumns = (configs: readonly EncoderConfig[]) => [...new Set(configs.flatMap(columnsOf))];
