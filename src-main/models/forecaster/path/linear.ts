import { addExample, addSums, emptySums, solve, squaresAt } from '../least-squares';
import type { Member, Window } from './past';

/** The fit is summed in blocks of rows, which later fits use again. */
const BLOCK = 32;
const BLOCKS = 40;
export const FITTED_ROWS = BLOCK * (BLOCKS + 1);
const KEPT_PER_BLOCK = 0.94;

interface Terms {
  /** Earlier values, as differences from the last one. So neither the units nor the level matter. */
  lags?: number[];
  /** Earlier changes from one row to the next. One from before the data is 0. */
  changes?: number[];
  /** The mean of so many of the latest rows, to which the series may return. */
  meanOf?: number;
  /** Each place in a season of this length gets a constant of its own. */
  phases?: number;
  /** Draws the coefficients to 0: by a share of their own sums, and by so many rows in which they had no effect. */
  ridge?: number;
  priorRows?: number;
}

/** A linear model of the next change, which is fed its own forecasts. */
class LinearModel {
  private readonly lags: Int32Array;
  private readonly changes: Int32Array;
  private readonly terms: Required<Omit<Terms, 'lags' | 'changes'>>;
  /** The place of the constant among the `size` inputs. */
  private readonly constant: number;
  private readonly size: number;
  private readonly longest: number;
  private readonly example: Float64Array;
  private readonly blocks = new Map<number, Float64Array>();
  private latest?: { whole: number; start: number; sums: Float64Array };

  constructor({ lags, changes, meanOf = 0, phases = 0, ridge = 0, priorRows = 0 }: Terms) {
    this.terms = { meanOf, phases, ridge, priorRows };
    this.lags = Int32Array.from(new Set(lags));
    this.changes = Int32Array.from(new Set(changes));
    this.constant = this.lags.length + this.changes.length + Math.sign(meanOf);
    this.size = this.constant + 1 + phases;
    this.longest = Math.max(1, meanOf, ...this.lags);
    this.example = new Float64Array(this.size + 1);
  }

  forecast({ values, start }: Window, end: number, path: Float64Array): boolean {
    const { size, longest, example } = this;
    if (end - longest < (this.terms.priorRows > 0 ? 30 : 1.5 * size + 5)) return false;
    const coefficients = this.fit(values, end, start);
    const kept = Math.min(end, Math.max(longest, ...this.changes) + 1);
    const fed = new Float64Array(kept + path.length);
    fed.set(values.subarray(end - kept, end));
    for (let row = kept; row < fed.length; row++) {
      this.describe(fed, row, start + end - kept);
      let change = 0;
      for (let i = 0; i < size; i++) change += coefficients[i] * example[i];
      fed[row] = fed[row - 1] + change;
    }
    path.set(fed.subarray(kept));
    return isStable(values, end, path);
  }

  private describe(values: Float64Array, row: number, start: number): void {
    const { lags, changes, example, constant } = this;
    const { meanOf, phases } = this.terms;
    const last = values[row - 1];
    let at = 0;
    for (let i = 0; i < lags.length; i++) example[at++] = values[row - lags[i]] - last;
    for (let i = 0; i < changes.length; i++)
      example[at++] = row > changes[i] ? values[row - changes[i]] - values[row - changes[i] - 1] : 0;
    if (meanOf > 0) {
      let sum = 0;
      for (let back = 2; back <= meanOf; back++) sum += values[row - back] - last;
      example[at] = sum / meanOf;
    }
    example[constant] = 1;
    if (phases > 0) example.fill(0, constant + 1)[constant + 1 + ((start + row) % phases)] = 1;
    example[this.size] = values[row] - last;
  }

  private sumsOf(values: Float64Array, from: number, to: number, start: number): Float64Array {
    const sums = emptySums(this.size);
    for (let row = Math.max(from, this.longest); row < to; row++) {
      this.describe(values, row, start);
      addExample(sums, this.example, 1);
    }
    return sums;
  }

  /** The sums of the whole blocks before this one. A trial and the row before it mostly share them. */
  private sumsBefore(whole: number, values: Float64Array, start: number): Float64Array {
    const { latest, blocks } = this;
    if (latest?.whole === whole && latest.start === start) return latest.sums;
    const sums = emptySums(this.size);
    for (let block = whole - 1, weight = 1; block >= whole - BLOCKS; block--, weight *= KEPT_PER_BLOCK) {
      const from = block * BLOCK - start;
      if (from + BLOCK <= this.longest) break;
      const part = blocks.get(block) ?? this.sumsOf(values, from, from + BLOCK, start);
      blocks.set(block, part);
      addSums(sums, part, weight);
    }
    for (const block of blocks.keys()) if (block * BLOCK < start) blocks.delete(block);
    this.latest = { whole, start, sums };
    return sums;
  }

  private fit(values: Float64Array, end: number, start: number): Float64Array {
    const { size, constant } = this;
    const { ridge, priorRows } = this.terms;
    const whole = Math.floor((start + end) / BLOCK);
    const sums = this.sumsOf(values, whole * BLOCK - start, end, start);
    addSums(sums, this.sumsBefore(whole, values, start), 1);
    const meanSquare = sums[squaresAt(size)] / sums[squaresAt(constant)];
    for (let i = 0; i < size; i++) {
      const prior = i > constant ? 1 : priorRows * (i < constant ? meanSquare : 1);
      sums[squaresAt(i)] = sums[squaresAt(i)] * (1 + ridge) + prior;
    }
    return solve(sums, size);
  }
}

/** A path that leaves the recent range by more than a trend would is no forecast. */
function isStable(values: Float64Array, end: number, path: Float64Array): boolean {
  let reach = 0;
  for (let row = Math.max(0, end - FITTED_ROWS); row < end; row++)
    reach = Math.max(reach, Math.abs(values[row] - values[end - 1]));
  return path.every((value, ahead) => Math.abs(value - values[end - 1]) <= reach * (2 + ahead / 10));
}

export function linearMember(terms: Terms): Member {
  const model = new LinearModel(terms);
  return model.forecast.bind(model);
}
