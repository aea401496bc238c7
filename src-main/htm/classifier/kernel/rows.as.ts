// Rows of weights, and sums over them.
//
// A row has one strip per horizon. A strip is one f32 per bucket, padded with zeros to whole cache lines. Rows are
// numbered from 1, and lie in pages of 64. Reads and writes are lists of entries, each a row's address and a factor.

import { claim, claimBlock, freeBlock, get, keepReads, resize, set } from '../../heap.as';

const LINE: usize = 64;
const ENTRY_BYTES: usize = 8;
const PAGE_BITS = 6;
const PAGE_ROWS: u32 = 1 << PAGE_BITS;

/** One strip. */
export let error: usize = 0;
/** One row. */
export let probabilities: usize = 0;
export let stripBytes: usize = 0;
export let rowBytes: usize = 0;
let horizons: u32 = 0;
let rowCount: u32 = 1;
/** The address of each page. */
let pages: usize = 0;
let pagesBytes: usize = 256;
export let reads: usize = 0;
let readsEnd: usize = 0;
export let writes: usize = 0;
let writesEnd: usize = 0;

export function initializeRows(entryCapacity: u32, horizonCount: u32): void {
  horizons = horizonCount;
  reads = claim((entryCapacity + 1) * ENTRY_BYTES);
  writes = claim((entryCapacity + 1) * ENTRY_BYTES);
  pages = claim(pagesBytes);
}

// @inline
function copy(target: usize, source: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) v128.store(target + at, v128.load(source + at));
}

/** Makes every strip longer. It traps, with nothing changed, if the rows could not fit. */
export function widen(bucketCapacity: u32): void {
  const newStripBytes = <usize>(bucketCapacity << 2);
  if (<u64>newStripBytes * horizons * (rowCount + PAGE_ROWS) > 0xc0000000) unreachable();
  rowBytes = newStripBytes * horizons;
  for (let page: u32 = 0; page << PAGE_BITS < rowCount; page++) {
    const old = get(pages, page);
    const wider = claimBlock(PAGE_ROWS * rowBytes);
    const strips = min(PAGE_ROWS, rowCount - (page << PAGE_BITS)) * horizons;
    for (let strip: u32 = 0; strip < strips; strip++) {
      copy(wider + newStripBytes * strip, old + stripBytes * strip, stripBytes);
    }
    if (old) freeBlock(old);
    set(pages, page, <u32>wider);
  }
  if (error) freeBlock(error);
  error = claimBlock(newStripBytes + rowBytes);
  probabilities = error + newStripBytes;
  stripBytes = newStripBytes;
}

// @inline
export function rowAt(row: u32): usize {
  return get(pages, row >> PAGE_BITS) + rowBytes * (row & (PAGE_ROWS - 1));
}

/** Returns the number of a new row: a copy of the given one, or zeros for row 0. */
export function addRow(original: u32): u32 {
  if (rowCount % PAGE_ROWS == 0) {
    const page = rowCount >> PAGE_BITS;
    if (page << 2 == pagesBytes) {
      pages = resize(pages, pagesBytes, 2 * pagesBytes);
      pagesBytes *= 2;
    }
    set(pages, page, <u32>claimBlock(PAGE_ROWS * rowBytes));
  }
  // Also for zeros, since a page that is read before it is written faults twice.
  copy(rowAt(rowCount), rowAt(original), rowBytes);
  return rowCount++;
}

/** Appends to a list, and returns its new end. Row 0 is left out. */
// @inline
export function addEntry(end: usize, row: u32, factor: f32): usize {
  store<u32>(end, row);
  store<f32>(end, factor, 4);
  return end + ENTRY_BYTES * <usize>(row != 0);
}

/** Ends both lists, and turns the numbers of their rows into addresses. */
export function closeLists(endOfReads: usize, endOfWrites: usize): void {
  readsEnd = endOfReads;
  writesEnd = endOfWrites;
  locateRows(reads, endOfReads);
  locateRows(writes, endOfWrites);
}

// @inline
function locateRows(entry: usize, end: usize): void {
  const table = pages;
  const bytes = rowBytes;
  for (; entry < end; entry += ENTRY_BYTES) {
    const row = load<u32>(entry);
    store<usize>(entry, get(table, row >> PAGE_BITS) + bytes * (row & (PAGE_ROWS - 1)));
  }
}

// @inline
function plusScaled(sum: v128, factor: v128, values: v128): v128 {
  return f32x4.add(sum, f32x4.mul(factor, values));
}

/** Reads a word of each cache line that `sumReads` will need. */
export function prefetchReads(offset: usize, bytes: usize): void {
  let read: u32 = 0;
  for (let entry = reads, end = readsEnd; entry < end; entry += ENTRY_BYTES) {
    const strip = load<usize>(entry) + offset;
    for (let at = strip; at < strip + bytes; at += 2 * LINE) read ^= load<u32>(at) ^ load<u32>(at, LINE);
  }
  keepReads(read);
}

/** Sums the rows to read, each times its factor, from `offset` on. Two cache lines at a time stay in registers. */
export function sumReads(target: usize, offset: usize, bytes: usize): void {
  const end = readsEnd;
  let at: usize = 0;
  for (; at + LINE < bytes; at += 2 * LINE) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    let e = a;
    let f = a;
    let g = a;
    let h = a;
    for (let entry = reads; entry < end; entry += ENTRY_BYTES) {
      const line = load<usize>(entry) + offset + at;
      const factor = v128.load32_splat(entry, 4);
      a = plusScaled(a, factor, v128.load(line));
      b = plusScaled(b, factor, v128.load(line, 16));
      c = plusScaled(c, factor, v128.load(line, 32));
      d = plusScaled(d, factor, v128.load(line, 48));
      e = plusScaled(e, factor, v128.load(line, 64));
      f = plusScaled(f, factor, v128.load(line, 80));
      g = plusScaled(g, factor, v128.load(line, 96));
      h = plusScaled(h, factor, v128.load(line, 112));
    }
    v128.store(target + at, a);
    v128.store(target + at, b, 16);
    v128.store(target + at, c, 32);
    v128.store(target + at, d, 48);
    v128.store(target + at, e, 64);
    v128.store(target + at, f, 80);
    v128.store(target + at, g, 96);
    v128.store(target + at, h, 112);
  }
  if (at < bytes) {
    let first = f32x4.splat(0);
    let second = first;
    let third = first;
    let fourth = first;
    for (let entry = reads; entry < end; entry += ENTRY_BYTES) {
      const line = load<usize>(entry) + offset + at;
      const factor = v128.load32_splat(entry, 4);
      first = plusScaled(first, factor, v128.load(line));
      second = plusScaled(second, factor, v128.load(line, 16));
      third = plusScaled(third, factor, v128.load(line, 32));
      fourth = plusScaled(fourth, factor, v128.load(line, 48));
    }
    v128.store(target + at, first);
    v128.store(target + at, second, 16);
    v128.store(target + at, third, 32);
    v128.store(target + at, fourth, 48);
  }
}

/** Adds `source`, times each factor, to the rows to write, from `offset` on. */
export function addToWrites(source: usize, offset: usize, bytes: usize): void {
  const end = writesEnd;
  for (let at: usize = 0; at < bytes; at += LINE) {
    const first = v128.load(source + at);
    const second = v128.load(source + at, 16);
    const third = v128.load(source + at, 32);
    const fourth = v128.load(source + at, 48);
    for (let entry = writes; entry < end; entry += ENTRY_BYTES) {
      const line = load<usize>(entry) + offset + at;
      const factor = v128.load32_splat(entry, 4);
      v128.store(line, plusScaled(v128.load(line), factor, first));
      v128.store(line, plusScaled(v128.load(line, 16), factor, second), 16);
      v128.store(line, plusScaled(v128.load(line, 32), factor, third), 32);
      v128.store(line, plusScaled(v128.load(line, 48), factor, fourth), 48);
    }
  }
}
