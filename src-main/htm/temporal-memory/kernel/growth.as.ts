// Growing synapses towards the previous step's winner cells.

import { claim, get, set } from '../../heap.as';
import { randomBelow } from '../../random.as';
import { activeMasks, maskShift, segmentAt, usedMasks } from './segments.as';
import * as settings from './settings.as';
import {
  BLOCK_BYTES,
  addSynapses,
  destroySynapse,
  permanenceAt,
  presynapticCellAt,
  rankAt,
} from './synapses.as';

const NO_KEY: u32 = ~0;
const LAST_MARK: u32 = 255;

export let previousWinnerCount: u32 = 0;
let previousWinners: usize = 0;
/** A byte per cell: 0 unless it is a previous winner, and `mark` if the growing segment already listens to it. */
let marks: usize = 0;
let mark: u32 = LAST_MARK;
let chosen: usize = 0;
/** Per block of the growing segment: the slots whose synapses come from previous winners. */
let spared: usize = 0;
/** The synapses that may be evicted: permanence and rank in one key, and the synapse's id by rank. */
let evictionKeys: usize = 0;
let synapsesByRank: usize = 0;

export function initializeGrowth(cellCount: u32): void {
  previousWinners = claim(cellCount << 2);
  marks = claim(cellCount);
  chosen = claim(128 << maskShift);
  spared = claim(4 << maskShift);
  evictionKeys = claim((128 << maskShift) + 16);
  synapsesByRank = claim(128 << maskShift);
}

// @inline
function markPreviousWinners(value: u32): void {
  for (let i: u32 = 0, count = previousWinnerCount; i < count; i++)
    store<u8>(marks + get(previousWinners, i), value);
}

export function setPreviousWinners(cells: usize, count: u32): void {
  markPreviousWinners(0);
  memory.copy(previousWinners, cells, count << 2);
  previousWinnerCount = count;
  mark = LAST_MARK;
}

/** Marks the previous winners that the segment listens to, and counts them. Winners were active cells. */
// @inline
function markKnownWinners(id: u32): u32 {
  if (mark == LAST_MARK) markPreviousWinners((mark = 1));
  const current = ++mark;
  const segment = segmentAt(id);
  let count: u32 = 0;
  for (let i: u32 = 0; i < segment.blockCount; i++) {
    const block = segment.blocks + i * BLOCK_BYTES;
    let fromWinners: u32 = 0;
    for (let active = get(activeMasks, (id << maskShift) + i); active; active &= active - 1) {
      const slot = ctz(active);
      const at = marks + presynapticCellAt(block, slot);
      const isWinner = <u32>(load<u8>(at) != 0);
      store<u8>(at, current * isWinner);
      fromWinners |= isWinner << slot;
    }
    set(spared, i, fromWinners);
    count += popcnt(fromWinners);
  }
  return count;
}

/** Shuffles the previous winners, only as far as it takes to meet `count` that are not marked. */
// @inline
function chooseUnknownWinners(count: u32): void {
  const winners = previousWinners;
  for (let i: u32 = 0, found: u32 = 0; found < count; i++) {
    const other = i + randomBelow(previousWinnerCount - i);
    const cell = get(winners, other);
    set(winners, other, get(winners, i));
    set(winners, i, cell);
    set(chosen, found, cell);
    found += <u32>(<u32>load<u8>(marks + cell) != mark);
  }
}

/** The lowest of the eviction keys that is at least `floor`. Lower keys wrap around to the top. */
// @inline
function lowestKeyFrom(floor: u32, count: u32): u32 {
  let lowest = i32x4.splat(NO_KEY);
  for (let i: u32 = 0; i < count; i += 4) {
    lowest = i32x4.min_u(lowest, i32x4.sub(v128.load(evictionKeys + (i << 2)), i32x4.splat(floor)));
  }
  lowest = i32x4.min_u(lowest, v128.shuffle<u32>(lowest, lowest, 2, 3, 0, 1));
  lowest = i32x4.min_u(lowest, v128.shuffle<u32>(lowest, lowest, 1, 0, 3, 2));
  return floor + i32x4.extract_lane(lowest, 0);
}

/** Destroys the weakest synapses, oldest first on a tie, but none from a previous winner. */
function evictWeakest(id: u32, wanted: u32): void {
  const segment = segmentAt(id);
  let count: u32 = 0;
  for (let i: u32 = 0; i < segment.blockCount; i++) {
    const word = (id << maskShift) + i;
    const block = segment.blocks + i * BLOCK_BYTES;
    for (let slots = get(usedMasks, word) & ~get(spared, i); slots; slots &= slots - 1) {
      const slot = ctz(slots);
      set(evictionKeys, count++, (permanenceAt(block, slot) << 16) | rankAt(block, slot));
      set(synapsesByRank, rankAt(block, slot), (word << 5) | slot);
    }
  }
  v128.store(evictionKeys + (count << 2), i32x4.splat(NO_KEY));
  let key: u32 = 0;
  for (let left = min(wanted, count); left; left--) {
    key = lowestKeyFrom(key + 1, count);
    const synapse = get(synapsesByRank, key & 0xffff);
    destroySynapse(synapse >> 5, synapse & 31);
  }
}

/** Connects the segment to up to `wanted` more of the previous winners, chosen at random. */
export function growSynapses(id: u32, wanted: u32): void {
  const segment = segmentAt(id);
  const limit = settings.maxSynapsesPerSegment;
  let count = min(wanted, previousWinnerCount - markKnownWinners(id));
  if (segment.synapseCount + count > limit) {
    evictWeakest(id, segment.synapseCount + count - limit);
    count = min(count, limit - segment.synapseCount);
  }
  chooseUnknownWinners(count);
  addSynapses(id, chosen, count, settings.initialPermanence);
}
