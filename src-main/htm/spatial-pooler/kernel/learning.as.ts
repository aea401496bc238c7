// The winners strengthen their synapses on active inputs, and weaken all the others.
//
// When few inputs are active, the weakening is only noted, as the column's debt. A stored permanence is then the true
// one plus the debt, and one that is less than the debt plus `trimThreshold` stands for 0. So only the vectors with an
// active input are written. The rest of the band is just read, to see which synapses are still connected.
import { bandOf, bandStartOf, connectedBitsOf } from './bands.as';
import { addCrossing, flipCrossings } from './input-index.as';
import {
  CROSSING_COLUMNS,
  VECTOR,
  WORD,
  activeColumns,
  activeInputs,
  activeVectors,
  bandLength,
  changes,
  connectedPermanence,
  crossings,
  debts,
  decrement,
  fullPermanence,
  increment,
  overlaps,
  paddedInputs,
  stimulusThreshold,
  trimThreshold,
} from './state.as';
import { adjustBand, bitsAbove, payDebt, raiseToThreshold } from './synapses.as';

const ENTRY: usize = 2 * VECTOR;

function setActiveChanges(activeCount: usize, change: i32): void {
  for (let at = activeInputs; at < activeInputs + 4 * activeCount; at += 4) {
    const input: usize = load<u32>(at);
    store<i16>(changes + 2 * input, change);
    if (input < bandLength) store<i16>(changes + 2 * (paddedInputs + input), change);
  }
}

/** Fills `activeVectors` from `changes`, and returns their end. */
function listActiveVectors(activeCount: usize): usize {
  const decrements = i16x8.splat(<i16>decrement);
  let end = activeVectors;
  for (let at = activeInputs, last: usize = 1; at < activeInputs + 4 * activeCount; at += 4) {
    const offset: usize = (load<u32>(at) / 8) * VECTOR;
    store<usize>(end, offset);
    v128.store(end, i16x8.add(v128.load(changes + offset), decrements), VECTOR);
    end += ENTRY * usize(offset != last);
    last = offset;
  }
  return end;
}

/** Adds `decrement` to the debt, and that and `increment` to the permanences of the active inputs. */
// @inline
function raiseActive(band: usize, debt: i32, end: usize): void {
  const zero = i16x8.splat(<i16>debt);
  // Without a debt the permanences are as they were drawn or restored, and may not have been trimmed.
  const trimmed = i16x8.splat(<i16>(debt ? debt + trimThreshold - 1 : -1));
  const full = i16x8.splat(<i16>(debt + decrement + fullPermanence));
  let entry = activeVectors;
  do {
    const at = band + load<usize>(entry);
    const old = v128.load(at);
    const sum = i16x8.add_sat_s(
      i16x8.max_s(v128.and(old, i16x8.gt_s(old, trimmed)), zero),
      v128.load(entry, VECTOR),
    );
    v128.store(at, v128.or(i16x8.min_s(sum, full), i16x8.shr_s(old, 15)));
    entry += ENTRY;
  } while (entry < end);
}

/** As `adjustBand`, for a band that holds the whole input. */
function adjustOnDebt(column: usize, vectorsEnd: usize, crossing: usize): usize {
  if (load<i32>(debts + 4 * column) + decrement + fullPermanence > i16.MAX_VALUE) payDebt(column);
  const debt = load<i32>(debts + 4 * column);
  const band = bandOf(column);
  raiseActive(band, debt, vectorsEnd);
  store<i32>(debts + 4 * column, debt + decrement);

  const unconnected = i16x8.splat(<i16>(debt + decrement + connectedPermanence - 1));
  const end = band + 2 * bandLength;
  let word = connectedBitsOf(column);
  let at = band;
  do {
    const low = bitsAbove(v128.load(at), v128.load(at, 16), unconnected);
    const connected = low | (bitsAbove(v128.load(at, 32), v128.load(at, 48), unconnected) << 16);
    crossing = addCrossing(crossing, connected ^ load<u32>(word), (at - band) / 2, column);
    store<u32>(word, connected);
    word += 4;
    at += 2 * WORD;
  } while (at < end);
  return crossing;
}

/** Reads the start of every winner's band, so that the cache misses overlap. The processor fetches what follows. */
function prefetchBands(winnerCount: usize): void {
  let read: u32 = 0;
  for (let i: usize = 0; i < winnerCount; i++) {
    const column: usize = load<u32>(activeColumns + 4 * i);
    read ^=
      load<u32>(bandOf(column)) ^
      load<u32>(connectedBitsOf(column)) ^
      load<u32>(connectedBitsOf(column + 1) - 4);
  }
  // Stored only so that the compiler keeps the reads.
  store<u32>(crossings, read);
}

export function adaptSynapses(activeCount: usize, winnerCount: usize): void {
  setActiveChanges(activeCount, increment);
  const debtFits = decrement > 0 && 8 * decrement + fullPermanence <= i16.MAX_VALUE;
  const vectorsEnd = debtFits && bandLength == paddedInputs ? listActiveVectors(activeCount) : activeVectors;
  const isSparse =
    vectorsEnd > activeVectors && (vectorsEnd - activeVectors) / ENTRY < (paddedInputs / 32) * 3;
  prefetchBands(winnerCount);
  let end = crossings;
  for (let i: usize = 0; i < winnerCount; i++) {
    const column: usize = load<u32>(activeColumns + 4 * i);
    // The synapses that made the overlap stay connected, so only a winner that needed its boost can fall short.
    const mayFallShort = load<i32>(overlaps + 4 * column) < stimulusThreshold;
    if (isSparse && !mayFallShort) end = adjustOnDebt(column, vectorsEnd, end);
    else {
      payDebt(column);
      end = adjustBand(
        column,
        changes + 2 * bandStartOf(column),
        2 * WORD,
        mayFallShort ? 0 : trimThreshold,
        end,
      );
    }
    if (!mayFallShort && (i + 1) % CROSSING_COLUMNS != 0) continue;
    flipCrossings(end);
    end = crossings;
    if (mayFallShort) raiseToThreshold(column);
  }
  flipCrossings(end);
  setActiveChanges(activeCount, -decrement);
}
