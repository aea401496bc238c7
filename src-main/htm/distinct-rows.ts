import { assertState } from '../common/saved-state';

// Inputs that have always been active together have the same weights, so a classifier saves each row of them once.

/** `distinct` has each different row once, and `copies` says which of those each row is. */
export function findDistinctRows(words: Uint32Array, addresses: readonly number[], width: number) {
  const distinct = new Uint32Array(addresses.length * width);
  const copies = new Uint32Array(addresses.length);
  const rowOfHash = new Map<number, number>();
  let count = 0;
  for (let row = 0; row < addresses.length; row++) {
    const from = addresses[row] >>> 2;
    const to = count * width;
    let hash = 0;
    for (let i = 0; i < width; i++) hash = (Math.imul(hash, 31) + (distinct[to + i] = words[from + i])) | 0;
    const twin = rowOfHash.get(hash >> 2) ?? count;
    let same = 0;
    if (twin < count) while (same < width && distinct[twin * width + same] === distinct[to + same]) same++;
    copies[row] = same === width ? twin : count++;
    rowOfHash.set(hash >> 2, copies[row]);
  }
  return { distinct: new Float32Array(distinct.buffer.slice(0, 4 * count * width)), copies };
}

/** Checks saved rows, and writes each to its address. A state of release 1.0.0 has every row, and no `copies`. */
export function writeRows(
  words: Uint32Array,
  addresses: readonly number[],
  width: number,
  distinct: Float32Array,
  copies?: Uint32Array,
): void {
  const count = distinct instanceof Float32Array ? distinct.length / width : NaN;
  const fits = copies
    ? copies instanceof Uint32Array &&
      copies.length === addresses.length &&
      copies.every((row) => row < count)
    : count === addresses.length;
  assertState(fits && Number.isInteger(count), 'classifier', 'its weights do not fit together');
  const floats = new Float32Array(words.buffer);
  let notFinite = 0;
  for (let row = 0; row < addresses.length; row++) {
    const from = (copies ? copies[row] : row) * width;
    const to = addresses[row] >>> 2;
    for (let i = 0; i < width; i++) notFinite += 0 * (floats[to + i] = distinct[from + i]);
  }
  assertState(notFinite === 0, 'classifier', 'a weight is not a number');
}
