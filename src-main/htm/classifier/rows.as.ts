// Rows of weights, and sums over them.
//
//   | the caller's tables | entries | error | probabilities, one strip per horizon | row 0 | row 1 | ...
//
// A row has one strip per horizon. A strip is one f32 per bucket, padded with zeros to whole cache lines. Row 0 stays
// zero. An entry is a row's address and a factor; sums and updates run over the listed entries.

const LINE: usize = 64;
const PAGE_BITS = 16;
const ENTRY_BYTES: usize = 8;

export let error: usize = 0;
export let probabilities: usize = 0;
export let firstRow: usize = 0;
export let stripBytes: usize = 0;
export let rowBytes: usize = 0;
let horizons: u32 = 0;
let rowCount: u32 = 1;
let entries: usize = 0;
let entriesEnd: usize = 0;

export function initializeRows(start: usize, entryCapacity: u32, horizonCount: u32): void {
  horizons = horizonCount;
  entries = start;
  error = (entries + (entryCapacity + 1) * ENTRY_BYTES + LINE - 1) & ~(LINE - 1);
  firstRow = error;
}

/** Traps if there is no more memory. Pages cost nothing until they are touched. */
function reserveUpTo(end: u64): void {
  if (end >> PAGE_BITS >= 0xffff) unreachable();
  const missing = <i32>(end >> PAGE_BITS) + 1 - memory.size();
  if (missing > 0 && memory.grow(max(missing, memory.size())) < 0 && memory.grow(missing) < 0) unreachable();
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
  entriesEnd = entries;
}

/** Leaves out row 0. */
// @inline
export function addEntry(row: u32, factor: f32): void {
  store<usize>(entriesEnd, rowAt(row));
  store<f32>(entriesEnd, factor, 4);
  entriesEnd += ENTRY_BYTES * <usize>(row != 0);
}

// @inline
function plusScaled(sum: v128, factor: v128, values: v128): v128 {
  return f32x4.add(sum, f32x4.mul(factor, values));
}

/** Sums the entries' rows, each times its factor, from `offset` on. One cache line at a time stays in registers. */
export function sumEntries(target: usize, offset: usize, bytes: usize): void {
  const end = entriesEnd;
  for (let at: usize = 0; at < bytes; at += LINE) {
    let first = f32x4.splat(0);
    let second = first;
    let third = first;
    let fourth = first;
    for (let entry = entries; entry < end; entry += ENTRY_BYTES) {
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

/** Adds `source`, times each entry's factor, to its row from `offset` on. */
export function addToEntries(source: usize, offset: usize, bytes: usize): void {
  const end = entriesEnd;
  for (let at: usize = 0; at < bytes; at += LINE) {
    const first = v128.load(source + at);
    const second = v128.load(source + at, 16);
    const third = v128.load(source + at, 32);
    const fourth = v128.load(source + at, 48);
    for (let entry = entries; entry < end; entry += ENTRY_BYTES) {
      const line = load<usize>(entry) + offset + at;
      const factor = v128.load32_splat(entry, 4);
      v128.store(line, plusScaled(v128.load(line), factor, first));
      v128.store(line, plusScaled(v128.load(line, 16), factor, second), 16);
      v128.store(line, plusScaled(v128.load(line, 32), factor, third), 32);
      v128.store(line, plusScaled(v128.load(line, 48), factor, fourth), 48);
    }
  }
}
