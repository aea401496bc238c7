// Rows of weights, and sums over them.
//
//   | the caller's tables | reads | writes | error | probabilities, one strip per horizon | row 0 | row 1 | ...
//
// A row has one strip per horizon. A strip is one f32 per bucket, padded with zeros to whole cache lines. Row 0 stays
// zero. Reads and writes are lists of entries, each a row's address and a factor.

import { reserveUpTo } from '../../heap.as';

const LINE: usize = 64;
const ENTRY_BYTES: usize = 8;

export let error: usize = 0;
export let probabilities: usize = 0;
export let firstRow: usize = 0;
export let stripBytes: usize = 0;
export let rowBytes: usize = 0;
let horizons: u32 = 0;
let rowCount: u32 = 1;
let reads: usize = 0;
let readsEnd: usize = 0;
let writes: usize = 0;
let writesEnd: usize = 0;

export function initializeRows(start: usize, entryCapacity: u32, horizonCount: u32): void {
  horizons = horizonCount;
  reads = start;
  writes = reads + (entryCapacity + 1) * ENTRY_BYTES;
  error = (writes + (entryCapacity + 1) * ENTRY_BYTES + LINE - 1) & ~(LINE - 1);
  firstRow = error;
}

/** Safe when the target overlaps the source from above. */
// @inline
function copy(target: usize, source: usize, bytes: usize): void {
  for (let at = bytes; at; at -= 16) v128.store(target + at - 16, v128.load(source + at - 16));
}

/** Makes every strip longer, in place, from the last one down. */
export function widen(bucketCapacity: u32): void {
  const newStripBytes = <usize>(bucketCapacity << 2);
  reserveUpTo(<u64>error + <u64>newStripBytes * (1 + <u64>horizons * (rowCount + 1)));
  probabilities = error + newStripBytes;
  rowBytes = newStripBytes * horizons;
  const newFirstRow = probabilities + rowBytes;
  for (let strip = rowCount * horizons; strip--;) {
    const target = newFirstRow + newStripBytes * strip;
    for (let at = stripBytes; at < newStripBytes; at += 16) v128.store(target + at, f32x4.splat(0));
    copy(target, firstRow + stripBytes * strip, stripBytes);
  }
  firstRow = newFirstRow;
  stripBytes = newStripBytes;
}

// @inline
export function rowAt(row: u32): usize {
  return firstRow + rowBytes * row;
}

/** Returns the number of a new row, a copy of the given one. */
export function addRow(original: u32): u32 {
  reserveUpTo(<u64>firstRow + <u64>rowBytes * (rowCount + 1));
  copy(rowAt(rowCount), rowAt(original), rowBytes);
  return rowCount++;
}

// @inline
export function clearEntries(): void {
  readsEnd = reads;
  writesEnd = writes;
}

/** Returns the list's new end. Row 0 is left out. */
// @inline
function addEntry(end: usize, row: u32, factor: f32): usize {
  store<usize>(end, rowAt(row));
  store<f32>(end, factor, 4);
  return end + ENTRY_BYTES * <usize>(row != 0);
}

// @inline
export function willRead(row: u32, factor: f32): void {
  readsEnd = addEntry(readsEnd, row, factor);
}

// @inline
export function willWrite(row: u32, factor: f32): void {
  writesEnd = addEntry(writesEnd, row, factor);
}

// @inline
function plusScaled(sum: v128, factor: v128, values: v128): v128 {
  return f32x4.add(sum, f32x4.mul(factor, values));
}

/** Touches each cache line in order, so that the misses overlap. The result only keeps the loads from being dropped. */
// @inline
function fetchReads(offset: usize, bytes: usize): u32 {
  let fetched: u32 = 0;
  for (let entry = reads, end = readsEnd; entry < end; entry += ENTRY_BYTES) {
    const strip = load<usize>(entry) + offset;
    for (let at = strip; at < strip + bytes; at += LINE) fetched ^= load<u32>(at);
  }
  return fetched;
}

/** Sums the rows to read, each times its factor, from `offset` on. One cache line at a time stays in registers. */
export function sumReads(target: usize, offset: usize, bytes: usize): void {
  const end = readsEnd;
  store<u32>(target, fetchReads(offset, bytes));
  for (let at: usize = 0; at < bytes; at += LINE) {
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
