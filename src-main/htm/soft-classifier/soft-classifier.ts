import { assertInput, assertInteger } from '../../common/errors';
import { withDefaults } from '../../common/options';
import { assertState, savedOptions } from '../../common/saved-state';
import { kernelFactory, type KernelExports } from '../kernel';
import code from './kernel/soft-classifier.as.ts?kernel';

interface Kernel
  extends KernelExports, Record<'pattern' | 'rates' | 'guess' | 'uses' | 'weights', WebAssembly.Global> {
  create(inputs: number, outputs: number, stripLength: number): number;
  infer(output: number, activeCount: number, buckets: number): void;
  learn(output: number, activeCount: number, buckets: number, centre: number, deviation: number): void;
}

export interface SoftClassifierOptions {
  /** How many bits a pattern has. */
  inputSize: number;
  /** How many buckets the range of values is cut into, or how many classes there are. */
  buckets: number;
  /** How many separate questions are answered from the same pattern. Default 1. */
  outputs?: number;
  /** One for all inputs, or one for each. Default 0.02. */
  learningRate?: number | Float32Array;
}

/** An SDR, or any such list of active inputs, in any order. One that is listed twice counts twice. */
export interface Pattern {
  indices: Uint32Array;
  count: number;
}

export interface SoftClassifierState {
  options: Required<SoftClassifierOptions>;
  buckets: number;
  /** By output, then input. */
  uses: Uint8Array;
  /** One per bucket, for each entry of `uses` that is above 0. */
  weights: Float32Array;
}

const BUCKETS_PER_LINE = 16;
const MAX_BUCKETS = 65_536;
/** A bell curve this narrow is all in one bucket. */
const NO_DEVIATION = 0.05;
const DEFAULTS = { inputSize: NaN, buckets: NaN, outputs: 1, learningRate: 0.02 as number | Float32Array };
const createKernel = kernelFactory<Kernel>(code);

/** A kernel, with views of its memory. */
function layOut({ inputSize, learningRate, outputs }: Required<SoftClassifierOptions>, buckets: number) {
  const rates =
    typeof learningRate === 'number' ? new Float32Array(inputSize).fill(learningRate) : learningRate;
  assertInteger('The number of buckets', buckets, 1, MAX_BUCKETS);
  const stripLength = Math.ceil(buckets / BUCKETS_PER_LINE) * BUCKETS_PER_LINE;
  const kernel = createKernel();
  const strips = rates.length * outputs;
  assertInput(
    strips * stripLength < 2 ** 29 && kernel.create(rates.length, outputs, stripLength) !== 0,
    `The classifier has no room for ${rates.length} inputs by ${outputs} outputs of ${buckets} buckets.`,
  );
  const { buffer } = kernel.memory;
  new Float32Array(buffer, kernel.rates.value).set(rates);
  return {
    kernel,
    stripLength,
    pattern: new Uint32Array(buffer, kernel.pattern.value, rates.length),
    guess: new Float32Array(buffer, kernel.guess.value, stripLength),
    uses: new Uint8Array(buffer, kernel.uses.value, strips),
    weights: new Float32Array(buffer, kernel.weights.value, strips * stripLength),
  };
}

/**
 * Softmax layers that learn from a bell curve around the true bucket, so that one record also teaches its
 * neighbours (Imani and White, 2018, "Improving Regression Performance with Distributional Losses"). Inputs learn
 * faster while they are new. A call costs O(active inputs × buckets). Every input has its weights from the start,
 * so fold a very large input space into a smaller one first.
 *
 * @example
 * ```js
 * import { SDR, SoftClassifier } from 'htm-lab';
 *
 * const classifier = new SoftClassifier({ inputSize: 100, buckets: 10 });
 * const pattern = new SDR(100, [4, 8, 15, 16, 23, 42]);
 * for (let record = 0; record < 50; record++) classifier.learn(0, pattern, 6, 1);
 * const probabilities = classifier.infer(0, pattern);
 * console.log(probabilities.indexOf(Math.max(...probabilities))); // 6
 * console.log(probabilities[5] > probabilities[2]); // true
 * ```
 */
export class SoftClassifier {
  readonly options: Readonly<Required<SoftClassifierOptions>>;
  private buckets: number;
  private layout: ReturnType<typeof layOut>;

  constructor(options: SoftClassifierOptions) {
    this.options = withDefaults(DEFAULTS, options, {
      owner: 'SoftClassifier',
      aliases: { alpha: 'learningRate' },
    });
    this.buckets = this.options.buckets;
    this.layout = layOut(this.options, this.buckets);
  }

  static restore(state: SoftClassifierState): SoftClassifier {
    const classifier = new SoftClassifier(savedOptions(state, DEFAULTS, 'classifier'));
    classifier.load(state);
    return classifier;
  }

  /** One probability per bucket, then zeros. The array is reused by the next call of any method. */
  infer(output: number, pattern: Pattern): Float32Array {
    this.layout.kernel.infer(output, this.take(pattern), this.buckets);
    return this.layout.guess;
  }

  /** `centre` may lie between buckets. Without a `deviation`, in buckets, they count as unrelated classes. */
  learn(output: number, pattern: Pattern, centre: number, deviation = NO_DEVIATION): void {
    const inRange = Math.max(0, Math.min(this.buckets - 1, centre));
    this.layout.kernel.learn(output, this.take(pattern), this.buckets, inRange, deviation);
  }

  /** Adds buckets, with nothing learned of them, until there are this many. */
  growTo(buckets: number): void {
    if (buckets > this.layout.stripLength) {
      const state = this.save();
      this.layout = layOut(this.options, Math.max(buckets, Math.min(MAX_BUCKETS, this.buckets * 1.5) | 0));
      this.fill(state);
    }
    this.buckets = Math.max(this.buckets, buckets);
  }

  save(): SoftClassifierState {
    const { buckets, layout } = this;
    const weights = new Float32Array(usedCount(layout.uses) * buckets);
    this.eachUsedStrip(buckets, (inMemory, inState) =>
      copy(layout.weights, inMemory, weights, inState, buckets),
    );
    return { options: structuredClone(this.options), buckets, uses: layout.uses.slice(), weights };
  }

  /** @internal Into a classifier that has not learned yet, and has the options of the one that was saved. */
  load(state: SoftClassifierState): void {
    const intact =
      state?.uses instanceof Uint8Array &&
      state.weights instanceof Float32Array &&
      state.uses.length === this.layout.uses.length &&
      Number.isInteger(state.buckets) &&
      state.buckets >= this.buckets &&
      state.weights.length === usedCount(state.uses) * state.buckets &&
      allFinite(state.weights);
    assertState(intact, 'classifier');
    this.growTo(state.buckets);
    this.fill(state);
  }

  private fill({ buckets, uses, weights }: SoftClassifierState): void {
    this.layout.uses.set(uses);
    this.eachUsedStrip(buckets, (inMemory, inState) =>
      copy(weights, inState, this.layout.weights, inMemory, buckets),
    );
  }

  private eachUsedStrip(buckets: number, visit: (inMemory: number, inState: number) => void): void {
    const { uses, stripLength } = this.layout;
    for (let strip = 0, used = 0; strip < uses.length; strip++) {
      if (uses[strip] > 0) visit(strip * stripLength, used++ * buckets);
    }
  }

  /** Hands the pattern to the kernel, and returns how many inputs it has. */
  private take({ indices, count }: Pattern): number {
    const { pattern } = this.layout;
    pattern.set(indices.length <= pattern.length ? indices : indices.subarray(0, pattern.length));
    return Math.min(count, pattern.length);
  }
}

/** Quicker than `set` for a short stretch, which would need a view of its own. */
function copy(source: Float32Array, from: number, target: Float32Array, to: number, length: number): void {
  for (let i = 0; i < length; i++) target[to + i] = source[from + i];
}

function usedCount(uses: Uint8Array): number {
  let count = 0;
  for (let i = 0; i < uses.length; i++) if (uses[i] > 0) count++;
  return count;
}

function allFinite(weights: Float32Array): boolean {
  for (let i = 0; i < weights.length; i++) if (!Number.isFinite(weights[i])) return false;
  return true;
}
