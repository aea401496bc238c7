// Segments, and who owns them. Their synapses are in synapses.as.ts.
//
// A segment's id indexes four arrays. A mask has one bit per synapse slot, in 1, 4, 8, 16... words of 32 bits.
//
//   table            | Segment 0 | Segment 1 | ...     id 0 is no segment
//   usedMasks        | mask 0    | mask 1    | ...     the slot holds a synapse
//   connectedMasks   | mask 0    | mask 1    | ...     its permanence has reached the threshold, if it is used
//   activeMasks      | mask 0    | mask 1    | ...     its presynaptic cell is active

import { claim, claimTable, get, release, set } from '../../heap.as';
import { List, append, dropLast, listAt } from './list.as';
import * as settings from './settings.as';

const SEGMENT_BITS = 5;
const FIRST_CAPACITY: u32 = 512;
const LEAST_LIST_BYTES: usize = 16;

@unmanaged
export class Segment {
  cell: u32;
  column: u32;
  /** Higher than that of every older segment on the cell. */
  birth: u32;
  /** The learning step on which it was created or last active. */
  lastUsed: u32;
  /** Of a destroyed segment. */
  nextFreeId: u32;
  blocks: usize;
  /** How many blocks are in use. There is room for the next power of two. */
  blockCount: u16;
  /** 0 once it is destroyed. */
  synapseCount: u16;
}

export let usedMasks: usize = 0;
export let connectedMasks: usize = 0;
export let activeMasks: usize = 0;
/** A mask has 2 to this power words. */
export let maskShift: u32 = 0;
/** Every id in use is below this. */
export let idLimit: u32 = 1;
let idCapacity: u32 = 0;
export let segmentCount: u32 = 0;

let table: usize = 0;
let cellLists: usize = 0;
let firstFreeId: u32 = 0;

export function initializeSegments(cellCount: u32): void {
  if (settings.maxSynapsesPerSegment > 32) maskShift = 2;
  while ((<u32>32) << maskShift < settings.maxSynapsesPerSegment) maskShift++;
  cellLists = claimTable(cellCount << 2);
}

// @inline
export function segmentAt(id: u32): Segment {
  return changetype<Segment>(table + (id << SEGMENT_BITS));
}

// @inline
export function hasNoSegments(cell: u32): bool {
  return !get(cellLists, cell);
}

/** The ids of a cell's segments, oldest first. */
// @inline
export function segmentsOn(cell: u32): List {
  return listAt(cellLists, cell);
}

/** Gives an array with 2^`shift` bytes per id room for more ids. The new part is zero. */
function enlarged(array: usize, shift: u32, capacity: u32): usize {
  if (clz(capacity) < shift) unreachable();
  const larger = claim(capacity << shift);
  memory.copy(larger, array, idCapacity << shift);
  release(array, idCapacity << shift);
  return larger;
}

/** Makes room ahead of time, so that nothing moves in the middle of a step. */
export function reserveSegments(more: u32): void {
  if (segmentCount + more < idCapacity) return;
  let capacity = max(FIRST_CAPACITY, idCapacity);
  while (capacity <= segmentCount + more) capacity *= 4;
  table = enlarged(table, SEGMENT_BITS, capacity);
  usedMasks = enlarged(usedMasks, maskShift + 2, capacity);
  connectedMasks = enlarged(connectedMasks, maskShift + 2, capacity);
  activeMasks = enlarged(activeMasks, maskShift + 2, capacity);
  idCapacity = capacity;
}

/** The oldest wins a tie. */
export function leastRecentlyUsedOn(cell: u32): u32 {
  const siblings = segmentsOn(cell);
  let least = get(siblings.items, 0);
  for (let i: u32 = 1; i < siblings.count; i++) {
    const id = get(siblings.items, i);
    if (segmentAt(id).lastUsed < segmentAt(least).lastUsed) least = id;
  }
  return least;
}

export function createSegment(cell: u32, step: u32): u32 {
  let id = firstFreeId;
  if (id) firstFreeId = segmentAt(id).nextFreeId;
  else id = idLimit++;
  const siblings = segmentsOn(cell);
  const segment = segmentAt(id);
  segment.cell = cell;
  segment.column = cell / settings.cellsPerColumn;
  segment.birth = siblings.count ? segmentAt(get(siblings.items, siblings.count - 1)).birth + 1 : 0;
  segment.lastUsed = step;
  append(cellLists, cell, id, LEAST_LIST_BYTES);
  segmentCount++;
  return id;
}

/** The segment must have no synapses left. */
export function freeSegment(id: u32): void {
  const segment = segmentAt(id);
  const siblings = segmentsOn(segment.cell);
  let index: u32 = 0;
  while (get(siblings.items, index) != id) index++;
  for (; index + 1 < siblings.count; index++) set(siblings.items, index, get(siblings.items, index + 1));
  dropLast(cellLists, segment.cell, LEAST_LIST_BYTES);
  segment.nextFreeId = firstFreeId;
  firstFreeId = id;
  segmentCount--;
}
