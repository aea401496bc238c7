import { DateEncoder, type DateEncoderOptions, type Encoder, MultiEncoder } from '../../htm/encoders';
import { ENCODER_CLASSES } from '../../htm/encoders/multi-encoder';
import { deriveSeed } from '../../htm/random';
import type { EncoderConfig } from '../../runner/settings/encoder';

const USUAL_BITS = 400;

/** Its seed follows from its type and column, so adding or moving another encoder leaves its bits as they are. */
export function buildEncoder(config: EncoderConfig, modelSeed: number): Encoder {
  if (config.type === 'date') return new DateEncoder(dateOptions(config));
  const { type, field, ...given } = config;
  const unsized =
    (config.type === 'scalar' || config.type === 'log') && !(config.n ?? config.radius ?? config.resolution);
  const seed = deriveSeed(modelSeed, `${type} encoder of ${field.toLowerCase()}`);
  const options = { ...given, ...(unsized && { n: USUAL_BITS }), forced: true, seed };
  // The schema has matched the options to the type.
  return new ENCODER_CLASSES[type](options as never);
}

export function buildEncoders(configs: readonly EncoderConfig[], seed: number): MultiEncoder {
  return new MultiEncoder(
    configs.map((config) => {
      const { type, field } = config;
      const name = type === 'change' || type === 'delta' ? `${field}: change` : field;
      return { field, name, encoder: buildEncoder(config, seed) };
    }),
  );
}

/** The columns that the encoders read, each once. The time is not among them, since every row carries it. */
export function encodedColumns(configs: readonly EncoderConfig[]): string[] {
  return [...new Set(configs.filter(({ type }) => type !== 'date').map(({ field }) => field))];
}

function dateOptions(config: Extract<EncoderConfig, { type: 'date' }>): DateEncoderOptions {
  const { weekend, customDays, holiday } = config;
  const spread = (cycle?: { w: number; radius: number }) => cycle && ([cycle.w, cycle.radius] as const);
  return {
    season: spread(config.season),
    dayOfWeek: spread(config.dayOfWeek),
    timeOfDay: spread(config.timeOfDay),
    weekend: weekend?.w,
    customDays: customDays && [customDays.w, customDays.days],
    holiday: holiday?.w,
    holidays: holiday?.dates.map((date) => date.split('-').map(Number)),
  };
}
