import { assertInput, assertInteger, assertNumber } from '../../common/errors';
import { withDefaults } from '../../common/options';
import { exp, log } from '../../common/portable-math';
import { assertState, savedOptions } from '../../common/saved-state';
import { type Global, type Kernel, kernelFactory } from '../kernel';
import {
  MONTY_NAMES,
  OWNER,
  EVIDENCE_DEFAULTS,
  EvidenceEncoder,
  type EvidenceOptions,
  type EvidenceState,
  type Pause,
  type SdrExports,
} from './evidence-encoder';
import code from './kernel/gradient.as.ts?kernel';

export interface GradientEncoderOptions extends EvidenceOptions {
  /** Default 0.001. */
  learningRate?: number;
  /** How many objects a step compares. 0 and 1 mean all of them. Default 0. */
  batchSize?: number;
}

/** The arrays hold one vector after another. */
export interface GradientState extends EvidenceState<GradientEncoderOptions> {
  vectors: Float32Array;
  /** Adam's running means of the gradient and of its square. */
  means: Float32Array;
  squares: Float32Array;
}

export const GRADIENT_DEFAULTS: Required<GradientEncoderOptions> = {
  ...EVIDENCE_DEFAULTS,
  learningRate: 0.001,
  batchSize: 0,
};

/** The most objects × sdrLength. */
export const MAX_VECTOR_ENTRIES = 2 ** 23;

// As in kernel/gradient.as.ts.
const TILE = 32;
const MEAN_DECAY = 0.9;
const SQUARE_DECAY = 0.999;

const EPSILON = 1e-8;
/** How many objects are weighed between two pauses. */
const BLOCK = 32;

const ARRAYS = ['vectors', 'means', 'squares'] as const;
type ArrayName = (typeof ARRAYS)[number];

interface Exports extends SdrExports, Record<ArrayName | 'order', Global> {
  setUp(objects: number, length: number, onBits: number, blockSize: number): void;
  startBatch(): void;
  weighBlock(batchStart: number, from: number, to: number, scale: number): void;
  descend(tile: number, rate: number, epsilon: number): void;
  binarise(object: number): void;
}

type GradientKernel = Kernel<Exports>;
const createKernel = kernelFactory<Exports>(code);

/**
 * Gives objects SDRs that overlap as much as a matrix of targets says, by the method of Monty's synthetic SDR study
 * (Thousand Brains Project). Each object has a dense vector, whose
 * largest entries are its SDR. Adam (Kingma and Ba 2015) pulls together the vectors of objects that overlap too
 * little, and pushes apart those that overlap too much. An epoch costs about objects² × sdrLength, and thousands
 * are needed. Nothing holds the old objects in place, so each stage replaces most of their bits. `reference.ts`
 * has the gradient in plain code.
 *
 * @example
 * ```js
 * import { GradientEncoder } from 'htm-lab';
 *
 * // A cup and a mug are to share 30 bits, and a fork 5 with either.
 * const encoder = new GradientEncoder({ onBits: 41, learningRate: 0.01 });
 * encoder.startStage([[41, 30, 5], [30, 41, 5], [5, 5, 41]].flat());
 * while (encoder.epoch < 1000) encoder.trainEpoch();
 * console.log(encoder.error().mean < 2); // true
 * ```
 */
export class GradientEncoder extends EvidenceEncoder<GradientEncoderOptions> {
  private kernel?: GradientKernel;

  constructor(options: GradientEncoderOptions = {}) {
    super(
      withDefaults(GRADIENT_DEFAULTS, options, {
        owner: 'GradientEncoder',
        aliases: { ...MONTY_NAMES, lr: 'learningRate', batch_size: 'batchSize' },
      }),
    );
    assertNumber('learningRate', this.options.learningRate, 0, 1000);
    assertInteger('batchSize', this.options.batchSize, 0);
  }

  /** @internal The most memory that a stage of so many objects takes. */
  static bytesFor(objects: number, { sdrLength }: Required<EvidenceOptions>): number {
    return objects * (12 * (sdrLength + TILE) + 10 * objects + 16 * BLOCK);
  }

  startStage(targets: ArrayLike<number>, pause?: Pause): void {
    const count = this.checkTargets(targets);
    const { sdrLength, onBits } = this.options;
    const old = this.objectCount;
    const oldVectors = this.read('vectors');
    const kernel = this.open(targets, this.activeBits().slice());
    this.write(kernel, 'vectors', 0, oldVectors);
    const vector = new Float32Array(sdrLength);
    for (let object = old; object < count; object++) {
      for (let at = 0; at < sdrLength; at++) vector[at] = this.random.normal();
      this.write(kernel, 'vectors', object, vector);
      // `binarise` corrects an existing SDR, so the object needs one to start from.
      const bits = this.activeBits();
      for (let slot = 0; slot < onBits; slot++) bits[object * onBits + slot] = slot;
      kernel.run.admit(object);
      kernel.run.binarise(object);
      pause?.();
    }
  }

  /** Batches are drawn anew in each epoch, so every pair of objects is trained sooner or later. */
  trainEpoch(pause?: Pause): void {
    const { kernel, objectCount } = this;
    assertInput(kernel !== undefined, 'Start a stage before training.');
    const size = this.options.batchSize > 1 ? this.options.batchSize : objectCount;
    const batches = Math.ceil(objectCount / size);
    const order = new Uint32Array(objectCount).map((_, object) => object);
    if (batches > 1) this.random.shuffle(order);
    kernel.write(kernel.run.order.value, order, objectCount);
    for (let batch = 0; batch < batches; batch++) {
      const [start, end] = [batch * size, Math.min(objectCount, (batch + 1) * size)];
      if (batch > 0) for (let at = start; at < end; at++) kernel.run.binarise(order[at]);
      kernel.run.startBatch();
      for (let from = start; from < end; from += BLOCK) {
        kernel.run.weighBlock(start, from, Math.min(end, from + BLOCK), 2 / (end - start) ** 2);
        pause?.();
      }
      this.descend(kernel, this.epoch * batches + batch + 1, pause);
    }
    for (let object = 0; object < objectCount; object++) kernel.run.binarise(object);
    this.epoch++;
  }

  save(): GradientState {
    const [vectors, means, squares] = ARRAYS.map((name) => this.read(name));
    return { ...this.saveShared(), vectors, means, squares };
  }

  static restore(state: GradientState): GradientEncoder {
    const encoder = new GradientEncoder(savedOptions(state, GRADIENT_DEFAULTS, OWNER));
    const { sdrLength } = encoder.options;
    const count = encoder.restoreShared(state, sdrLength);
    for (const values of ARRAYS.map((name) => state[name])) {
      assertState(values instanceof Float32Array && values.length === count * sdrLength, OWNER);
      assertState(values.every(Number.isFinite), OWNER);
    }
    assertState(!state.squares.some((square) => square < 0), OWNER);
    if (count === 0) return encoder;
    const kernel = encoder.open(state.targets, state.activeBits);
    for (const name of ARRAYS) encoder.write(kernel, name, 0, state[name]);
    encoder.epoch = state.epoch;
    return encoder;
  }

  private open(targets: ArrayLike<number>, bits: Uint16Array): GradientKernel {
    const { sdrLength, onBits } = this.options;
    const count = Math.sqrt(targets.length);
    assertInteger('The number of objects times sdrLength', count * sdrLength, 1, MAX_VECTOR_ENTRIES);
    const kernel = createKernel();
    kernel.run.setUp(count, sdrLength, onBits, BLOCK);
    this.moveInto(kernel, targets, bits);
    return (this.kernel = kernel);
  }

  private descend(kernel: GradientKernel, step: number, pause?: Pause): void {
    const meanBias = 1 - exp(step * log(MEAN_DECAY));
    const rootBias = Math.sqrt(1 - exp(step * log(SQUARE_DECAY)));
    for (let tile = 0; tile * TILE < this.options.sdrLength; tile++) {
      kernel.run.descend(tile, (this.options.learningRate * rootBias) / meanBias, EPSILON * rootBias);
      pause?.();
    }
  }

  private read(name: ArrayName): Float32Array {
    const values = new Float32Array(this.objectCount * this.options.sdrLength);
    if (!this.kernel) return values;
    const tiled = this.tiles(this.kernel, name);
    this.forEachTile(0, values.length, (plain, tile, size) => copy(tiled, tile, values, plain, size));
    return values;
  }

  private write(kernel: GradientKernel, name: ArrayName, firstObject: number, values: Float32Array): void {
    const tiled = this.tiles(kernel, name);
    this.forEachTile(firstObject, values.length, (plain, tile, size) =>
      copy(values, plain, tiled, tile, size),
    );
  }

  private tiles(kernel: GradientKernel, name: ArrayName): Float32Array {
    return kernel.view(
      Float32Array,
      kernel.run[name],
      this.objectCount * Math.ceil(this.options.sdrLength / TILE) * TILE,
    );
  }

  /** Visits each tile of whole vectors, with its index in a plain array of them and its index in the kernel's. */
  private forEachTile(
    firstObject: number,
    entries: number,
    visit: (plain: number, tile: number, size: number) => void,
  ): void {
    const { sdrLength } = this.options;
    for (let object = firstObject, start = 0; start < entries; object++, start += sdrLength) {
      for (let entry = 0; entry < sdrLength; entry += TILE) {
        visit(start + entry, entry * this.objectCount + object * TILE, Math.min(TILE, sdrLength - entry));
      }
    }
  }
}

function copy(source: Float32Array, from: number, target: Float32Array, to: number, size: number): void {
  for (let at = 0; at < size; at++) target[to + at] = source[from + at];
}
