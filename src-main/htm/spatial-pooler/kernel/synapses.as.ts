// Changes permanences, and keeps the two tables of connected bits in step with them.
import { bandOf, bandStartOf, connectedBitsOf } from './bands.as';
import { addCrossing, flipCrossings } from './input-index.as';
import { laneBits } from './lanes.as';
import {
  VECTOR,
  WORD,
  bandLength,
  bump,
  changes,
  connectedPermanence,
  crossings,
  debts,
  fullPermanence,
  paddedInputs,
  stimulusThreshold,
  trimThreshold,
} from './state.as';

export function connectedCount(column: usize): i32 {
  let count = 0;
  for (let at = connectedBitsOf(column); at < connectedBitsOf(column + 1); at += 4)
    count += popcnt(load<i32>(at));
  return count;
}

/** Adds to eight permanences, then clips and trims them. Those outside the pool stay -1. */
// @inline
export function adjust(old: v128, change: v128, full: v128, trimmed: v128): v128 {
  const sum = i16x8.add_sat_s(old, change);
  return v128.or(v128.and(i16x8.min_s(sum, full), i16x8.gt_s(sum, trimmed)), i16x8.shr_s(old, 15));
}

// @inline
export function bitsAbove(low: v128, high: v128, bar: v128): u32 {
  return laneBits(i16x8.gt_s(low, bar), i16x8.gt_s(high, bar));
}

/**
 * Adds a list of changes to a column's band, and zeroes what ends below `trim`. The list advances by
 * `changeStep` bytes for each word of inputs. Appends to `crossings` at `crossing`, and returns their new end.
 */
export function adjustBand(
  column: usize,
  change: usize,
  changeStep: usize,
  trim: i32,
  crossing: usize,
): usize {
  const full = i16x8.splat(<i16>fullPermanence);
  const trimmed = i16x8.splat(<i16>(trim - 1));
  const unconnected = i16x8.splat(<i16>(connectedPermanence - 1));
  let input = bandStartOf(column);
  let word = connectedBitsOf(column);
  let at = bandOf(column);
  const end = at + 2 * bandLength;
  do {
    const first = adjust(v128.load(at), v128.load(change), full, trimmed);
    const second = adjust(v128.load(at, 16), v128.load(change, 16), full, trimmed);
    const third = adjust(v128.load(at, 32), v128.load(change, 32), full, trimmed);
    const fourth = adjust(v128.load(at, 48), v128.load(change, 48), full, trimmed);
    v128.store(at, first);
    v128.store(at, second, 16);
    v128.store(at, third, 32);
    v128.store(at, fourth, 48);
    const connected = bitsAbove(first, second, unconnected) | (bitsAbove(third, fourth, unconnected) << 16);
    crossing = addCrossing(crossing, connected ^ load<u32>(word), input, column);
    store<u32>(word, connected);
    change += changeStep;
    input += WORD;
    word += 4;
    at += 2 * WORD;
  } while (at < end);
  return crossing;
}

function adjustEvenly(column: usize, amount: i32, trim: i32): usize {
  // One word of changes, just past the list that learning uses.
  const uniform = changes + 2 * (paddedInputs + bandLength);
  for (let at = uniform; at < uniform + 2 * WORD; at += VECTOR) v128.store(at, i16x8.splat(<i16>amount));
  return adjustBand(column, uniform, 0, trim, crossings);
}

/** Sets a new column's `connectedInputs`, and leaves `connectedColumns` to `indexInputs`. */
export function markConnected(column: usize): void {
  adjustEvenly(column, 0, 0);
}

/** Makes the column's stored permanences the true ones. */
// @inline
export function payDebt(column: usize): void {
  const debt = load<i32>(debts + 4 * column);
  if (!debt) return;
  store<i32>(debts + 4 * column, 0);
  subtractFromBand(column, debt);
}

/** Its connected bits have allowed for the loss already. */
function subtractFromBand(column: usize, loss: i32): void {
  const change = i16x8.splat(<i16>-loss);
  const full = i16x8.splat(<i16>fullPermanence);
  const trimmed = i16x8.splat(<i16>(trimThreshold - 1));
  for (let at = bandOf(column), end = at + 2 * bandLength; at < end; at += VECTOR) {
    v128.store(at, adjust(v128.load(at), change, full, trimmed));
  }
}

/** Adds the same amount to the whole pool. */
export function raiseBand(column: usize, amount: i32, trim: i32): void {
  payDebt(column);
  flipCrossings(adjustEvenly(column, amount, trim));
}

/** Raises the pool until enough of it is connected for the column to reach the stimulus threshold. */
export function raiseToThreshold(column: usize): void {
  while (connectedCount(column) < stimulusThreshold) raiseBand(column, bump, 0);
  raiseBand(column, 0, trimThreshold);
}
