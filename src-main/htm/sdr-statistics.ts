import { assertInteger } from '../common/errors';

// Exact counts of SDRs, after Ahmad and Hawkins (2015), "Properties of Sparse Distributed Representations and their
// Application to Hierarchical Temporal Memory". They pass 1e308 at ordinary sizes, so they are BigInts.

/** Multiplied in halves, since two large factors cost less than many small ones. */
function productOf(first: number, last: number): bigint {
  if (first >= last) return first === last ? BigInt(first) : 1n;
  const middle = Math.floor((first + last) / 2);
  return productOf(first, middle) * productOf(middle + 1, last);
}

/** How many SDRs have `activeBits` of `size` bits on. */
export function capacity(size: number, activeBits: number): bigint {
  assertInteger('The number of active bits', activeBits, 0, size);
  const chosen = Math.min(activeBits, size - activeBits);
  return productOf(size - chosen + 1, size) / productOf(1, chosen);
}

/**
 * Entry t says how many SDRs share at least t bits with a given set of `storedBits` bits. Entry 0 is thus the
 * capacity, and an entry divided by it is the chance of a false match. It takes one big step for each active bit.
 */
export function matchCounts(size: number, activeBits: number, storedBits: number): bigint[] {
  assertInteger('The number of active bits', activeBits, 0, size);
  assertInteger('The number of stored bits', storedBits, 0, size);
  const others = size - storedBits;
  const most = Math.min(activeBits, storedBits);
  const counts = new Array<bigint>(activeBits + 1).fill(0n);
  let exactly = capacity(storedBits, most) * capacity(others, activeBits - most);
  let atLeast = 0n;
  for (let shared = most; shared >= 0; shared--) {
    counts[shared] = atLeast += exactly;
    exactly *= BigInt(shared) * BigInt(others - activeBits + shared);
    exactly /= BigInt(storedBits - shared + 1) * BigInt(activeBits - shared + 1);
  }
  return counts;
}

/** How many bits are on in the union of `count` random SDRs: the mean, to the nearest bit. */
export function usualUnionBits(size: number, activeBits: number, count: number): number {
  let off = size;
  for (let member = 0; member < count; member++) off *= 1 - activeBits / size;
  return Math.round(size - off);
}

/** How many bits each two SDRs share, row by row. */
export function overlapMatrix(sdrs: readonly (readonly number[])[], sdrLength: number): Uint16Array {
  const size = sdrs.length;
  const overlaps = new Uint16Array(size * size);
  const active = new Uint8Array(sdrLength);
  sdrs.forEach((bits, row) => {
    for (const bit of bits) active[bit] = 1;
    for (let column = 0; column <= row; column++) {
      const others = sdrs[column];
      let shared = 0;
      for (let at = 0; at < others.length; at++) shared += active[others[at]];
      overlaps[row * size + column] = overlaps[column * size + row] = shared;
    }
    for (const bit of bits) active[bit] = 0;
  });
  return overlaps;
}
