// Changes permanences, and keeps the two tables of connected bits in step with them.
import { bandOf, bandStartOf, connectedBitsOf } from './bands.as';
import { addCrossing, flipCrossings } from './input-index.as';
import { laneBits } from './lanes.as';
import {
  CROSSING_COLUMNS,
  VECTOR,
  WORD,
  activeColumns,
  activeInputs,
  bandLength,
  bump,
  changes,
  connectedPermanence,
  crossings,
  decrement,
  fullPermanence,
  increment,
  overlaps,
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
function bitsAbove(low: v128, high: v128, bar: v128): u32 {
  return laneBits(i16x8.gt_s(low, bar), i16x8.gt_s(high, bar));
}

/**
 * Adds a list of changes to a column's band, and zeroes what ends below `trim`. The list advances by
 * `changeStep` bytes for each word of inputs. Appends to `crossings` at `crossing`, and returns their new end.
 */
function adjustBand(column: usize, change: usize, changeStep: usize, trim: i32, crossing: usize): usize {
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

/** Adds the same amount to the whole pool. */
export function raiseBand(column: usize, amount: i32, trim: i32): void {
  flipCrossings(adjustEvenly(column, amount, trim));
}

/** Raises the pool until enough of it is connected for the column to reach the stimulus threshold. */
export function raiseToThreshold(column: usize): void {
  while (connectedCount(column) < stimulusThreshold) raiseBand(column, bump, 0);
  raiseBand(column, 0, trimThreshold);
}

function setActiveChanges(activeCount: usize, change: i32): void {
  for (let at = activeInputs; at < activeInputs + 4 * activeCount; at += 4) {
    const input: usize = load<u32>(at);
    store<i16>(changes + 2 * input, change);
    if (input < bandLength) store<i16>(changes + 2 * (paddedInputs + input), change);
  }
}

/** Reads the start of every winner's band, so that the misses overlap. The processor itself fetches what follows. */
function prefetchBands(winnerCount: usize): void {
  let sum = 0;
  for (let i: usize = 0; i < winnerCount; i++) {
    const column: usize = load<u32>(activeColumns + 4 * i);
    sum += load<i32>(bandOf(column)) + load<i32>(bandOf(column), 64) + load<i32>(connectedBitsOf(column));
  }
  // Stored only so that the compiler keeps the reads.
  store<i32>(crossings, sum);
}

/** The winners strengthen their synapses on active inputs and weaken the others. */
export function adaptSynapses(activeCount: usize, winnerCount: usize): void {
  setActiveChanges(activeCount, increment);
  prefetchBands(winnerCount);
  let end = crossings;
  for (let i: usize = 0; i < winnerCount; i++) {
    const column: usize = load<u32>(activeColumns + 4 * i);
    // The synapses that made the overlap stay connected, so only a winner that needed its boost can fall short.
    const mayFallShort = load<i32>(overlaps + 4 * column) < stimulusThreshold;
    const trim = mayFallShort ? 0 : trimThreshold;
    end = adjustBand(column, changes + 2 * bandStartOf(column), 2 * WORD, trim, end);
    if (!mayFallShort && (i + 1) % CROSSING_COLUMNS != 0) continue;
    flipCrossings(end);
    end = crossings;
    if (mayFallShort) raiseToThreshold(column);
  }
  flipCrossings(end);
  setActiveChanges(activeCount, -decrement);
}
