// Finds the segments that some cells excite, by following only those cells' synapses.
//
// Segments are grouped by number into blocks of 16, whose counts of active synapses fill one vector. A cell lists one
// entry for each block that it reaches: the block's number in the high 16 bits, and a bit per segment in the low 16.
// Segments that are made in the same step are neighbours and draw on the same cells, so one vector addition counts
// about four synapses. Since 16 bits can name only so many blocks, each page of 2^20 segments has lists of its own.

import { get, set } from '../../heap.as';
import { List, listAt, newLists } from './lists.as';
import { cellsPerColumn, columnCount } from './settings.as';

/** Connected synapses are listed a second time, since a backtrack needs no others and they are the smaller part. */
export enum Synapses {
  All,
  Connected,
}

const PAGE_BITS: u32 = 20;
const PAGE_SIZE: u32 = 1 << PAGE_BITS;
const MASK: u32 = 0xffff;
/** A count is a byte, and stops here. */
const FULL_COUNT: u32 = 255;

/** What `excite` found, as pairs of a segment and its number of active synapses. */
export const excited = newLists();
/** For each page and kind of synapses, a list per cell. Entries ascend, and zeros follow up to a multiple of four. */
const tables = newLists();
/** A byte for each segment of a page. All 0 between calls. */
const counts = newLists();
/** Pairs of the start and the end of each list that is being counted. */
const runs = newLists();

/** Call it for each new segment number, in order. */
export function makeRoomFor(segment: u32): void {
  if (segment < PAGE_SIZE && segment % 64 == 0) memory.fill(counts.extend(16), 0, 64);
  if (segment % PAGE_SIZE) return;
  const cellCount = columnCount * cellsPerColumn;
  tables.pushPair(changetype<u32>(newLists(cellCount)), changetype<u32>(newLists(cellCount)));
}

// @inline
function tableOf(segment: u32, kind: Synapses): List {
  return changetype<List>(tables.at(((segment >> PAGE_BITS) << 1) + kind));
}

/** An entry for the segment's block, with no bit set. */
// @inline
function blockOf(segment: u32): u32 {
  return (segment >> 4) << 16;
}

/** A mask that is copied across a vector has its low byte in the even lanes, and its high byte in the odd ones. */
// @inline
function bitOf(segment: u32): u32 {
  return 1 << (((segment & 15) >> 1) | ((segment & 1) << 3));
}

/** Adds a synapse to the index, or removes it if it is there. */
export function toggle(cell: u32, segment: u32, kind: Synapses): void {
  const entries = listAt(tableOf(segment, kind), cell);
  const block = blockOf(segment);
  const end = entries.count;
  // Most new synapses are on the newest segments.
  const last = end ? entries.at(end - 1) & ~MASK : block;
  const index = last > block ? entries.search(block) : end - <u32>(end > 0 && last == block);
  if (index < end && (entries.at(index) & ~MASK) == block) {
    const entry = entries.at(index) ^ bitOf(segment);
    set(entries.items, index, entry);
    if (entry & MASK) return;
    entries.remove(index, 1);
    set(entries.items, end - 1, 0);
  } else {
    const added = entries.extend(1);
    if (end % 4 == 0) v128.store(added, i32x4.splat(0));
    const place = entries.items + (index << 2);
    if (index < end) memory.copy(place + 4, place, added - place);
    store<u32>(place, block | bitOf(segment));
  }
}

/** Lists the segments with at least `threshold` synapses from these cells. */
export function excite(cells: List, kind: Synapses, threshold: u32): void {
  excited.count = 0;
  for (let first: u32 = 0; first >> PAGE_BITS < tables.count >> 1; first += PAGE_SIZE) {
    listRuns(cells, tableOf(first, kind));
    countRuns();
    collect(first, min(threshold, FULL_COUNT));
  }
  for (let i = excited.count; i; i -= 2) {
    if (excited.at(i - 1) < FULL_COUNT) continue;
    set(excited.items, i - 1, recount(excited.at(i - 2), cells, kind));
    if (excited.at(i - 1) < threshold) excited.remove(i - 2, 2);
  }
}

/** Has no branch on the data, so that the processor fetches many cells' lists at once. */
function listRuns(cells: List, table: List): void {
  runs.reserve(2 * cells.count + 1);
  let run = runs.items;
  for (let cell = cells.items, end = cell + (cells.count << 2); cell < end; cell += 4) {
    const entries = listAt(table, load<u32>(cell));
    const start = entries.items;
    const count = entries.count;
    set(run, 0, <u32>start);
    set(run, 1, <u32>start + (count << 2));
    // WebAssembly has no prefetch, so this reads across the list, into a word that the next run overwrites.
    const quarter = count >> 2;
    const inner = get(start, quarter) + get(start, 2 * quarter) + get(start, 3 * quarter);
    set(run, 2, get(start, 0) + inner + get(start, count));
    run += (<u32>(count != 0)) << 3;
  }
  runs.count = (<u32>(run - runs.items)) >> 2;
}

/** Most of the memory's time goes here, hence four entries to a turn. */
function countRuns(): void {
  const laneBits = i16x8(0x0101, 0x0202, 0x0404, 0x0808, 0x1010, 0x2020, 0x4040, <i16>0x8080);
  const page = counts.items;
  for (let run = runs.items, runsEnd = run + (runs.count << 2); run < runsEnd; run += 8) {
    let entry = load<usize>(run);
    const end = load<usize>(run, 4);
    do {
      countEntry(page, load<u16>(entry, 2), v128.load16_splat(entry, 0), laneBits);
      countEntry(page, load<u16>(entry, 6), v128.load16_splat(entry, 4), laneBits);
      countEntry(page, load<u16>(entry, 10), v128.load16_splat(entry, 8), laneBits);
      countEntry(page, load<u16>(entry, 14), v128.load16_splat(entry, 12), laneBits);
      entry += 16;
    } while (entry < end);
  }
}

// @inline
function countEntry(page: usize, block: u32, mask: v128, laneBits: v128): void {
  const address = page + (block << 4);
  const ones = i8x16.min_u(v128.and(mask, laneBits), i8x16.splat(1));
  v128.store(address, i8x16.add_sat_u(v128.load(address), ones));
}

/** Lists the counts of a page that reach the threshold, and clears them all, 64 to a turn. */
function collect(firstSegment: u32, threshold: u32): void {
  const least = i8x16.splat(<i8>threshold);
  const zero = i8x16.splat(0);
  const page = counts.items;
  for (let at = page, end = page + (counts.count << 2); at < end; at += 64) {
    const a = v128.load(at, 0);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const d = v128.load(at, 48);
    if (v128.any_true(i8x16.ge_u(i8x16.max_u(i8x16.max_u(a, b), i8x16.max_u(c, d)), least))) {
      let lanes =
        reach(a, least) | (reach(b, least) << 16) | (reach(c, least) << 32) | (reach(d, least) << 48);
      for (; lanes; lanes &= lanes - 1) {
        const count = at + <usize>ctz(lanes);
        excited.pushPair(firstSegment + <u32>(count - page), load<u8>(count));
      }
    }
    v128.store(at, zero, 0);
    v128.store(at, zero, 16);
    v128.store(at, zero, 32);
    v128.store(at, zero, 48);
  }
}

// @inline
function reach(counts: v128, least: v128): u64 {
  return <u64>i8x16.bitmask(i8x16.ge_u(counts, least));
}

/** For the rare segment with more active synapses than a byte can count. */
function recount(segment: u32, cells: List, kind: Synapses): u32 {
  const wanted = blockOf(segment) | bitOf(segment);
  let count: u32 = 0;
  for (let i: u32 = 0; i < cells.count; i++) {
    const entries = listAt(tableOf(segment, kind), cells.at(i));
    const index = entries.search(blockOf(segment));
    if (index < entries.count && (entries.at(index) & (~MASK | wanted)) == wanted) count++;
  }
  return count;
}
