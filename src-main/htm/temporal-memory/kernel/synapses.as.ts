// Synapses. A segment keeps them in blocks of 32 slots, one block per word of its masks, added as needed.
//
//   block   | permanence, 32 x u16 | rank, 32 x u16 | link, 32 x u32 |
//   link    | position, as many low bits as fit | presynaptic cell |
//
// A free slot has permanence 0. The rank counts the segment's older synapses. A synapse's id is the number of its
// bit in the mask arrays. Each cell lists the ids of its outgoing synapses; `position` is the place in that list.

import { claim, claimTable, get, release, resize, set } from '../../heap.as';
import { List, append, dropLast, listAt } from './list.as';
import { activeMasks, connectedMasks, freeSegment, maskShift, segmentAt, usedMasks } from './segments.as';
import * as settings from './settings.as';

const RANKS: usize = 64;
const LINKS: usize = 128;
export const BLOCK_BYTES: usize = 256;
const LEAST_LIST_BYTES: usize = 128;

export let synapseCount: u32 = 0;
let outgoingLists: usize = 0;
let cellBits: u32 = 0;
/** Per byte of a mask, the eight 16-bit lanes that it selects. */
let laneMasks: usize = 0;

export function initializeSynapses(cellCount: u32): void {
  outgoingLists = claimTable(cellCount << 2);
  cellBits = max<u32>(1, 32 - clz(cellCount - 1));
  laneMasks = claim(256 * 16);
  const laneBits = i16x8(1, 2, 4, 8, 16, 32, 64, 128);
  for (let byte = 0; byte < 256; byte++) {
    v128.store(laneMasks + byte * 16, i16x8.eq(v128.and(i16x8.splat(<i16>byte), laneBits), laneBits));
  }
}

// @inline
export function outgoingOf(cell: u32): List {
  return listAt(outgoingLists, cell);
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
  return load<u32>(block + (slot << 2), LINKS) & ((1 << cellBits) - 1);
}

/** The block that belongs to a word of the mask arrays. */
// @inline
function blockOf(word: u32): usize {
  return segmentAt(word >> maskShift).blocks + (word & ((1 << maskShift) - 1)) * BLOCK_BYTES;
}

/** Adds a synapse from each of the cells, which are active, in their order. The segment must stay within its limit. */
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
      const position = append(outgoingLists, cell, (word << 5) | slot, LEAST_LIST_BYTES);
      store<u32>(block + (slot << 2), (position << cellBits) | cell, LINKS);
    }
    set(usedMasks, word, ~free);
    set(activeMasks, word, get(activeMasks, word) | (wasFree ^ free));
    if (permanence >= settings.connectedPermanence) {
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

/** Takes a synapse out of its presynaptic cell's list, and moves the list's last synapse into the gap. */
function unlist(word: u32, block: usize, slot: u32): void {
  const link = load<u32>(block + (slot << 2), LINKS);
  const cell = presynapticCellAt(block, slot);
  const list = outgoingOf(cell);
  let position = link >> cellBits;
  while (get(list.items, position) != ((word << 5) | slot)) position += 1 << (32 - cellBits);
  const moved = get(list.items, list.count - 1);
  set(list.items, position, moved);
  store<u32>(blockOf(moved >> 5) + ((moved & 31) << 2), link, LINKS);
  dropLast(outgoingLists, cell, LEAST_LIST_BYTES);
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
  unlist(word, block, slot);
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
    for (let used = get(usedMasks, word); used; used &= used - 1) unlist(word, block, ctz(used));
    clearBits(word, ~0);
  }
  release(segment.blocks, segment.blockCount * BLOCK_BYTES);
  synapseCount -= segment.synapseCount;
  segment.synapseCount = 0;
  segment.blockCount = 0;
  freeSegment(id);
}

/** Changes eight permanences, of which the lowest byte of `active` says which belong to active synapses. */
// @inline
function adaptEight(at: usize, active: u32, full: v128, gain: v128, decay: v128, extraLoss: v128): v128 {
  const isActive = v128.load(laneMasks + ((active & 255) << 4));
  const raised = i16x8.min_u(i16x8.add_sat_u(v128.load(at), v128.and(gain, isActive)), full);
  const adapted = i16x8.sub_sat_u(raised, i16x8.add(decay, v128.and(extraLoss, isActive)));
  v128.store(at, adapted);
  return adapted;
}

/** One bit for each of sixteen lanes that is 0. */
// @inline
function zeros(low: v128, high: v128): u32 {
  return i8x16.bitmask(i8x16.narrow_i16x8_s(i16x8.eq(low, i16x8.splat(0)), i16x8.eq(high, i16x8.splat(0))));
}

/** Changes all of a segment's permanences, and destroys the synapses that fall to 0. */
export function adaptSegment(id: u32, activeGain: u32, activeLoss: u32, inactiveLoss: u32): void {
  const full = i16x8.splat(<i16>settings.fullPermanence);
  const gain = i16x8.splat(<i16>activeGain);
  const decay = i16x8.splat(<i16>inactiveLoss);
  const extraLoss = i16x8.splat(<i16>(activeLoss - inactiveLoss));
  const threshold = i16x8.splat(<i16>settings.connectedPermanence);
  const segment = segmentAt(id);
  const end = segment.blocks + segment.blockCount * BLOCK_BYTES;
  let anyDead: u32 = 0;
  let word = id << maskShift;
  let block = segment.blocks;
  // V8 keeps vectors that were made before a loop in registers only if the loop runs at least once.
  do {
    const active = get(activeMasks, word);
    const first = adaptEight(block, active, full, gain, decay, extraLoss);
    const second = adaptEight(block + 16, active >> 8, full, gain, decay, extraLoss);
    const third = adaptEight(block + 32, active >> 16, full, gain, decay, extraLoss);
    const fourth = adaptEight(block + 48, active >> 24, full, gain, decay, extraLoss);
    const low = zeros(i16x8.sub_sat_u(threshold, first), i16x8.sub_sat_u(threshold, second));
    const high = zeros(i16x8.sub_sat_u(threshold, third), i16x8.sub_sat_u(threshold, fourth));
    set(connectedMasks, word, low | (high << 16));
    anyDead |= get(usedMasks, word) & (zeros(first, second) | (zeros(third, fourth) << 16));
    word++;
    block += BLOCK_BYTES;
  } while (block < end);
  if (anyDead) destroyDeadSynapses(id);
}

function destroyDeadSynapses(id: u32): void {
  for (let word = id << maskShift, end = word + segmentAt(id).blockCount; word < end; word++) {
    const block = blockOf(word);
    const low = zeros(v128.load(block), v128.load(block, 16));
    const high = zeros(v128.load(block, 32), v128.load(block, 48));
    for (let dead = get(usedMasks, word) & (low | (high << 16)); dead; dead &= dead - 1) {
      destroySynapse(word, ctz(dead));
    }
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
