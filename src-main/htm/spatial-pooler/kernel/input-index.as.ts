// Keeps `connectedColumns`, the index from each input to its columns, equal to `connectedInputs` transposed.
import { connectedBitsOf, placeInBand } from './bands.as';
import { laneBits } from './lanes.as';
import {
  BLOCK,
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

/** Flips the column's bit for each input listed in `crossings`. One flat loop spares mispredicted branches. */
export function flipCrossings(column: usize, end: usize): void {
  const byte = byteOf(column);
  const bit = 1 << i32((column / VECTOR) % 8);
  const rowBytes = inputRowBytes;
  const inputs = paddedInputs;
  for (let entry = crossings; entry < end;) {
    const bits = load<u32>(entry, 4);
    const at = byte + rowBytes * (wrap(load<u32>(entry), inputs) + ctz(bits));
    store<u8>(at, load<u8>(at) ^ bit);
    const others = bits & (bits - 1);
    store<u32>(entry, others, 4);
    entry += usize(others == 0) << 3;
  }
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
