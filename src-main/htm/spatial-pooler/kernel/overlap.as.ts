// Adds up the active inputs' rows of `connectedColumns`, 128 columns at a time. The sums are kept as bit planes:
// `ones` has the lowest bit of every column's sum, `twos` the next, and so on.
import {
  BLOCK,
  VECTOR,
  activeInputs,
  connectedColumns,
  inputCount,
  inputRowBytes,
  overlaps,
  paddedColumns,
} from './state.as';

/** Rows are added eight at a time. */
const GROUP_BYTES: usize = 8 * 4;
/** Eight planes count to 255, so longer inputs go in batches. */
const BATCH_BYTES: usize = 31 * GROUP_BYTES;

// The two outputs of a carry-save adder.
// @inline
function sum(a: v128, b: v128, c: v128): v128 {
  return v128.xor(v128.xor(a, b), c);
}

// @inline
function carry(a: v128, b: v128, c: v128): v128 {
  return v128.or(v128.and(a, b), v128.and(v128.xor(a, b), c));
}

// @inline
function row(block: usize, rowBytes: usize, group: usize, member: usize): v128 {
  return v128.load(block + rowBytes * load<u32>(group + 4 * member));
}

/** Shifts the chosen bit of each of a plane's bytes into 16 binary numbers. */
// @inline
function appendDigit(numbers: v128, plane: v128, bit: v128): v128 {
  return i8x16.sub(i8x16.add(numbers, numbers), i8x16.eq(v128.and(plane, bit), bit));
}

// @inline
function addEight(totals: usize, counts: v128): void {
  v128.store(totals, i32x4.add(v128.load(totals), i32x4.extend_low_i16x8_u(counts)));
  v128.store(totals, i32x4.add(v128.load(totals, 16), i32x4.extend_high_i16x8_u(counts)), 16);
}

function addBatch(block: usize, first: usize, end: usize, totals: usize): void {
  const rowBytes = inputRowBytes;
  const zero = i32x4.splat(0);
  let ones = zero;
  let twos = zero;
  let fours = zero;
  let eights = zero;
  let plane4 = zero;
  let plane5 = zero;
  let plane6 = zero;
  let plane7 = zero;
  for (let group = first; group < end; group += GROUP_BYTES) {
    let a = row(block, rowBytes, group, 0);
    let b = row(block, rowBytes, group, 1);
    let twosA = carry(a, b, ones);
    ones = sum(a, b, ones);
    a = row(block, rowBytes, group, 2);
    b = row(block, rowBytes, group, 3);
    let twosB = carry(a, b, ones);
    ones = sum(a, b, ones);
    const foursA = carry(twosA, twosB, twos);
    twos = sum(twosA, twosB, twos);

    a = row(block, rowBytes, group, 4);
    b = row(block, rowBytes, group, 5);
    twosA = carry(a, b, ones);
    ones = sum(a, b, ones);
    a = row(block, rowBytes, group, 6);
    b = row(block, rowBytes, group, 7);
    twosB = carry(a, b, ones);
    ones = sum(a, b, ones);
    const foursB = carry(twosA, twosB, twos);
    twos = sum(twosA, twosB, twos);

    const into3 = carry(foursA, foursB, fours);
    const into4 = v128.and(into3, eights);
    const into5 = v128.and(into4, plane4);
    const into6 = v128.and(into5, plane5);
    plane7 = v128.xor(plane7, v128.and(into6, plane6));
    plane6 = v128.xor(plane6, into6);
    plane5 = v128.xor(plane5, into5);
    plane4 = v128.xor(plane4, into4);
    eights = v128.xor(eights, into3);
    fours = sum(foursA, foursB, fours);
  }

  let bit = i8x16.splat(1);
  for (let at = totals; at < totals + 4 * BLOCK; at += 4 * VECTOR) {
    let counts = appendDigit(appendDigit(zero, plane7, bit), plane6, bit);
    counts = appendDigit(appendDigit(counts, plane5, bit), plane4, bit);
    counts = appendDigit(appendDigit(counts, eights, bit), fours, bit);
    counts = appendDigit(appendDigit(counts, twos, bit), ones, bit);
    addEight(at, i16x8.extend_low_i8x16_u(counts));
    addEight(at + 2 * VECTOR, i16x8.extend_high_i8x16_u(counts));
    bit = i8x16.add(bit, bit);
  }
}

/** Counts each column's connected synapses on the first `activeCount` of `activeInputs`. */
export function computeOverlaps(activeCount: usize): void {
  const end = activeInputs + 4 * activeCount;
  // The row after the last input is empty, and fills up the last group.
  const emptyRows = i32x4.splat(<i32>inputCount);
  v128.store(end, emptyRows);
  v128.store(end, emptyRows, 16);
  memory.fill(overlaps, 0, 4 * paddedColumns);
  for (let batch = activeInputs; batch < end; batch += BATCH_BYTES) {
    for (let column: usize = 0; column < paddedColumns; column += BLOCK) {
      addBatch(connectedColumns + column / 8, batch, min(end, batch + BATCH_BYTES), overlaps + 4 * column);
    }
  }
}
