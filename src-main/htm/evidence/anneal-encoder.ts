import { assertInput, assertInteger, assertNumber } from '../../common/errors';
import { withDefaults } from '../../common/options';
import { exp, log } from '../../common/portable-math';
import { assertState, savedOptions } from '../../common/saved-state';
import { type Global, type Kernel, kernelFactory } from '../kernel';
import { deriveSeed, Random } from '../random';
import { SDR } from '../sdr';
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
import code from './kernel/anneal.as.ts?kernel';

export interface AnnealEncoderOptions extends EvidenceOptions {
  /** How many epochs a stage cools for. Any further ones stay cold. Default 100. */
  epochs?: number;
  /** What an old object pays for each bit that it loses in a stage, in squared bits of error per object. Default 0.1. */
  stability?: number;
  /** The least share of its bits that each old object keeps through a stage. Default 0.95. */
  minKept?: number;
}

export interface AnnealState extends EvidenceState<AnnealEncoderOptions> {
  /** The active bits of the old objects when the stage began. */
  anchors: Uint16Array;
  usedBits: number;
}

export const ANNEAL_DEFAULTS: Required<AnnealEncoderOptions> = {
  ...EVIDENCE_DEFAULTS,
  epochs: 100,
  stability: 0.1,
  minKept: 0.95,
};

// Temperatures for 50 objects. Costs are sums over the objects, so they spread with the root of their number.
const HOT = 1;
const COOL = 0.4;
const TUNED_OBJECTS = 50;
const COLD = 0.05;
const COLD_EPOCHS = 3;
/** A bit that costs this many temperatures more than the cheapest is never taken. */
const REACH = 12;
/** The table of which bits occur together grows with the square of this. */
const MAX_POOL = 16_384;

/** See `kernel/anneal.as.ts`. */
interface Exports extends SdrExports {
  anchors: Global;
  draws: Global;
  odds: Global;
  usedBits: Global;
  setUp(objects: number, length: number, onBits: number, pool: number, old: number, bonus: number): void;
  useOdds(count: number): void;
  build(object: number): void;
  visit(object: number, mustKeep: number): void;
}

type AnnealKernel = Kernel<Exports>;
const createKernel = kernelFactory<Exports>(code);

const poolSize = (objects: number, { sdrLength, onBits }: Required<EvidenceOptions>) =>
  Math.min(sdrLength, objects * onBits + 1, MAX_POOL);

/**
 * Gives objects SDRs that overlap as much as a matrix of targets says, by simulated annealing of the bits themselves
 * (Kirkpatrick, Gelatt and Vecchi 1983). It lowers
 * the sum of squared overlap errors, plus a price for each bit that an old object loses, so earlier SDRs stay
 * recognisable. An epoch costs about objects² × onBits. It uses no more bits than the targets need, and never
 * more than 16,384 of them, so a union of its SDRs is much sparser than one of random SDRs.
 *
 * @example
 * ```js
 * import { AnnealEncoder } from 'htm-lab';
 *
 * // A cup and a mug are to share 30 bits, and a fork 5 with either.
 * const encoder = new AnnealEncoder({ onBits: 41 });
 * encoder.startStage([[41, 30, 5], [30, 41, 5], [5, 5, 41]].flat());
 * while (encoder.epoch < encoder.options.epochs) encoder.trainEpoch();
 * console.log(encoder.sdr(0).overlap(encoder.sdr(1))); // 30
 * console.log(encoder.error().worst); // 0
 * ```
 */
export class AnnealEncoder extends EvidenceEncoder<AnnealEncoderOptions> {
  private kernel?: AnnealKernel;
  private anchors: Uint16Array = new Uint16Array();
  /** The kernel packs its bits into low positions. This spreads them over the SDR. */
  private readonly positions: Uint32Array;

  constructor(options: AnnealEncoderOptions = {}) {
    super(withDefaults(ANNEAL_DEFAULTS, options, { owner: 'AnnealEncoder', aliases: MONTY_NAMES }));
    const { epochs, stability, minKept, sdrLength, seed } = this.options;
    assertInteger('epochs', epochs, 1);
    assertNumber('stability', stability, 0, 1000);
    assertNumber('minKept', minKept, 0, 1);
    this.positions = new Random(deriveSeed(seed, 'positions')).shuffle(
      new Uint32Array(sdrLength).map((_, i) => i),
    );
  }

  /** @internal The most memory that a stage of so many objects takes. */
  static bytesFor(objects: number, options: Required<EvidenceOptions>): number {
    return 2 * poolSize(objects, options) ** 2 + objects * (2 * objects + options.sdrLength / 8);
  }

  startStage(targets: ArrayLike<number>, pause?: Pause): void {
    const count = this.checkTargets(targets);
    const [old, bits] = [this.objectCount, this.activeBits().slice()];
    const kernel = this.open(targets, bits, bits, this.kernel?.run.usedBits.value ?? 0);
    this.setTemperature(kernel, COLD);
    for (let object = old; object < count; object++) {
      this.draw(kernel);
      kernel.run.build(object);
      pause?.();
    }
  }

  trainEpoch(pause?: Pause): void {
    const { kernel, objectCount } = this;
    assertInput(kernel !== undefined, 'Start a stage before training.');
    const mustKeep = Math.ceil(this.options.minKept * this.options.onBits);
    this.setTemperature(kernel, this.temperature());
    for (let object = 0; object < objectCount; object++) {
      this.draw(kernel);
      kernel.run.visit(object, mustKeep);
      pause?.();
    }
    this.epoch++;
  }

  override sdr(object: number): SDR {
    const packed = super.sdr(object);
    return new SDR(
      packed.size,
      packed.indices.map((bit) => this.positions[bit]),
    );
  }

  save(): AnnealState {
    return {
      ...this.saveShared(),
      anchors: this.anchors.slice(),
      usedBits: this.kernel?.run.usedBits.value ?? 0,
    };
  }

  static restore(state: AnnealState): AnnealEncoder {
    const encoder = new AnnealEncoder(savedOptions(state, ANNEAL_DEFAULTS, OWNER));
    const { targets, anchors, usedBits } = state;
    const count = encoder.restoreShared(state, usedBits);
    assertState(Number.isInteger(usedBits) && usedBits <= poolSize(count, encoder.options), OWNER);
    assertState(encoder.countSdrs(anchors, usedBits) <= count, OWNER);
    if (count > 0) encoder.open(targets, state.activeBits, anchors, usedBits);
    encoder.epoch = state.epoch;
    return encoder;
  }

  private open(
    targets: ArrayLike<number>,
    bits: Uint16Array,
    anchors: Uint16Array,
    usedBits: number,
  ): AnnealKernel {
    const { sdrLength, onBits, stability } = this.options;
    const count = Math.sqrt(targets.length);
    const pool = poolSize(count, this.options);
    const kernel = createKernel();
    kernel.run.setUp(count, sdrLength, onBits, pool, anchors.length / onBits, Math.round(stability * count));
    kernel.run.usedBits.value = usedBits;
    this.anchors = anchors.slice();
    kernel.view(Uint16Array, kernel.run.anchors, anchors.length).set(anchors);
    this.moveInto(kernel, targets, bits);
    return (this.kernel = kernel);
  }

  private temperature(): number {
    const coolingEpochs = this.options.epochs - COLD_EPOCHS;
    if (this.epoch >= coolingEpochs) return COLD;
    const cooled = exp((log(COOL / HOT) * this.epoch) / Math.max(1, coolingEpochs - 1));
    return HOT * cooled * Math.sqrt(this.objectCount / TUNED_OBJECTS);
  }

  private setTemperature(kernel: AnnealKernel, temperature: number): void {
    const odds = kernel.view(Float64Array, kernel.run.odds, Math.ceil(REACH * temperature));
    for (let extra = 0; extra < odds.length; extra++) odds[extra] = exp(-extra / temperature);
    kernel.run.useOdds(odds.length);
  }

  private draw(kernel: AnnealKernel): void {
    const draws = kernel.view(Float64Array, kernel.run.draws, this.options.onBits);
    for (let slot = 0; slot < draws.length; slot++) draws[slot] = this.random.next();
  }
}
