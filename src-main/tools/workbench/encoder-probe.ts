import { formatNumber } from '../../common/format';
import { WideningEncoder } from '../../htm/encoders/adaptive-scalar-encoder';
import { InputError, assertInput } from '../../common/errors';
import { type EncoderConfig, buildEncoder, descriptionOf } from '../../models/region/encoders';
import { MAX_DRAWN_BITS, inField } from './fields';
import type { ValueRange } from './value-range';

const AFTER_ZERO = 'The value here is the change since the row before.';

/**
 * An experiment's encoder, at seed 0. Some encoders remember earlier values, so each is first given a history that
 * fits the range, and is then held still: a value always gets the same bits.
 */
export function probeEncoder(config: EncoderConfig, range: ValueRange) {
  const encoder = buildEncoder(config, 0);
  const sizes = `${formatNumber(encoder.size)} bits, and the most that is drawn is ${formatNumber(MAX_DRAWN_BITS)}`;
  inField('', () => assertInput(encoder.size <= MAX_DRAWN_BITS, `This encoder has ${sizes}.`));
  const [from, to] = [range.samples[0], range.samples.at(-1)].map(Number);
  const { input, playground } = descriptionOf(config);
  for (const value of playground.history?.(from, to) ?? []) encoder.encode(value);
  if (encoder instanceof WideningEncoder) encoder.learning = false;

  function encode(text: string) {
    if (input === 'change') encoder.encode(0);
    const clippedBefore = encoder.clippedCount;
    const sdr = encoder.encode(range.read(text)).clone();
    return { text, sdr, clipped: encoder.clippedCount > clippedBefore };
  }

  // An encoder that does not clip refuses what lies outside its own range.
  const samples = range.samples.flatMap((text) => {
    try {
      return encode(text);
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
  inField('to', () => assertInput(samples.length > 0, "The range lies outside the encoder's own."));
  const note = [input === 'change' && AFTER_ZERO, playground.note].filter(Boolean).join(' ');
  const mostActive = Math.max(...samples.map(({ sdr }) => sdr.count));
  return { encoder, encode, samples, note, mostActive };
}

export type EncoderProbe = ReturnType<typeof probeEncoder>;
export type Encoded = EncoderProbe['samples'][number];
