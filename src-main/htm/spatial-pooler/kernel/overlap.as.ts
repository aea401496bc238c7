// Adds up the active inputs' rows of `connectedColumns`, 128 columns at a time. The sums are kept as bit planes:
// `ones` has the lowest bit of every column's sum, `twos` the next, and so on.
import {
  BLOCK,
  VECTOR,
  activeInputs,
  activeRows,
  connectedColumns,
  inputCount,
  inputRowBytes,
  overlaps,
  paddedColumns,
  scratchA,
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
function row(block: usize, offset: usize): v128 {
  return v128.load(block + offset);
}

/** The bits that `low` and `high` trade in one step of a transposition: those of `high` under the mask. */
// @inline
function traded(low: v128, high: v128, shift: i32, mask: v128): v128 {
  return v128.and(v128.xor(i16x8.shr_u(low, shift), high), mask);
}

// @inline
function storeSixteen(totals: usize, counts: v128): void {
  const low = i16x8.extend_low_i8x16_u(counts);
  const high = i16x8.extend_high_i8x16_u(counts);
  v128.store(totals, i32x4.extend_low_i16x8_u(low));
  v128.store(totals, i32x4.extend_high_i16x8_u(low), 16);
  v128.store(totals, i32x4.extend_low_i16x8_u(high), 32);
  v128.store(totals, i32x4.extend_high_i16x8_u(high), 48);
}

// @inline
function storePair(totals: usize, low: v128, high: v128): void {
  const bits = traded(low, high, 1, i8x16.splat(0x55));
  storeSixteen(totals, v128.xor(low, i16x8.shl(bits, 1)));
  storeSixteen(totals + 4 * VECTOR, v128.xor(high, bits));
}

// @inline
function storeFour(totals: usize, a: v128, b: v128, c: v128, d: v128): void {
  const ac = traded(a, c, 2, i8x16.splat(0x33));
  const bd = traded(b, d, 2, i8x16.splat(0x33));
  storePair(totals, v128.xor(a, i16x8.shl(ac, 2)), v128.xor(b, i16x8.shl(bd, 2)));
  storePair(totals + 8 * VECTOR, v128.xor(c, ac), v128.xor(d, bd));
}

function countBatch(block: usize, first: usize, end: usize, totals: usize): void {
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
    let a = row(block, load<u32>(group, 0));
    let b = row(block, load<u32>(group, 4));
    let twosA = carry(a, b, ones);
    ones = sum(a, b, ones);
    a = row(block, load<u32>(group, 8));
    b = row(block, load<u32>(group, 12));
    let twosB = carry(a, b, ones);
    ones = sum(a, b, ones);
    const foursA = carry(twosA, twosB, twos);
    twos = sum(twosA, twosB, twos);

    a = row(block, load<u32>(group, 16));
    b = row(block, load<u32>(group, 20));
    twosA = carry(a, b, ones);
    ones = sum(a, b, ones);
    a = row(block, load<u32>(group, 24));
    b = row(block, load<u32>(group, 28));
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

  // The same byte of the eight planes is a square of bits. Transposed, in three steps, it is eight columns' sums.
  const half = i8x16.splat(0x0f);
  const a = traded(ones, plane4, 4, half);
  const b = traded(twos, plane5, 4, half);
  const c = traded(fours, plane6, 4, half);
  const d = traded(eights, plane7, 4, half);
  storeFour(
    totals,
    v128.xor(ones, i16x8.shl(a, 4)),
    v128.xor(twos, i16x8.shl(b, 4)),
    v128.xor(fours, i16x8.shl(c, 4)),
    v128.xor(eights, i16x8.shl(d, 4)),
  );
  storeFour(
    totals + 16 * VECTOR,
    v128.xor(plane4, a),
    v128.xor(plane5, b),
    v128.xor(plane6, c),
    v128.xor(plane7, d),
  );
}

/** Counts each column's connected synapses on the first `activeCount` of `activeInputs`. */
export function computeOverlaps(activeCount: usize): void {
  const rowBytes = i32x4.splat(<i32>inputRowBytes);
  for (let at: usize = 0; at < 4 * activeCount; at += VECTOR)
    v128.store(activeRows + at, i32x4.mul(v128.load(activeInputs + at), rowBytes));
  const end = activeRows + 4 * activeCount;
  // The row after the last input is empty, and fills up the last group.
  const emptyRows = i32x4.splat(<i32>(inputCount * inputRowBytes));
  v128.store(end, emptyRows);
  v128.store(end, emptyRows, 16);
  let batch = activeRows;
  do {
    const totals = batch == activeRows ? overlaps : scratchA;
    for (let column: usize = 0; column < paddedColumns; column += BLOCK) {
      countBatch(connectedColumns + column / 8, batch, min(end, batch + BATCH_BYTES), totals + 4 * column);
    }
    for (let at: usize = 0; totals != overlaps && at < 4 * paddedColumns; at += VECTOR) {
      v128.store(overlaps + at, i32x4.add(v128.load(overlaps + at), v128.load(totals + at)));
    }
    batch += BATCH_BYTES;
  } while (batch < end);
}
