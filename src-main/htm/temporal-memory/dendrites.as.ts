// Which segments match, and which are active, given the active cells.

import { get, resize } from './heap.as';
import { activeMasks, connectedMasks, idLimit, maskShift } from './segments.as';
import { settings } from './settings.as';
import { outgoingOf } from './synapses.as';

/** A segment with at least `minThreshold` active synapses. */
@unmanaged
export class Match {
  id: u32;
  activeSynapses: u32;
  /** Whether `activationThreshold` of them are connected. */
  isActive: bool;
  /** The column's next active segment. */
  next: Match | null;
}

const MATCH_BYTES: usize = 16;

export let matchCount: u32 = 0;
let matches: usize = 0;
let matchCapacity: u32 = 0;

// @inline
export function matchAt(index: u32): Match {
  return changetype<Match>(matches + index * MATCH_BYTES);
}

// @inline
function activateSynapse(masks: usize, synapse: u32): void {
  const word = masks + ((synapse >> 5) << 2);
  store<u32>(word, load<u32>(word) | (1 << synapse));
}

function activateSynapses(cells: usize, count: u32): void {
  const masks = activeMasks;
  memory.fill(masks, 0, idLimit << (maskShift + 2));
  for (let i: u32 = 0; i < count; i++) {
    const outgoing = outgoingOf(get(cells, i));
    const end = outgoing.items + (outgoing.count << 2);
    for (let at = outgoing.items; at < end; at += 4) activateSynapse(masks, load<u32>(at));
  }
}

// @inline
function addMatch(id: u32, activeSynapses: u32, connectedSynapses: u32): void {
  if (matchCount == matchCapacity) {
    matchCapacity = max<u32>(256, 2 * matchCount);
    matches = resize(matches, matchCount * MATCH_BYTES, matchCapacity * MATCH_BYTES);
  }
  const match = matchAt(matchCount++);
  match.id = id;
  match.activeSynapses = activeSynapses;
  match.isActive = connectedSynapses >= settings().activationThreshold;
}

/** For masks of one word, four segments at a time. */
function findNarrowMatches(): void {
  const masks = activeMasks;
  const below = i32x4.splat(settings().minThreshold - 1);
  for (let first: u32 = 0, limit = idLimit; first < limit; first += 4) {
    const byteCounts = i8x16.popcnt(v128.load(masks + (first << 2)));
    const counts = i32x4.extadd_pairwise_i16x8_s(i16x8.extadd_pairwise_i8x16_u(byteCounts));
    for (let lanes = i32x4.bitmask(i32x4.gt_s(counts, below)); lanes; lanes &= lanes - 1) {
      const id = first + ctz(lanes);
      addMatch(id, popcnt(get(masks, id)), popcnt(get(masks, id) & get(connectedMasks, id)));
    }
  }
}

function findWideMatches(): void {
  const masks = activeMasks;
  const bytes: usize = 4 << maskShift;
  const threshold = settings().minThreshold;
  for (let id: u32 = 1, start = bytes, limit = idLimit; id < limit; id++, start += bytes) {
    let active: u32 = 0;
    for (let at = start; at < start + bytes; at += 8) active += <u32>popcnt(load<u64>(masks + at));
    if (active < threshold) continue;
    let connected: u32 = 0;
    for (let at = start; at < start + bytes; at += 8) {
      connected += <u32>popcnt(load<u64>(masks + at) & load<u64>(connectedMasks + at));
    }
    addMatch(id, active, connected);
  }
}

export function activateDendrites(cells: usize, count: u32): void {
  matchCount = 0;
  activateSynapses(cells, count);
  if (maskShift) findWideMatches();
  else findNarrowMatches();
}
