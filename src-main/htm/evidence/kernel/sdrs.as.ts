// What both methods work on: the objects' SDRs, and the overlaps that they should have.

import { claim } from '../../heap.as';

export let objectCount: usize;
export let sdrLength: usize;
export let onBits: usize;

/** u16 [object][object] */
export let targets: usize;
/** u16 [object][onBits]: each SDR's active bits, in any order. */
export let activeBits: usize;
/** i32 [object]: target minus overlap, as `compareWithFirst` leaves them. */
export let errors: usize;

/** bit [object][sdrLength], each padded to whole u64s: the same SDRs, for counting overlaps. */
let bitSets: usize;
let bitSetBytes: usize;
/** How far into a bit set any bit has been set. */
let bytesInUse: usize;

export function allocateSdrs(objects: usize, length: usize, bits: usize): void {
  objectCount = objects;
  sdrLength = length;
  onBits = bits;
  bitSetBytes = ((length + 63) / 64) * 8;
  targets = claim(2 * objects * objects);
  activeBits = claim(2 * objects * bits);
  errors = claim(4 * objects);
  bitSets = claim(objects * bitSetBytes);
}

// @inline
export function bitsOf(object: usize): usize {
  return activeBits + 2 * object * onBits;
}

// @inline
export function bitAt(bits: usize, slot: usize): usize {
  return load<u16>(bits + 2 * slot);
}

// @inline
export function bitSetOf(object: usize): usize {
  return bitSets + object * bitSetBytes;
}

/** Brings an object's bit set in line with its active bits. */
export function indexSdr(object: usize): void {
  const set = bitSetOf(object);
  memory.fill(set, 0, bytesInUse);
  for (let slot: usize = 0; slot < onBits; slot++) {
    const bit = bitAt(bitsOf(object), slot);
    store<u8>(set + bit / 8, load<u8>(set + bit / 8) | (1 << ((<u8>bit) & 7)));
    bytesInUse = max(bytesInUse, (bit / 64 + 1) * 8);
  }
}

/** How many more bits the two should share. */
// @inline
export function pairError(object: usize, other: usize): i32 {
  const mine = bitSetOf(object);
  const theirs = bitSetOf(other);
  const bytes = bytesInUse;
  let overlap: u64 = 0;
  for (let at: usize = 0; at < bytes; at += 8)
    overlap += popcnt(load<u64>(mine + at) & load<u64>(theirs + at));
  return <i32>load<u16>(targets + 2 * (object * objectCount + other)) - <i32>overlap;
}

export function compareWithFirst(object: usize, count: usize): void {
  for (let other: usize = 0; other < count; other++) store<i32>(errors + 4 * other, pairError(object, other));
}
