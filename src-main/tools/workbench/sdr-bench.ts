import { z } from 'zod';
import { InputError } from '../../common/errors';
import { Random } from '../../htm/random';
import type { SDR } from '../../htm/sdr';
import { randomSdr, withNoise } from '../../htm/sdr-sampling';
import { ConfigError, type ConfigProblem } from '../../runner/config/problems';
import { MAX_DRAWN_BITS, readWhole } from './fields';
import { indicesText, readSdr } from './sdr-text';

/** One for each letter. */
export const MAX_SDRS = 26;
/** With two bits, `0, 1` could be indices or digits. */
const MIN_SIZE = 3;

/** The user's SDRs, as they are typed. */
export const benchShape = {
  size: z.string(),
  sdrs: z
    .array(z.strictObject({ name: z.string().max(200), text: z.string().max(10 * MAX_DRAWN_BITS) }))
    .min(1)
    .max(MAX_SDRS),
};
export type Bench = z.infer<z.ZodObject<typeof benchShape>>;

export interface Named {
  letter: string;
  /** With the letter. */
  name: string;
  sdr: SDR;
}

const readSize = (text: string) => readWhole('size', text, MIN_SIZE, MAX_DRAWN_BITS);

/** About 2% of the bits are on, and enough to see in a small SDR. */
export function exampleBench(sizeText = '2048'): Bench {
  const size = readSize(sizeText);
  const activeBits = Math.max(Math.round((size * 40) / 2048), Math.min(8, Math.ceil(size / 4)));
  const random = new Random(2);
  const [pattern, stranger] = [randomSdr(size, activeBits, random), randomSdr(size, activeBits, random)];
  return {
    size: sizeText,
    sdrs: [
      { name: 'Original', text: indicesText(pattern) },
      { name: 'Half its bits moved', text: indicesText(withNoise(pattern, 0.5, random)) },
      { name: 'Unrelated', text: indicesText(stranger) },
    ],
  };
}

export function readBench(bench: Bench): Named[] {
  const size = readSize(bench.size);
  const problems: ConfigProblem[] = [];
  const all = bench.sdrs.flatMap(({ name, text }, at) => {
    const letter = String.fromCharCode('A'.charCodeAt(0) + at);
    try {
      return { letter, name: name.trim() ? `${letter}: ${name}` : letter, sdr: readSdr(text, size) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push({ key: `sdrs.${at}`, message: error.message });
      return [];
    }
  });
  if (problems.length > 0) throw new ConfigError(problems);
  return all;
}

export function randomSdrText(given: { size: string; activeBits: string; seed: number }): string {
  const size = readSize(given.size);
  return indicesText(
    randomSdr(size, readWhole('activeBits', given.activeBits, 1, size), new Random(given.seed)),
  );
}

export function rewrittenSdrText(given: { size: string; text: string; as: 'indices' | 'digits' }): string {
  const sdr = readSdr(given.text, readSize(given.size));
  return given.as === 'indices' ? indicesText(sdr) : sdr.toDense().join(' ');
}
