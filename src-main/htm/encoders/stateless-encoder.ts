import { hash32 } from '../random';
import type { SDR } from '../sdr';
import { BaseEncoder, appendRun } from './encoder';

/** An encoder whose bits follow from the value alone. A subclass writes `bitsOf`, `save` and `restore`. */
export abstract class StatelessEncoder<Value> extends BaseEncoder<Value> {
  /** In any order. They may repeat. */
  protected abstract bitsOf(value: Value): Iterable<number>;

  /** @internal */
  append(values: ArrayLike<Value>, at: number, output: SDR, offset: number): void {
    for (const bit of this.sortedBits(values[at])) appendRun(output, offset + bit, 1);
  }

  /** A 52-bit hash of the bits. */
  protected locate(values: ArrayLike<Value>, at: number): number {
    let [high, low] = [1, 2];
    for (const bit of this.sortedBits(values[at])) [high, low] = [hash32(high + bit), hash32(low ^ ~bit)];
    return (high >>> 12) * 2 ** 32 + low;
  }

  private sortedBits(value: Value): Uint32Array {
    return Uint32Array.from(new Set(this.bitsOf(value))).sort();
  }
}

/** The indices of the `count` highest scores. The lowest index wins a tie. */
export function highest(scores: ArrayLike<number>, count: number): number[] {
  const least = Float64Array.from(scores).sort()[scores.length - count];
  const above: number[] = [];
  const level: number[] = [];
  for (let at = 0; at < scores.length; at++) {
    if (scores[at] >= least) (scores[at] > least ? above : level).push(at);
  }
  return above.concat(level).slice(0, count);
}
