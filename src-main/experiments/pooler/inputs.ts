import { z } from 'zod';
import { Random, deriveSeed } from '../../htm/random';
import { SDR } from '../../htm/sdr';
import { randomSdr } from '../../htm/sdr-sampling';
import { toDigits } from '../../common/statistics';
import { scalarEncoder, type PoolerExperiment } from './schema';

/** What the pooler learns, as the run stores it. */
export const inputsSchema = z
  .object({
    size: z.int().min(1).max(1_000_000),
    /** Of an image. Numbers have none. */
    width: z.int().min(1).optional(),
    names: z.array(z.string()).min(1),
    /** The active bits of each. */
    bits: z.array(z.instanceof(Uint16Array)),
  })
  .refine(({ size, width = 1, names, bits }) => names.length === bits.length && size % width === 0);

export type Inputs = z.infer<typeof inputsSchema>;

export function scalarInputs({ scalars }: PoolerExperiment): Inputs {
  const { minval, maxval, count, periodic } = scalars;
  const encoder = scalarEncoder(scalars);
  const steps = periodic ? count : count - 1;
  const values = Array.from({ length: count }, (_, at) =>
    Math.min(maxval, minval + ((maxval - minval) * at) / steps),
  );
  return {
    size: encoder.size,
    names: values.map((value) => String(toDigits(value, 10))),
    bits: values.map((value) => Uint16Array.from(encoder.encode(value).toArray())),
  };
}

export function randomInputs({
  random: { count, side, minDensity, maxDensity },
  seed,
}: PoolerExperiment): Inputs {
  const random = new Random(deriveSeed(seed, 'patterns'));
  const size = side * side;
  const bits = Array.from({ length: count }, () => {
    const density = minDensity + (maxDensity - minDensity) * random.next();
    return Uint16Array.from(randomSdr(size, Math.round(density * size), random).toArray());
  });
  return { size, width: side, names: bits.map((_, at) => `Pattern ${at + 1}`), bits };
}

/** `size` is the pooler's, which may have a few more places than the input has bits. */
export const inputSdr = ({ bits }: Inputs, at: number, size: number) => new SDR(size, bits[at]);

/** Up to `most` positions, evenly spread over `count`. */
export function spread(count: number, most: number): number[] {
  const length = Math.min(count, most);
  return Array.from({ length }, (_, at) => Math.floor(((at + 0.5) * count) / length));
}
