import { z } from 'zod';
import { log } from '../../common/portable-math';
import { deriveSeed, Random } from '../../htm/random';
import type { SDR } from '../../htm/sdr';
import { withNoise } from '../../htm/sdr-sampling';
import type { SpatialPooler } from '../../htm/spatial-pooler/spatial-pooler';
import { meanOf } from '../../common/statistics';
import { spread } from './inputs';

export const NOISE_LEVELS = Array.from({ length: 11 }, (_, step) => step / 10);
const MAX_COMPARED = 48;
const MAX_NOISY = 48;

export const measuresSchema = z.object({
  /** The share of the columns that win for some input. */
  usedShare: z.number(),
  /** In bits per column. Runs of release 1.0.0 have none. */
  entropy: z.number().optional(),
  /** For each two of the compared inputs: how alike they are, and how alike their SDRs are. */
  pairs: z.array(z.tuple([z.number(), z.number()])),
  /** The share of its columns that an input keeps, at each of `NOISE_LEVELS`. */
  keptUnderNoise: z.array(z.number()).length(NOISE_LEVELS.length),
});

export type Measures = z.infer<typeof measuresSchema>;

/** The shared bits, as a share of the larger SDR. Two empty ones are alike. */
export function similarity(a: SDR, b: SDR): number {
  const larger = Math.max(a.count, b.count);
  return larger === 0 ? 1 : a.overlap(b) / larger;
}

export function usedShare(outputs: SDR[]): number {
  return new Set(outputs.flatMap((output) => output.toArray())).size / outputs[0].size;
}

/** The mean binary entropy of the columns' rates of winning. It is highest when they all win equally often. */
export function entropy(outputs: SDR[]): number {
  const wins = new Array<number>(outputs[0].size).fill(0);
  for (const column of outputs.flatMap((output) => output.toArray())) wins[column]++;
  const bits = (rate: number) => (rate > 0 ? (-rate * log(rate)) / Math.LN2 : 0);
  return meanOf(wins.map((count) => bits(count / outputs.length) + bits(1 - count / outputs.length)));
}

/** Tests without learning. That still counts as steps of the pooler, so give it a copy. */
export function measure(pooler: SpatialPooler, inputs: SDR[], seed: number, pause: () => void) {
  const columnsFor = (input: SDR) => {
    pause();
    return pooler.compute(input, false);
  };
  const outputs = inputs.map((input) => columnsFor(input).clone());
  const compared = spread(inputs.length, MAX_COMPARED);
  const pairs = compared.flatMap((a, at) =>
    compared
      .slice(0, at)
      .map((b): [number, number] => [similarity(inputs[a], inputs[b]), similarity(outputs[a], outputs[b])]),
  );
  const random = new Random(deriveSeed(seed, 'noise'));
  const keptUnderNoise = NOISE_LEVELS.map((level) =>
    meanOf(
      spread(inputs.length, MAX_NOISY).map((at) =>
        similarity(outputs[at], columnsFor(withNoise(inputs[at], level, random))),
      ),
    ),
  );
  const measures: Measures = {
    usedShare: usedShare(outputs),
    entropy: entropy(outputs),
    pairs,
    keptUnderNoise,
  };
  return { outputs, measures };
}

/** The area under the noise curve (Cui, Ahmad and Hawkins, 2017). The input itself would score one half. */
export function noiseRobustness({ keptUnderNoise }: Measures): number {
  return meanOf(keptUnderNoise.slice(1).map((kept, step) => (kept + keptUnderNoise[step]) / 2));
}

/** Pearson's, between the similarity of inputs and of their SDRs. Null when either does not vary. */
export function similarityCorrelation({ pairs }: Measures): number | null {
  const centres = [0, 1].map((side) => meanOf(pairs.map((pair) => pair[side])));
  const moment = (a: number, b: number) =>
    meanOf(pairs.map((pair) => (pair[a] - centres[a]) * (pair[b] - centres[b])));
  const spreads = Math.sqrt(moment(0, 0) * moment(1, 1));
  return spreads > 1e-12 ? moment(0, 1) / spreads : null;
}
