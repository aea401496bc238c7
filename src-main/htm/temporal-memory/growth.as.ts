// Growing synapses towards the previous step's winner cells.

import { claim, get, set } from './heap.as';
import { randomBelow } from './random.as';
import { activeMasks, maskShift, segmentAt, usedMasks } from './segments.as';
import { settings } from './settings.as';
import {
  BLOCK_BYTES,
  addSynapses,
  destroySynapse,
  permanenceAt,
  presynapticCellAt,
  rankAt,
} from './synapses.as';

const NO_KEY: u32 = ~0;

export let previousWinnerCount: u32 = 0;
let previousWinners: usize = 0;
/** Per cell: 1 + its place among the previous winners, or 0. */
let winnerPlaces: usize = 0;
/** Per such place: whether the growing segment already has a synapse from that cell. */
let taken: usize = 0;
let candidates: usize = 0;
/** Per block of the growing segment: the slots whose synapses come from previous winners. */
let spared: usize = 0;
/** The synapses that may be evicted: permanence and rank in one key, and the synapse's id by rank. */
let evictionKeys: usize = 0;
let synapsesByRank: usize = 0;

export function initializeGrowth(cellCount: u32): void {
  previousWinners = claim(cellCount << 2);
  winnerPlaces = claim(cellCount << 2);
  taken = claim(cellCount + 1);
  candidates = claim(cellCount << 2);
  spared = claim(4 << maskShift);
  evictionKeys = claim((128 << maskShift) + 16);
  synapsesByRank = claim(128 << maskShift);
}

export function setPreviousWinners(cells: usize, count: u32): void {
  for (let i: u32 = 0; i < previousWinnerCount; i++) set(winnerPlaces, get(previousWinners, i), 0);
  for (let i: u32 = 0; i < count; i++) {
    set(previousWinners, i, get(cells, i));
    set(winnerPlaces, get(cells, i), i + 1);
  }
  previousWinnerCount = count;
}

/** Lists the previous winners that the segment does not listen to. Winners were active, so only active slots count. */
// @inline
function findCandidates(id: u32): u32 {
  const segment = segmentAt(id);
  for (let i: u32 = 0; i < segment.blockCount; i++) {
    const block = segment.blocks + i * BLOCK_BYTES;
    let fromWinners: u32 = 0;
    for (let active = get(activeMasks, (id << maskShift) + i); active; active &= active - 1) {
      const slot = ctz(active);
      const place = get(winnerPlaces, presynapticCellAt(block, slot));
      store<u8>(taken + place, 1);
      fromWinners |= (<u32>(place != 0)) << slot;
    }
    set(spared, i, fromWinners);
  }
  let count: u32 = 0;
  for (let i: u32 = 0, winners = previousWinnerCount; i < winners; i++) {
    set(candidates, count, get(previousWinners, i));
    count += 1 - <u32>load<u8>(taken + i, 1);
    store<u8>(taken + i, 0, 1);
  }
  return count;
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
  const limit = settings().maxSynapsesPerSegment;
  const candidateCount = findCandidates(id);
  let count = min(wanted, candidateCount);
  if (segment.synapseCount + count > limit) {
    evictWeakest(id, segment.synapseCount + count - limit);
    count = min(count, limit - segment.synapseCount);
  }
  for (let i: u32 = 0; i < count; i++) {
    const other = i + randomBelow(candidateCount - i);
    const chosen = get(candidates, other);
    set(candidates, other, get(candidates, i));
    set(candidates, i, chosen);
  }
  addSynapses(id, candidates, count, settings().initialPermanence);
}
