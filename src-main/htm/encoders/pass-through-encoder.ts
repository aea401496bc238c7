import { assertInput, assertInteger } from '../../common/errors';
import { quote } from '../../common/format';
import { SDR } from '../sdr';
import { type EncoderState, encoderOptions, rebuild } from './encoder';
import { StatelessEncoder } from './stateless-encoder';

export interface PassThroughEncoderOptions {
  /** Bits in all. */
  n: number;
  /** If given, a value must have exactly this many active bits. */
  w?: number;
  /** Whether a value lists the indices of its active bits, and not a 0 or 1 for every bit. Default false. */
  sparse?: boolean;
}

/** Text is such as `0110`, `0 1 1 0` or `[1, 2]`. */
export type Bits = SDR | ArrayLike<number | boolean> | string;

/** Only for `activeBits`, where `w` does not say. */
const USUAL_SPARSITY = 0.02;

function readBits(text: string, sparse: boolean): number[] {
  assertInput(
    /^[\d\s,;()[\]]*$/.test(text),
    `${quote(text)} is not a list of ${sparse ? 'indices' : '0s and 1s'}.`,
  );
  return (text.match(sparse ? /\d+/g : /\d/g) ?? []).map(Number);
}

/**
 * Takes bits that are encoded already, as NuPIC's `PassThroughEncoder` and `SparsePassThroughEncoder` do. It only
 * checks them.
 *
 * @example
 * ```js
 * import { PassThroughEncoder } from 'htm-lab';
 *
 * console.log(new PassThroughEncoder({ n: 4 }).encode('0110').toArray()); // [ 1, 2 ]
 * console.log(new PassThroughEncoder({ n: 100, sparse: true }).encode([70, 3]).toArray()); // [ 3, 70 ]
 * ```
 */
export class PassThroughEncoder extends StatelessEncoder<Bits> {
  readonly options: Readonly<PassThroughEncoderOptions & { sparse: boolean }>;

  constructor(options: PassThroughEncoderOptions) {
    const filled = encoderOptions('PassThroughEncoder', { sparse: false }, options, ['n', 'w']);
    assertInteger('n', filled.n, 1);
    if (filled.w !== undefined) assertInteger('w', filled.w, 1, filled.n);
    super(filled.n, filled.w ?? Math.ceil(USUAL_SPARSITY * filled.n));
    this.options = filled;
  }

  protected bitsOf(value: Bits): number[] {
    const { n, w } = this.options;
    const sdr = value instanceof SDR ? value : this.read(value);
    assertInput(sdr.size === n, `Expected ${n} bits, not ${sdr.size}.`);
    assertInput(w === undefined || sdr.count === w, `Expected ${w} active bits, not ${sdr.count}.`);
    return sdr.toArray();
  }

  private read(value: Exclude<Bits, SDR>): SDR {
    const { n, sparse } = this.options;
    assertInput(value.length !== undefined, `Expected a list of bits, not ${quote(String(value))}.`);
    const list = typeof value === 'string' ? readBits(value, sparse) : Array.from(value, Number);
    if (sparse) return new SDR(n, list);
    assertInput(
      list.every((bit) => bit === 0 || bit === 1),
      'Expected only 0s and 1s. For indices, set sparse.',
    );
    assertInput(list.length === n, `Expected ${n} bits, not ${list.length}.`);
    return SDR.fromDense(list);
  }

  save(): EncoderState<'passThrough', PassThroughEncoderOptions> {
    return this.saveAs('passThrough', this.options);
  }

  static restore(state: EncoderState<'passThrough', PassThroughEncoderOptions>): PassThroughEncoder {
    return rebuild(PassThroughEncoder, state);
  }
}
