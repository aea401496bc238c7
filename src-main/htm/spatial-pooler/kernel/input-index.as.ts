// Keeps `connectedColumns`, the index from each input to its columns, equal to `connectedInputs` transposed.
import { connectedBitsOf, placeInBand } from './bands.as';
import { laneBits } from './lanes.as';
import {
  BLOCK,
  CROSSING_BYTES,
  VECTOR,
  WORD,
  bandLength,
  columnCount,
  connectedColumns,
  crossings,
  inputCount,
  inputRowBytes,
  paddedColumns,
  paddedInputs,
  scratchA,
} from './state.as';
import { wrap } from './windows.as';

/** The byte of the first input's row that has this column's bit. */
// @inline
function byteOf(column: usize): usize {
  return connectedColumns + (column / BLOCK) * VECTOR + (column % VECTOR);
}

/**
 * Flips the bits that `crossings` lists. Each pass takes one input from every entry and keeps the entries that have
 * more, so that no flip waits for another and hardly a branch is mispredicted.
 */
export function flipCrossings(end: usize): void {
  const rowBytes = inputRowBytes;
  const inputs = paddedInputs;
  const first = crossings;
  while (end > first) {
    let kept = first;
    for (let entry = first; entry < end; entry += CROSSING_BYTES) {
      const bits = load<u32>(entry);
      const input: usize = load<u32>(entry, 4);
      const column: usize = load<u32>(entry, 8);
      const at = byteOf(column) + rowBytes * (wrap(input, inputs) + ctz(bits));
      const bit = 1 << i32((column / VECTOR) % 8);
      store<u8>(at, load<u8>(at) ^ bit);
      kept = addCrossing(kept, bits & (bits - 1), input, column);
    }
    end = kept;
  }
}

/** Returns the list's new end. An entry without bits is left out. */
// @inline
export function addCrossing(end: usize, bits: u32, input: usize, column: usize): usize {
  store<u32>(end, bits);
  store<u32>(end, input, 4);
  store<u32>(end, column, 8);
  return end + CROSSING_BYTES * usize(bits != 0);
}

// @inline
function connectedWord(column: usize, firstInput: usize): u32 {
  if (column >= columnCount) return 0;
  const place = placeInBand(column, firstInput);
  return place < bandLength ? load<u32>(connectedBitsOf(column) + place / 8) : 0;
}

/** Transposes one word of inputs for one block of columns. */
function indexTile(firstColumn: usize, firstInput: usize): void {
  // The columns' words, in the order of their bits in a row.
  const words = scratchA;
  for (let bit: usize = 0; bit < BLOCK; bit++) {
    store<u32>(words + 4 * bit, connectedWord(firstColumn + (bit % 8) * VECTOR + bit / 8, firstInput));
  }
  const rowBytes = inputRowBytes;
  for (let byte: usize = 0; byte < VECTOR; byte += 2) {
    const at = words + 4 * 8 * byte;
    let a = v128.load(at);
    let b = v128.load(at, 16);
    let c = v128.load(at, 32);
    let d = v128.load(at, 48);
    let to = byteOf(firstColumn) + byte + (firstInput + WORD) * rowBytes;
    // Narrowing keeps each word's top bit, and doubling brings up the bit of the input before.
    for (let left = WORD; left > 0; left--) {
      to -= rowBytes;
      store<u16>(to, laneBits(i16x8.narrow_i32x4_s(a, b), i16x8.narrow_i32x4_s(c, d)));
      a = i32x4.add(a, a);
      b = i32x4.add(b, b);
      c = i32x4.add(c, c);
      d = i32x4.add(d, d);
    }
  }
}

/** Builds the whole index, far sooner than flipping each connected synapse's bit would. */
export function indexInputs(): void {
  for (let input: usize = 0; input < inputCount; input += WORD) {
    for (let column: usize = 0; column < paddedColumns; column += BLOCK) indexTile(column, input);
  }
}
