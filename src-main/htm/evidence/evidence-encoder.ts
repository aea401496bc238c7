import { assertInput, assertInteger } from '../../common/errors';
import { assertState, isCount } from '../../common/saved-state';
import type { Global, Kernel } from '../kernel';
import { Random } from '../random';
import { SDR } from '../sdr';

export const EVIDENCE_LIMITS = { objects: 2000, sdrLength: 65_536, onBits: 512 } as const;

export interface EvidenceOptions {
  /** How many bits an SDR has. Default 2048. */
  sdrLength?: number;
  /** How many of them are active. Default 41. */
  onBits?: number;
  /** Default 0. */
  seed?: number;
}

export const EVIDENCE_DEFAULTS: Required<EvidenceOptions> = { sdrLength: 2048, onBits: 41, seed: 0 };

/** Called every few milliseconds of long work. If it throws, the encoder is left half-way and must be dropped. */
export type Pause = () => void;

export interface OverlapError {
  /** Of |target - overlap| over all pairs of different objects, in bits. */
  mean: number;
  worst: number;
}

export interface EvidenceState<Options> {
  options: Required<Options>;
  /** Object by object. Empty before the first stage. */
  targets: Uint16Array;
  activeBits: Uint16Array;
  epoch: number;
  random: number[];
}

/** @internal See `kernel/sdrs.as.ts`. */
export interface SdrExports {
  targets: Global;
  activeBits: Global;
  errors: Global;
  admit(object: number): void;
  compareWithFirst(object: number, count: number): void;
}

/** @internal */
export const OWNER = 'evidence encoder';
/** @internal */
export const MONTY_NAMES = { sdr_length: 'sdrLength', sdr_on_bits: 'onBits' };

/**
 * Gives objects SDRs whose overlaps follow a matrix of targets. Objects come in stages: `startStage` takes the
 * targets of all objects so far, and each `trainEpoch` brings the SDRs nearer to them.
 */
export abstract class EvidenceEncoder<Options extends EvidenceOptions = EvidenceOptions> {
  objectCount = 0;
  /** How many epochs the current stage has had. */
  epoch = 0;
  /** @internal */
  protected random: Random;
  private sdrKernel?: Kernel<SdrExports>;

  protected constructor(readonly options: Readonly<Required<Options> & Required<EvidenceOptions>>) {
    assertInteger('sdrLength', options.sdrLength, 1, EVIDENCE_LIMITS.sdrLength);
    assertInteger('onBits', options.onBits, 1, Math.min(options.sdrLength, EVIDENCE_LIMITS.onBits));
    this.random = new Random(options.seed);
  }

  /** `targets` is a symmetric matrix of whole numbers, row by row. Earlier objects keep their rows. */
  abstract startStage(targets: ArrayLike<number>, pause?: Pause): void;
  abstract trainEpoch(pause?: Pause): void;
  abstract save(): EvidenceState<Options>;

  sdr(object: number): SDR {
    assertInteger('The object', object, 0, this.objectCount - 1);
    const { sdrLength, onBits } = this.options;
    return new SDR(sdrLength, this.activeBits().subarray(object * onBits, (object + 1) * onBits));
  }

  error(pause?: Pause): OverlapError {
    const { sdrKernel: kernel, objectCount } = this;
    if (!kernel || objectCount < 2) return { mean: 0, worst: 0 };
    let [sum, worst] = [0, 0];
    for (let object = 1; object < objectCount; object++) {
      kernel.run.compareWithFirst(object, object);
      const errors = kernel.view(Int32Array, kernel.run.errors, object);
      for (let other = 0; other < object; other++) {
        sum += Math.abs(errors[other]);
        worst = Math.max(worst, Math.abs(errors[other]));
      }
      pause?.();
    }
    return { mean: (2 * sum) / (objectCount * (objectCount - 1)), worst };
  }

  /** @internal Returns how many objects the targets are for. */
  protected checkTargets(targets: ArrayLike<number>): number {
    const count = Math.sqrt(targets.length);
    assertInput(
      Number.isInteger(count),
      `The targets must be a square matrix, not ${targets.length} values.`,
    );
    assertInteger('The number of objects', count, Math.max(1, this.objectCount), EVIDENCE_LIMITS.objects);
    for (let row = 0; row < count; row++) {
      for (let column = 0; column <= row; column++) {
        const target = targets[row * count + column];
        const inRange = Number.isInteger(target) && target >= 0 && target <= EVIDENCE_LIMITS.onBits;
        if (inRange && target === targets[column * count + row]) continue;
        assertInteger(`The target of objects ${row} and ${column}`, target, 0, EVIDENCE_LIMITS.onBits);
        assertInput(false, `The target of objects ${row} and ${column} is not the same both ways.`);
      }
    }
    return count;
  }

  /** @internal A view of each object's active bits, one object after another. */
  protected activeBits(): Uint16Array {
    return this.table('activeBits', this.options.onBits);
  }

  /** @internal Goes on in a kernel that is set up for a new stage, from the SDRs so far. */
  protected moveInto(kernel: Kernel<SdrExports>, targets: ArrayLike<number>, oldBits: Uint16Array): void {
    this.sdrKernel?.discard();
    this.sdrKernel = kernel;
    this.epoch = 0;
    this.objectCount = Math.sqrt(targets.length);
    this.table('targets', this.objectCount).set(targets);
    this.activeBits().set(oldBits);
    for (let object = 0; object < oldBits.length / this.options.onBits; object++) kernel.run.admit(object);
  }

  /** @internal */
  protected saveShared(): EvidenceState<Options> {
    return {
      options: { ...this.options },
      targets: this.table('targets', this.objectCount).slice(),
      activeBits: this.activeBits().slice(),
      epoch: this.epoch,
      random: this.random.save(),
    };
  }

  /** @internal Checks the state, and takes over its random numbers. Returns how many objects it has. */
  protected restoreShared(
    { targets, activeBits, epoch, random }: EvidenceState<Options>,
    bitLimit: number,
  ): number {
    assertState(targets instanceof Uint16Array && isCount(epoch), OWNER);
    const count = targets.length > 0 ? this.checkTargets(targets) : 0;
    assertState(this.countSdrs(activeBits, bitLimit) === count, OWNER);
    this.random = Random.restore(random);
    return count;
  }

  private table(name: 'targets' | 'activeBits', perObject: number): Uint16Array {
    const kernel = this.sdrKernel;
    return kernel
      ? kernel.view(Uint16Array, kernel.run[name], this.objectCount * perObject)
      : new Uint16Array();
  }

  /** @internal Throws unless these are whole SDRs, one after another, of bits below the limit. */
  protected countSdrs(bits: Uint16Array, bitLimit: number): number {
    const { onBits, sdrLength } = this.options;
    assertState(bits instanceof Uint16Array && bits.length % onBits === 0, OWNER);
    const lastHolder = new Int32Array(sdrLength).fill(-1);
    bits.forEach((bit, at) => {
      assertState(bit < bitLimit && lastHolder[bit] < Math.floor(at / onBits), OWNER);
      lastHolder[bit] = Math.floor(at / onBits);
    });
    return bits.length / onBits;
  }
}
