// Synapses. A segment keeps them in blocks of 32 slots, one block per word of its masks, added as needed.
//
//   block   | permanence, 32 x u16 | rank, 32 x u16 | presynaptic cell, 32 x u32 | position, 32 x u32 |
//
// A free slot has permanence 0. The rank counts the segment's older synapses. A synapse's id is the number of its
// bit in the mask arrays. Each cell lists the ids of its outgoing synapses; `position` is the place in that list.

import { claim, get, release, resize, set } from './heap.as';
import { LIST_BYTES, List } from './list.as';
import { activeMasks, connectedMasks, freeSegment, maskShift, segmentAt, usedMasks } from './segments.as';
import { FULL_PERMANENCE, settings } from './settings.as';

const RANKS: usize = 64;
const CELLS: usize = 128;
const POSITIONS: usize = 256;
export const BLOCK_BYTES: usize = 384;

export let synapseCount: u32 = 0;
let outgoingLists: usize = 0;

export function initializeSynapses(cellCount: u32): void {
  outgoingLists = claim(cellCount * LIST_BYTES);
}

// @inline
export function outgoingOf(cell: u32): List {
  return changetype<List>(outgoingLists + cell * LIST_BYTES);
}

// @inline
export function permanenceAt(block: usize, slot: u32): u32 {
  return load<u16>(block + (slot << 1));
}

// @inline
export function rankAt(block: usize, slot: u32): u32 {
  return load<u16>(block + (slot << 1), RANKS);
}

// @inline
export function presynapticCellAt(block: usize, slot: u32): u32 {
  return load<u32>(block + (slot << 2), CELLS);
}

/** The block that belongs to a word of the mask arrays. */
// @inline
function blockOf(word: u32): usize {
  return segmentAt(word >> maskShift).blocks + (word & ((1 << maskShift) - 1)) * BLOCK_BYTES;
}

/** Adds a synapse from each of the cells, in their order. The segment must stay within its limit. */
export function addSynapses(id: u32, cells: usize, count: u32, permanence: u32): void {
  const segment = segmentAt(id);
  const older: u32 = segment.synapseCount;
  while ((<u32>segment.blockCount) << 5 < older + count) doubleBlocks(id);
  let added: u32 = 0;
  for (let word = id << maskShift, block = segment.blocks; added < count; word++, block += BLOCK_BYTES) {
    const wasFree = ~get(usedMasks, word);
    let free = wasFree;
    for (; free && added < count; free &= free - 1, added++) {
      const slot = ctz(free);
      const cell = get(cells, added);
      store<u16>(block + (slot << 1), permanence);
      store<u16>(block + (slot << 1), older + added, RANKS);
      store<u32>(block + (slot << 2), cell, CELLS);
      store<u32>(block + (slot << 2), outgoingOf(cell).push((word << 5) | slot), POSITIONS);
    }
    set(usedMasks, word, ~free);
    if (permanence >= settings().connectedPermanence) {
      set(connectedMasks, word, get(connectedMasks, word) | (wasFree ^ free));
    }
  }
  segment.synapseCount = <u16>(older + count);
  synapseCount += count;
}

function doubleBlocks(id: u32): void {
  const segment = segmentAt(id);
  const bytes = segment.blockCount * BLOCK_BYTES;
  const newBytes = max(BLOCK_BYTES, 2 * bytes);
  segment.blocks = resize(segment.blocks, bytes, newBytes);
  segment.blockCount = <u16>(newBytes / BLOCK_BYTES);
  for (let block = segment.blocks + bytes; block < segment.blocks + newBytes; block += BLOCK_BYTES) {
    for (let at: usize = 0; at < RANKS; at += 16) v128.store(block + at, i16x8.splat(0));
  }
}

/** Takes a synapse out of its presynaptic cell's list. */
// @inline
function unlist(block: usize, slot: u32): void {
  const position = load<u32>(block + (slot << 2), POSITIONS);
  const moved = outgoingOf(presynapticCellAt(block, slot)).removeAt(position);
  store<u32>(blockOf(moved >> 5) + ((moved & 31) << 2), position, POSITIONS);
}

// @inline
function clearBits(word: u32, bits: u32): void {
  set(usedMasks, word, get(usedMasks, word) & ~bits);
  set(connectedMasks, word, get(connectedMasks, word) & ~bits);
  set(activeMasks, word, get(activeMasks, word) & ~bits);
}

// @inline
function lowerRanksAbove(ranks: usize, rank: v128): void {
  const eight = v128.load(ranks);
  v128.store(ranks, i16x8.add(eight, i16x8.gt_s(eight, rank)));
}

export function destroySynapse(word: u32, slot: u32): void {
  const segment = segmentAt(word >> maskShift);
  const block = blockOf(word);
  unlist(block, slot);
  clearBits(word, 1 << slot);
  store<u16>(block + (slot << 1), 0);
  const rank = i16x8.splat(<i16>rankAt(block, slot));
  const end = segment.blocks + segment.blockCount * BLOCK_BYTES;
  for (let ranks = segment.blocks + RANKS; ranks < end; ranks += BLOCK_BYTES) {
    lowerRanksAbove(ranks, rank);
    lowerRanksAbove(ranks + 16, rank);
    lowerRanksAbove(ranks + 32, rank);
    lowerRanksAbove(ranks + 48, rank);
  }
  segment.synapseCount--;
  synapseCount--;
}

export function destroySegment(id: u32): void {
  const segment = segmentAt(id);
  for (let i: u32 = 0; i < segment.blockCount; i++) {
    const word = (id << maskShift) + i;
    const block = segment.blocks + i * BLOCK_BYTES;
    for (let used = get(usedMasks, word); used; used &= used - 1) unlist(block, ctz(used));
    clearBits(word, ~0);
  }
  release(segment.blocks, segment.blockCount * BLOCK_BYTES);
  synapseCount -= segment.synapseCount;
  segment.synapseCount = 0;
  segment.blockCount = 0;
  freeSegment(id);
}

/** Changes eight permanences, of which the lowest bits of `active` say which belong to active synapses. */
// @inline
function adaptEight(at: usize, active: u32, gain: v128, activeLoss: v128, inactiveLoss: v128): v128 {
  const laneBits = i16x8(1, 2, 4, 8, 16, 32, 64, 128);
  const isActive = i16x8.eq(v128.and(i16x8.splat(<i16>active), laneBits), laneBits);
  const raised = i16x8.add_sat_u(v128.load(at), v128.and(gain, isActive));
  const capped = i16x8.min_u(raised, i16x8.splat(<i16>FULL_PERMANENCE));
  const adapted = i16x8.sub_sat_u(capped, v128.bitselect(activeLoss, inactiveLoss, isActive));
  v128.store(at, adapted);
  return adapted;
}

/** One bit for each of sixteen permanences that has reached the threshold. */
// @inline
function reaching(low: v128, high: v128, threshold: v128): u32 {
  return i8x16.bitmask(i8x16.narrow_i16x8_s(i16x8.ge_u(low, threshold), i16x8.ge_u(high, threshold)));
}

/** Changes all of a segment's permanences, and destroys the synapses that fall to 0. */
export function adaptSegment(id: u32, activeGain: u32, activeLoss: u32, inactiveLoss: u32): void {
  const gain = i16x8.splat(<i16>activeGain);
  const loss = i16x8.splat(<i16>activeLoss);
  const decay = i16x8.splat(<i16>inactiveLoss);
  const threshold = i16x8.splat(<i16>settings().connectedPermanence);
  const segment = segmentAt(id);
  const end = segment.blocks + segment.blockCount * BLOCK_BYTES;
  for (let word = id << maskShift, block = segment.blocks; block < end; word++, block += BLOCK_BYTES) {
    const active = get(activeMasks, word);
    let connected: u32 = 0;
    let alive: u32 = 0;
    for (let slot: u32 = 0; slot < 32; slot += 16) {
      const low = adaptEight(block + 2 * slot, active >> slot, gain, loss, decay);
      const high = adaptEight(block + 2 * slot + 16, active >> (slot + 8), gain, loss, decay);
      connected |= reaching(low, high, threshold) << slot;
      alive |= reaching(low, high, i16x8.splat(1)) << slot;
    }
    set(connectedMasks, word, connected);
    for (let dead = get(usedMasks, word) & ~alive; dead; dead &= dead - 1) destroySynapse(word, ctz(dead));
  }
}

/** For restoring: replaces the permanences of a segment whose slots were filled in order. */
export function setPermanences(id: u32, permanences: usize): void {
  const segment = segmentAt(id);
  for (let i: u32 = 0; i < segment.synapseCount; i++) {
    store<u16>(segment.blocks + (i >> 5) * BLOCK_BYTES + ((i & 31) << 1), load<u16>(permanences + (i << 1)));
  }
  adaptSegment(id, 0, 0, 0);
}
