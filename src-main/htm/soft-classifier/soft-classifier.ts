import { InputError, assertInput, assertInteger, assertNumber } from '../../common/errors';
import { withDefaults } from '../../common/options';
import { assertState, isCount, savedOptions } from '../../common/saved-state';
import { findDistinctRows, writeRows } from '../distinct-rows';
import { type Global, type Kernel, kernelFactory } from '../kernel';
import code from './kernel/soft-classifier.as.ts?kernel';

interface Exports extends Record<'pattern' | 'rates' | 'guess' | 'uses', Global> {
  initialize(inputs: number, outputs: number, stripLength: number): void;
  stripOf(output: number, input: number): number;
  infer(output: number, activeCount: number, buckets: number): number;
  learn(output: number, activeCount: number, buckets: number, centre: number, deviation: number): number;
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
  /** A row of one weight per bucket for each entry of `uses` that is above 0, as `findDistinctRows` gives them. */
  weights: Float32Array;
  copies?: Uint32Array;
}

const BUCKETS_PER_LINE = 16;
const MAX_BUCKETS = 65_536;
const MAX_INPUTS = 2 ** 24;
const MAX_WEIGHTS = 2 ** 29;
const MAX_RATE = 1e6;
/** A bell curve this narrow is all in one bucket. */
const NO_DEVIATION = 0.05;
const DEFAULTS = { inputSize: NaN, buckets: NaN, outputs: 1, learningRate: 0.02 as number | Float32Array };
const createKernel = kernelFactory<Exports>(code);

/**
 * Softmax layers that learn from a bell curve around the true bucket, so that one record also teaches its
 * neighbours (Imani and White, 2018, "Improving Regression Performance with Distributional Losses"). Inputs learn
 * faster while they are new. A call costs O(active inputs × buckets). An input takes memory once it has been
 * active in `learn`. `reference.ts` is the same algorithm in plain code.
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
  private kernel!: Kernel<Exports>;
  private patternAddress = 0;
  private guessAddress = 0;
  /** How many buckets the kernel has room for. */
  private capacity = 0;
  /** One for each bucket. */
  private probabilities: Float32Array;

  constructor(options: SoftClassifierOptions) {
    this.options = withDefaults(DEFAULTS, options ?? {}, {
      owner: 'SoftClassifier',
      aliases: { alpha: 'learningRate' },
    });
    const { inputSize, outputs, buckets, learningRate } = this.options;
    assertInteger('inputSize', inputSize, 1, MAX_INPUTS);
    assertInteger('outputs', outputs, 1);
    if (learningRate instanceof Float32Array) {
      const isRate = (rate: number) => rate >= 0 && rate <= MAX_RATE;
      assertInput(
        learningRate.length === inputSize && learningRate.every(isRate),
        `learningRate must have a number from 0 to ${MAX_RATE} for each of the ${inputSize} inputs.`,
      );
    } else assertNumber('learningRate', learningRate, 0, MAX_RATE);
    this.openKernel(buckets);
    this.probabilities = new Float32Array(buckets);
  }

  /** One probability per bucket, as the output with this index sees it. The next call reuses the array. */
  infer(output: number, pattern: Pattern): Float32Array {
    const { kernel, probabilities } = this;
    if (!kernel.run.infer(output, this.take(output, pattern), probabilities.length)) this.refusePattern();
    probabilities.set(kernel.view(Float32Array, this.guessAddress, probabilities.length));
    return probabilities;
  }

  /** `centre` is the true bucket, and may lie between two. Without a `deviation`, in buckets, they are unrelated classes. */
  learn(output: number, pattern: Pattern, centre: number, deviation = NO_DEVIATION): void {
    const buckets = this.probabilities.length;
    const inRange = Math.max(0, Math.min(buckets - 1, centre));
    if (Number.isNaN(inRange) || !(deviation >= 0)) {
      throw new InputError(
        `The classifier needs a bucket and a deviation of at least 0, not ${centre} and ${deviation}.`,
      );
    }
    this.kernel.makeRoom();
    const count = this.take(output, pattern);
    if (!this.kernel.run.learn(output, count, buckets, inRange, Math.max(NO_DEVIATION, deviation)))
      this.refusePattern();
  }

  /** Adds buckets, with nothing learned of them, until there are this many. */
  growTo(buckets: number): void {
    if (buckets <= this.probabilities.length) return;
    assertInteger('buckets', buckets, 1, MAX_BUCKETS);
    if (buckets > this.capacity) {
      const [state, old] = [this.save(), this.kernel];
      this.openKernel(Math.max(buckets, Math.min(MAX_BUCKETS, state.buckets * 1.5) | 0));
      old.discard();
      this.fill(state);
    }
    this.probabilities = new Float32Array(buckets);
  }

  save(): SoftClassifierState {
    const buckets = this.probabilities.length;
    const uses = this.uses().slice();
    const strips = this.stripsOf(uses);
    const { distinct, copies } = findDistinctRows(this.kernel.words, strips, buckets);
    return { options: structuredClone(this.options), buckets, uses, weights: distinct, copies };
  }

  static restore(state: SoftClassifierState): SoftClassifier {
    const classifier = new SoftClassifier(savedOptions(state, DEFAULTS, 'classifier'));
    classifier.load(state);
    return classifier;
  }

  /** @internal Into a classifier that has not learned yet. A state of release 1.0.0 has no options of its own. */
  load(state: SoftClassifierState): void {
    const { uses, buckets } = state ?? {};
    assertState(uses instanceof Uint8Array && uses.length === this.uses().length, 'classifier');
    assertState(isCount(buckets, MAX_BUCKETS + 1) && buckets >= this.probabilities.length, 'classifier');
    this.growTo(buckets);
    this.fill(state);
  }

  private openKernel(buckets: number): void {
    const { inputSize, outputs, learningRate } = this.options;
    assertInteger('buckets', buckets, 1, MAX_BUCKETS);
    const capacity = Math.ceil(buckets / BUCKETS_PER_LINE) * BUCKETS_PER_LINE;
    assertInput(
      inputSize * outputs * capacity < MAX_WEIGHTS,
      `The classifier has no room for ${inputSize} inputs by ${outputs} outputs of ${buckets} buckets.`,
    );
    const kernel = (this.kernel = createKernel());
    kernel.run.initialize(inputSize, outputs, (this.capacity = capacity));
    this.patternAddress = kernel.run.pattern.value;
    this.guessAddress = kernel.run.guess.value;
    const rates = kernel.view(Float32Array, kernel.run.rates, inputSize);
    if (typeof learningRate === 'number') rates.fill(learningRate);
    else rates.set(learningRate);
  }

  private fill({ buckets, uses, weights, copies }: SoftClassifierState): void {
    const strips = this.stripsOf(uses);
    this.uses().set(uses);
    writeRows(this.kernel.words, strips, buckets, weights, copies);
  }

  private uses(): Uint8Array {
    return this.kernel.view(Uint8Array, this.kernel.run.uses, this.options.inputSize * this.options.outputs);
  }

  /** The addresses of the weights that have been used. */
  private stripsOf(uses: Uint8Array): number[] {
    const { run } = this.kernel;
    const { inputSize } = this.options;
    const strips = [];
    for (let i = 0; i < uses.length; i++)
      if (uses[i]) strips.push(run.stripOf(Math.floor(i / inputSize), i % inputSize));
    return strips;
  }

  /** Hands the pattern to the kernel, and returns how many inputs it has. */
  private take(output: number, { indices, count }: Pattern): number {
    const { inputSize, outputs } = this.options;
    if (!isCount(output, outputs)) assertInteger('The output', output, 0, outputs - 1);
    const taken = Math.min(count, inputSize);
    this.kernel.write(this.patternAddress, indices, taken);
    return taken;
  }

  private refusePattern(): never {
    throw new InputError(
      `The classifier has ${this.options.inputSize} inputs, and the pattern has a bit beyond them.`,
    );
  }
}
