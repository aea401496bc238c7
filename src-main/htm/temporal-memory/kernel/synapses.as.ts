// Synapses. A segment keeps them in blocks of 32 slots, one block per word of its masks, added as needed.
//
//   block   | permanence, 32 x i16 | rank, 32 x u16 | link, 32 x u32 |
//   link    | position, as many low bits as fit | presynaptic cell |
//
// Permanences are shifted so that 1.0 is the highest i16, where addition stops by itself. A free slot's is meaningless,
// but kept above 0 most of the time. The rank counts the segment's older synapses. A synapse's id is the number of its
// bit in the mask arrays. Each cell lists the ids of its outgoing synapses; `position` is the place in that list.

import { claim, claimTable, get, release, resize, set } from '../../heap.as';
import { List, append, dropLast, listAt } from './list.as';
import { activeMasks, connectedMasks, freeSegment, maskShift, segmentAt, usedMasks } from './segments.as';
import * as settings from './settings.as';

const RANKS: usize = 64;
const LINKS: usize = 128;
export const BLOCK_BYTES: usize = 256;
const LEAST_LIST_BYTES: usize = 128;
const TABLE_BYTES: usize = 256 * 16;
const FULL = 0x7fff;

export let synapseCount: u32 = 0;
let outgoingLists: usize = 0;
let cellBits: u32 = 0;
/** The stored form of permanence 0. */
let zero: i32 = 0;

export function initializeSynapses(cellCount: u32): void {
  outgoingLists = claimTable(cellCount << 2);
  cellBits = max<u32>(1, 32 - clz(cellCount - 1));
  zero = FULL - settings.fullPermanence;
}

// @inline
export function outgoingOf(cell: u32): List {
  return listAt(outgoingLists, cell);
}

// @inline
export function permanenceAt(block: usize, slot: u32): u32 {
  return <i32>load<i16>(block + (slot << 1)) - zero;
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
  while ((<u32>segment.blockCount) << 5 < older + count) addBlock(id);
  const stored = zero + permanence;
  let added: u32 = 0;
  for (let word = id << maskShift, block = segment.blocks; added < count; word++, block += BLOCK_BYTES) {
    const wasFree = ~get(usedMasks, word);
    let free = wasFree;
    for (; free && added < count; free &= free - 1, added++) {
      const slot = ctz(free);
      const cell = get(cells, added);
      store<u16>(block + (slot << 1), stored);
      store<u16>(block + (slot << 1), older + added, RANKS);
      const position = append(outgoingLists, cell, (word << 5) | slot, LEAST_LIST_BYTES);
      store<u32>(block + (slot << 2), (position << cellBits) | cell, LINKS);
    }
    set(usedMasks, word, ~free);
    set(activeMasks, word, get(activeMasks, word) | (wasFree ^ free));
    const connected = permanence >= settings.connectedPermanence ? wasFree ^ free : 0;
    set(connectedMasks, word, (get(connectedMasks, word) & ~wasFree) | connected);
  }
  segment.synapseCount = <u16>(older + count);
  synapseCount += count;
}

/** The bytes that are allocated for so many blocks. */
// @inline
function roomFor(blocks: u32): usize {
  return blocks ? BLOCK_BYTES << (32 - clz(blocks - 1)) : 0;
}

function addBlock(id: u32): void {
  const segment = segmentAt(id);
  const bytes = segment.blockCount * BLOCK_BYTES;
  if (bytes == roomFor(segment.blockCount))
    segment.blocks = resize(segment.blocks, bytes, max(BLOCK_BYTES, 2 * bytes));
  segment.blockCount++;
  for (let at: usize = 0; at < RANKS; at += 16)
    v128.store(segment.blocks + bytes + at, i16x8.splat(<i16>FULL));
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
  store<i16>(block + (slot << 1), FULL);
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
  release(segment.blocks, roomFor(segment.blockCount));
  synapseCount -= segment.synapseCount;
  segment.synapseCount = 0;
  segment.blockCount = 0;
  freeSegment(id);
}

/**
 * A rule of learning, for `adaptSegments`: for each byte of an active mask, what its eight permanences gain. A change
 * that does not fit in an i16 leaves its rest to a second table.
 */
@unmanaged
export class Rule {
  changes: usize;
  rest: Rule | null;
}

export function newRule(ifActive: i32, ifInactive: i32): Rule {
  const active = max(-FULL, min(FULL, ifActive));
  const inactive = max(-FULL, min(FULL, ifInactive));
  const rule = changetype<Rule>(claim(offsetof<Rule>()));
  rule.changes = claim(TABLE_BYTES);
  const laneBits = i16x8(1, 2, 4, 8, 16, 32, 64, 128);
  for (let byte = 0; byte < 256; byte++) {
    const isActive = i16x8.eq(v128.and(i16x8.splat(<i16>byte), laneBits), laneBits);
    v128.store(
      rule.changes + byte * 16,
      v128.bitselect(i16x8.splat(<i16>active), i16x8.splat(<i16>inactive), isActive),
    );
  }
  if (active != ifActive || inactive != ifInactive)
    rule.rest = newRule(ifActive - active, ifInactive - inactive);
  return rule;
}

/** `active` is the byte of the active mask that belongs to these eight permanences. */
// @inline
function adapted(permanences: v128, changes: usize, active: u32): v128 {
  return i16x8.add_sat_s(permanences, v128.load(changes + (active << 4)));
}

/** One bit for each of sixteen permanences that is above the bar. */
// @inline
function above(low: v128, high: v128, bar: v128): u32 {
  return i8x16.bitmask(i8x16.narrow_i16x8_s(i16x8.gt_s(low, bar), i16x8.gt_s(high, bar)));
}

/** Changes the permanences of the listed segments. Synapses that fall to 0 are destroyed, and so are empty segments. */
export function adaptSegments(ids: usize, count: u32, rule: Rule): void {
  const end = ids + (count << 2);
  for (let next = ids; next < end; next += 4) {
    next = adaptUntilDeath(next, end, rule.changes);
    if (next < end) destroyDeadSynapses(load<u32>(next));
  }
  const rest = rule.rest;
  for (let at = ids; rest && at < end; at += 4)
    if (segmentAt(load<u32>(at)).synapseCount) adaptSegments(at, 1, rest);
}

/**
 * Stops after a segment in which a permanence has reached 0, and returns its place in the list. V8 keeps the vectors in
 * registers only if the loops call nothing, and are sure to run.
 */
function adaptUntilDeath(next: usize, end: usize, changes: usize): usize {
  const unconnected = i16x8.splat(<i16>(zero + settings.connectedPermanence - 1));
  const alive = i16x8.splat(<i16>(zero + 1));
  const toConnected = connectedMasks - activeMasks;
  do {
    const id = load<u32>(next);
    let mask = activeMasks + (id << (maskShift + 2));
    let block = segmentAt(id).blocks;
    const last = block + segmentAt(id).blockCount * BLOCK_BYTES;
    let lowest = alive;
    do {
      const first = adapted(v128.load(block), changes, load<u8>(mask));
      const second = adapted(v128.load(block, 16), changes, load<u8>(mask, 1));
      const third = adapted(v128.load(block, 32), changes, load<u8>(mask, 2));
      const fourth = adapted(v128.load(block, 48), changes, load<u8>(mask, 3));
      v128.store(block, first);
      v128.store(block, second, 16);
      v128.store(block, third, 32);
      v128.store(block, fourth, 48);
      store<u16>(mask + toConnected, above(first, second, unconnected));
      store<u16>(mask + toConnected, above(third, fourth, unconnected), 2);
      lowest = i16x8.min_s(lowest, i16x8.min_s(i16x8.min_s(first, second), i16x8.min_s(third, fourth)));
      mask += 4;
      block += BLOCK_BYTES;
    } while (block < last);
    if (v128.any_true(v128.xor(lowest, alive))) break;
    next += 4;
  } while (next < end);
  return next;
}

function destroyDeadSynapses(id: u32): void {
  const bar = i16x8.splat(<i16>zero);
  for (let word = id << maskShift, end = word + segmentAt(id).blockCount; word < end; word++) {
    const block = blockOf(word);
    const low = above(v128.load(block), v128.load(block, 16), bar);
    const fallen = ~(low | (above(v128.load(block, 32), v128.load(block, 48), bar) << 16));
    for (let at = block; at < block + RANKS; at += 16) {
      const eight = v128.load(at);
      v128.store(at, v128.bitselect(eight, i16x8.splat(<i16>FULL), i16x8.gt_s(eight, bar)));
    }
    for (let dead = get(usedMasks, word) & fallen; dead; dead &= dead - 1) destroySynapse(word, ctz(dead));
  }
  if (!segmentAt(id).synapseCount) destroySegment(id);
}

/** For restoring: replaces the permanences of a segment whose slots were filled in order, and unconnected. */
export function setPermanences(id: u32, permanences: usize): void {
  const segment = segmentAt(id);
  for (let i: u32 = 0; i < segment.synapseCount; i++) {
    const permanence = <u32>load<u16>(permanences + (i << 1));
    const word = (id << maskShift) + (i >> 5);
    store<i16>(segment.blocks + (i >> 5) * BLOCK_BYTES + ((i & 31) << 1), zero + permanence);
    set(
      connectedMasks,
      word,
      get(connectedMasks, word) | (u32(permanence >= settings.connectedPermanence) << i),
    );
  }
}
