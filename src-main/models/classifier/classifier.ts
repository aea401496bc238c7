import { assertState, isCount } from '../../common/saved-state';
import { Random, deriveSeed } from '../../htm/random';
import { SDR } from '../../htm/sdr';
import { SpatialPooler, type SpatialPoolerOptions } from '../../htm/spatial-pooler/spatial-pooler';
import type { SpatialPoolerState } from '../../htm/spatial-pooler/pooler-state';
import { type Answer, type Readout, type ReadoutSettings, buildReadout } from './readouts';

export interface ClassifierSettings {
  seed: number;
  /** Without one, the readout takes the encoders' bits. */
  pooler?: SpatialPoolerOptions;
  /** How many records the pooler learns from before it is frozen. */
  poolerSteps: number;
  readout: ReadoutSettings;
}

/** Labelled records, in a shuffled order. */
export interface Examples {
  /** Numbered densely from 0. */
  categories: readonly number[];
  /** The SDR may be reused by the next call. */
  bitsOf(at: number): SDR;
}

export interface ClassifierState {
  pooler: SpatialPoolerState | null;
  readout: unknown;
  commonest: Answer;
}

const STAGES = 10;
const SAMPLED_CODES = 200;
/** Codes are kept between passes up to this many bytes, and beyond that made again. */
const KEPT_BYTES = 96 * 2 ** 20;

/**
 * A pooler and a readout. The pooler learns first and is then frozen, so that the readout learns the very columns
 * that it will be asked about.
 */
export class Classifier {
  private readonly pooler?: SpatialPooler;
  private readonly readout: Readout;
  /** The input, at the size of the pooler's. */
  private readonly poolerInput: SDR;
  private commonest: Answer = { category: 0, confidence: 0 };

  constructor(
    private readonly settings: ClassifierSettings,
    state?: ClassifierState,
  ) {
    if (state) {
      assertState(Boolean(state.pooler) === Boolean(settings.pooler), 'model');
      assertState(state.readout && isCount(state.commonest?.category), 'model');
      this.commonest = state.commonest;
    }
    if (state?.pooler) this.pooler = SpatialPooler.restore(state.pooler);
    else if (settings.pooler) this.pooler = new SpatialPooler(settings.pooler);
    this.readout = buildReadout(settings.readout, state?.readout);
    this.poolerInput = new SDR(this.pooler?.inputCount ?? 1);
  }

  /** Yields the share that is done after each record, and whether one of ten stages has just ended. */
  *train({ categories, bitsOf }: Examples): Generator<[done: number, endsStage: boolean]> {
    const { seed, poolerSteps, readout } = this.settings;
    const count = categories.length;
    this.commonest = commonestOf(categories);
    for (let step = 0; this.pooler && step < poolerSteps; step++) {
      this.pool(bitsOf(step % count), true);
      yield [0, false];
    }
    const codeOf = keeping((at) => this.pool(bitsOf(at), false), readout.passes > 1 ? KEPT_BYTES : 0);
    const activeBits = categories.slice(0, SAMPLED_CODES).map((_, at) => codeOf(at).count);
    const random = new Random(deriveSeed(seed, 'order of the passes'));
    const order = Uint32Array.from(categories.keys());
    const steps = count * readout.passes;
    const stageOf = (step: number) => Math.floor((STAGES * step) / steps);
    for (let step = 0; step < steps; step++) {
      if (step > 0 && step % count === 0) random.shuffle(order);
      if (stageOf(step) > stageOf(step - 1)) this.readout.pace?.(step / steps, activeBits);
      const at = order[step % count];
      this.readout.learn(codeOf(at), categories[at]);
      yield [(step + 1) / steps, stageOf(step + 1) > stageOf(step)];
    }
  }

  /** A record that gives no bits or no columns gets the commonest class. */
  infer(bits: SDR): Answer {
    const code = this.pool(bits, false);
    return code.count > 0 ? this.readout.infer(code) : this.commonest;
  }

  save(): ClassifierState {
    return { pooler: this.pooler?.save() ?? null, readout: this.readout.save(), commonest: this.commonest };
  }

  private pool(bits: SDR, learn: boolean): SDR {
    if (!this.pooler) return bits;
    if (bits.count === 0) return new SDR(this.pooler.columnCount);
    this.poolerInput.indices = bits.indices;
    this.poolerInput.count = bits.count;
    return this.pooler.compute(this.poolerInput, learn);
  }
}

/** The lowest class wins a tie. */
export function commonestOf(categories: readonly number[]): Answer {
  const counts = new Map<number, number>();
  for (const category of categories) counts.set(category, (counts.get(category) ?? 0) + 1);
  const [[category, count]] = [...counts].sort(([a, ofA], [b, ofB]) => ofB - ofA || a - b);
  return { category, confidence: count / categories.length };
}

/** Remembers the SDRs that `make` gives, in 16 bits an index, while there is room. */
function keeping(make: (at: number) => SDR, bytes: number): (at: number) => SDR {
  const kept = new Map<number, Uint16Array>();
  let room = bytes;
  let output: SDR | undefined;
  return (at) => {
    const bits = kept.get(at);
    if (bits && output) {
      output.reserve(bits.length);
      output.indices.set(bits);
      output.count = bits.length;
      return output;
    }
    const made = make(at);
    if (room > 0 && made.size <= 2 ** 16) {
      output ??= new SDR(made.size);
      kept.set(at, new Uint16Array(made.indices.subarray(0, made.count)));
      room -= 2 * made.count + 200;
    }
    return made;
  };
}
