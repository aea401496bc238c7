import { addExample, addSums, emptySums, solve, squaresAt } from '../least-squares';
import type { Member } from './past';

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
export function linearMember(terms: Terms): Member {
  const { meanOf = 0, phases = 0, ridge = 0, priorRows = 0 } = terms;
  const [lags, changes] = [terms.lags, terms.changes].map((list) => [...new Set(list)]);
  const constant = lags.length + changes.length + Math.sign(meanOf);
  const size = constant + 1 + phases;
  const longest = Math.max(1, meanOf, ...lags);
  const example = new Float64Array(size + 1);
  const blocks = new Map<number, Float64Array>();
  let latest: { whole: number; start: number; sums: Float64Array } | undefined;

  function describe(values: Float64Array, row: number, start: number): void {
    const last = values[row - 1];
    let at = 0;
    for (const lag of lags) example[at++] = values[row - lag] - last;
    for (const lag of changes) example[at++] = row > lag ? values[row - lag] - values[row - lag - 1] : 0;
    if (meanOf > 0) {
      let sum = 0;
      for (let back = 2; back <= meanOf; back++) sum += values[row - back] - last;
      example[at] = sum / meanOf;
    }
    example[constant] = 1;
    if (phases > 0) example.fill(0, constant + 1)[constant + 1 + ((start + row) % phases)] = 1;
    example[size] = values[row] - last;
  }

  function sumsOf(values: Float64Array, from: number, to: number, start: number): Float64Array {
    const sums = emptySums(size);
    for (let row = Math.max(from, longest); row < to; row++) {
      describe(values, row, start);
      addExample(sums, example, 1);
    }
    return sums;
  }

  /** The sums of the whole blocks before this one. A trial and the row before it mostly share them. */
  function sumsBefore(whole: number, values: Float64Array, start: number): Float64Array {
    if (latest?.whole === whole && latest.start === start) return latest.sums;
    const sums = emptySums(size);
    for (let block = whole - 1, weight = 1; block >= whole - BLOCKS; block--, weight *= KEPT_PER_BLOCK) {
      const from = block * BLOCK - start;
      if (from + BLOCK <= longest) break;
      const part = blocks.get(block) ?? sumsOf(values, from, from + BLOCK, start);
      blocks.set(block, part);
      addSums(sums, part, weight);
    }
    for (const block of blocks.keys()) if (block * BLOCK < start) blocks.delete(block);
    latest = { whole, start, sums };
    return sums;
  }

  function fit(values: Float64Array, end: number, start: number): Float64Array {
    const whole = Math.floor((start + end) / BLOCK);
    const sums = sumsOf(values, whole * BLOCK - start, end, start);
    addSums(sums, sumsBefore(whole, values, start), 1);
    const meanSquare = sums[squaresAt(size)] / sums[squaresAt(constant)];
    for (let i = 0; i < size; i++) {
      const prior = i > constant ? 1 : priorRows * (i < constant ? meanSquare : 1);
      sums[squaresAt(i)] = sums[squaresAt(i)] * (1 + ridge) + prior;
    }
    return solve(sums, size);
  }

  return ({ values, start }, end, path) => {
    if (end - longest < (priorRows > 0 ? 30 : 1.5 * size + 5)) return false;
    const coefficients = fit(values, end, start);
    const kept = Math.min(end, Math.max(longest, ...changes) + 1);
    const fed = new Float64Array(kept + path.length);
    fed.set(values.subarray(end - kept, end));
    for (let row = kept; row < fed.length; row++) {
      describe(fed, row, start + end - kept);
      let change = 0;
      for (let i = 0; i < size; i++) change += coefficients[i] * example[i];
      fed[row] = fed[row - 1] + change;
    }
    path.set(fed.subarray(kept));
    // A fit can be unstable. A path that leaves the recent range by more than a trend would is no forecast.
    let reach = 0;
    for (let row = Math.max(0, end - FITTED_ROWS); row < end; row++)
      reach = Math.max(reach, Math.abs(values[row] - values[end - 1]));
    return path.every((value, ahead) => Math.abs(value - values[end - 1]) <= reach * (2 + ahead / 10));
  };
}
