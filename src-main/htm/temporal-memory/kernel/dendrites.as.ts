// Which segments match, and which are active, given the active cells.

import { claim, get, keepReads, resize, set } from '../../heap.as';
import { List } from './list.as';
import { activeMasks, connectedMasks, idLimit, maskShift } from './segments.as';
import * as settings from './settings.as';
import { outgoingOf } from './synapses.as';

/** A segment with at least `minThreshold` active synapses. */
@unmanaged
export class Match {
  id: u32;
  activeSynapses: u32;
  /** Whether `activationThreshold` of them are connected. */
  isActive: bool;
  /** The column's next segment that is to grow. */
  next: Match | null;
}

const MATCH_BYTES: usize = 16;
const BATCH_BYTES: usize = 2048;
/** With a list's header, two cache lines. */
const CHUNK_BYTES: usize = 120;
const NO_CELL: u32 = ~0;

export let matchCount: u32 = 0;
let matches: usize = 0;
export let matchCapacity: u32 = 0;
/** The cells that the active masks stand for. */
let shownCells: usize = 0;
let shownCount: u32 = 0;
/** The lists of outgoing synapses whose bits are about to be flipped. */
let pending: usize = 0;
let batch: usize = 0;

export function initializeDendrites(cellCount: u32): void {
  shownCells = claim((cellCount + 1) << 2);
  pending = claim((cellCount + 1) << 2);
  batch = claim(BATCH_BYTES + CHUNK_BYTES);
}

// @inline
export function matchAt(index: u32): Match {
  return changetype<Match>(matches + index * MATCH_BYTES);
}

// @inline
function flipSynapse(masks: usize, synapse: u32): void {
  const word = masks + ((synapse >> 5) << 2);
  store<u32>(word, load<u32>(word) ^ (1 << synapse));
}

function flipBatch(end: usize): void {
  const masks = activeMasks;
  let at = batch;
  for (; at + 16 <= end; at += 16) {
    flipSynapse(masks, load<u32>(at));
    flipSynapse(masks, load<u32>(at, 4));
    flipSynapse(masks, load<u32>(at, 8));
    flipSynapse(masks, load<u32>(at, 12));
  }
  for (; at < end; at += 4) flipSynapse(masks, load<u32>(at));
}

// @inline
function copyLine(target: usize, source: usize): void {
  v128.store(target, v128.load(source));
  v128.store(target, v128.load(source, 16), 16);
  v128.store(target, v128.load(source, 32), 32);
  v128.store(target, v128.load(source, 48), 48);
}

/** Most lists are short, and a loop over each would mispredict its end. So they are joined, in whole chunks. */
function flipPending(count: u32): void {
  let filled = batch;
  for (let i: u32 = 0; i < count; i++) {
    const outgoing = changetype<List>(get(pending, i));
    const end = outgoing.items + (outgoing.count << 2);
    for (let at = outgoing.items; at < end; at += CHUNK_BYTES) {
      copyLine(filled, at);
      copyLine(filled + 56, at + 56);
      filled += min(CHUNK_BYTES, end - at);
      if (filled < batch + BATCH_BYTES) continue;
      flipBatch(filled);
      filled = batch;
    }
  }
  flipBatch(filled);
}

/** Starts from blank masks. Listing first skips the many cells without synapses. */
function activateAll(cells: usize, count: u32): void {
  let lists: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const outgoing = outgoingOf(get(cells, i));
    set(pending, lists, changetype<u32>(outgoing));
    lists += <u32>(changetype<u32>(outgoing) != 0);
  }
  let read: u32 = 0;
  for (let i: u32 = 0; i < lists; i++) read ^= load<u32>(get(pending, i)) ^ load<u32>(get(pending, i), 64);
  keepReads(read);
  memory.fill(activeMasks, 0, idLimit << (maskShift + 2));
  flipPending(lists);
}

/** Flips the synapses of the cells that came or went, unless starting afresh is less work. */
function activateChanges(cells: usize, count: u32): void {
  let lists: u32 = 0;
  let saving = 0;
  for (let i: u32 = 0, j: u32 = 0; i < count || j < shownCount;) {
    const now = select<u32>(get(cells, i), NO_CELL, i < count);
    const before = select<u32>(get(shownCells, j), NO_CELL, j < shownCount);
    const outgoing = outgoingOf(min(now, before));
    set(pending, lists, changetype<u32>(outgoing));
    lists += (<u32>(now != before)) & (<u32>(changetype<u32>(outgoing) != 0));
    saving += <i32>outgoing.count * (<i32>(now == before) - <i32>(before < now));
    i += <u32>(now <= before);
    j += <u32>(before <= now);
  }
  if (saving > 0) flipPending(lists);
  else activateAll(cells, count);
}

/** The active bits of a segment's mask that are also in another array's mask. */
// @inline
function countShared(id: u32, masks: usize): u32 {
  const start = <usize>(id << (maskShift + 2));
  if (!maskShift) return popcnt(load<u32>(activeMasks + start) & load<u32>(masks + start));
  let count = countSharedInFour(activeMasks + start, masks + start);
  for (let at = start + 16; at < start + (4 << maskShift); at += 16)
    count += countSharedInFour(activeMasks + at, masks + at);
  return count;
}

// @inline
function countSharedInFour(words: usize, others: usize): u32 {
  return <u32>(
    (popcnt(load<u64>(words) & load<u64>(others)) + popcnt(load<u64>(words, 8) & load<u64>(others, 8)))
  );
}

/** One bit for each of four one-word masks that has more bits than `below`. */
// @inline
function exceeding(masks: v128, below: v128): u32 {
  const counts = i32x4.extadd_pairwise_i16x8_s(i16x8.extadd_pairwise_i8x16_u(i8x16.popcnt(masks)));
  return i32x4.bitmask(i32x4.gt_s(counts, below));
}

// @inline
function unionOfLine(at: usize): v128 {
  return v128.or(v128.or(v128.load(at), v128.load(at, 16)), v128.or(v128.load(at, 32), v128.load(at, 48)));
}

/** One bit for each of the 32 segments from `first` that matches. If a union of masks falls short, all of them do. */
// @inline
function findMatching(first: u32): u32 {
  const threshold = settings.minThreshold;
  let at = activeMasks + (first << (maskShift + 2));
  let matching: u32 = 0;
  if (maskShift == 0) {
    const below = i32x4.splat(threshold - 1);
    if (!exceeding(v128.or(unionOfLine(at), unionOfLine(at + 64)), below)) return 0;
    for (let i = 0; i < 32; i += 4, at += 16) matching |= exceeding(v128.load(at), below) << i;
  } else if (maskShift == 2) {
    // From the last segment down, each shifts in the sign of what it has to spare.
    for (let last = at + 31 * 16; last > at; last -= 64) {
      matching = (matching << 1) | ((threshold - 1 - countSharedInFour(last, last)) >> 31);
      matching = (matching << 1) | ((threshold - 1 - countSharedInFour(last - 16, last - 16)) >> 31);
      matching = (matching << 1) | ((threshold - 1 - countSharedInFour(last - 32, last - 32)) >> 31);
      matching = (matching << 1) | ((threshold - 1 - countSharedInFour(last - 48, last - 48)) >> 31);
    }
  } else {
    for (let i = 0; i < 32; i++) matching |= (<u32>(countShared(first + i, activeMasks) >= threshold)) << i;
  }
  return matching;
}

function listMatches(): void {
  let count: u32 = 0;
  for (let first: u32 = 0; first < idLimit; first += 32) {
    let matching = findMatching(first);
    if (matching && count + 32 > matchCapacity) {
      const capacity = max<u32>(256, matchCapacity * 2);
      matches = resize(matches, matchCapacity * MATCH_BYTES, capacity * MATCH_BYTES);
      matchCapacity = capacity;
    }
    for (; matching; matching &= matching - 1) matchAt(count++).id = first + ctz(matching);
  }
  const threshold = settings.activationThreshold;
  for (let i: u32 = 0; i < count; i++) {
    const match = matchAt(i);
    const id = match.id;
    match.activeSynapses = countShared(id, activeMasks);
    match.isActive = countShared(id, connectedMasks) >= threshold;
  }
  matchCount = count;
}

/** `similar` is a hint that many of the cells were also active on the last call. It changes only the speed. */
export function activateDendrites(cells: usize, count: u32, similar: bool): void {
  if (similar) activateChanges(cells, count);
  else activateAll(cells, count);
  memory.copy(shownCells, cells, count << 2);
  shownCount = count;
  listMatches();
}
