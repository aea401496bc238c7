// Anneals one object's bits at a time. Giving bit c to object i adds 1 to its overlap with each holder j of c,
// and so changes the sum of squared errors by the sum of 1 - 2 error(i, j). That is the bit's cost.

import { claim } from '../../heap.as';
import { allocateSdrs, bitAt, bitsOf, indexSdr, objectCount, onBits, pairError } from './sdrs.as';

export { activeBits, compareWithFirst, errors, targets } from './sdrs.as';

const VECTOR: usize = 16;
/** Costs are scanned this many bits at a time. */
const STRIDE: usize = 8;
/** Added to the cost of a bit that cannot be taken. */
const BARRED: i32 = 1 << 29;
/** Enough for the hottest epoch of the most objects. */
const MAX_ODDS: usize = 256;

/** u16 [object][onBits]: the bits that the old objects had when the stage began. */
export let anchors: usize;
/** f64 [onBits]: uniform random numbers, one for each choice of a visit. */
export let draws: usize;
/** f64 [oddsCount]: the odds of a bit that costs 0, 1, 2 ... more than the cheapest. Dearer bits have none. */
export let odds: usize;
let oddsCount: i32;
/** Bits are handed out from 0 upward. All unused bits cost the same, so only the first of them is offered. */
export let usedBits: usize;

let oldObjects: usize;
let anchorBonus: i32;
/** The most bits that are ever offered. */
let poolSize: usize;
/** u16 [bit][bit], rows padded to whole strides: how many objects hold both. It leaves out the one visited. */
let together: usize;
let rowBytes: usize;
/** i32 [bit] */
let costs: usize;
/** u8 [bit]: the anchors of the object visited. */
let anchorMarks: usize;
/** Pairs (f64 running sum of odds, u32 bit), 16 bytes each. */
let candidates: usize;

export function setUp(objects: usize, length: usize, bits: usize, pool: usize, old: usize, bonus: i32): void {
  allocateSdrs(objects, length, bits);
  oldObjects = old;
  anchorBonus = bonus;
  poolSize = pool;
  rowBytes = 2 * wholeStrides(pool);
  anchors = claim(2 * old * bits);
  draws = claim(8 * bits);
  odds = claim(8 * MAX_ODDS);
  costs = claim(2 * rowBytes);
  anchorMarks = claim(pool);
  candidates = claim(VECTOR * pool);
  together = claim(pool * rowBytes);
}

export function useOdds(count: i32): void {
  oddsCount = count;
}

/** Takes in an object whose active bits are already written. */
export function admit(object: usize): void {
  indexSdr(object);
  countTogether(object, 1);
}

/** Gives a new object its bits, one after another, in view of the objects before it. */
export function build(object: usize): void {
  priceBits(object, object);
  for (let slot: usize = 0; slot < onBits; slot++) takeBit(object, slot, lowestCost());
  admit(object);
}

/**
 * Lifts each of the object's bits in turn, and takes one in its place, which may be the same. An old object
 * holds on to at least `mustKeep` of its anchors.
 */
export function visit(object: usize, mustKeep: i32): void {
  const bits = bitsOf(object);
  let kept = 0;
  countTogether(object, -1);
  priceBits(object, objectCount);
  markAnchors(object, true);
  for (let slot: usize = 0; slot < onBits; slot++) {
    addCost(bitAt(bits, slot), BARRED);
    kept += isAnchor(bitAt(bits, slot));
  }
  for (let slot: usize = 0; slot < onBits; slot++) {
    const bit = bitAt(bits, slot);
    if (isAnchor(bit) && kept <= mustKeep) continue;
    addCost(bit, -BARRED);
    takeBit(object, slot, shiftCosts(bit, -2));
    kept += isAnchor(bitAt(bits, slot)) - isAnchor(bit);
  }
  markAnchors(object, false);
  admit(object);
}

// @inline
function isAnchor(bit: usize): i32 {
  return load<u8>(anchorMarks + bit);
}

/** Marking also makes them cheaper. */
function markAnchors(object: usize, marked: bool): void {
  if (object >= oldObjects) return;
  for (let slot: usize = 0; slot < onBits; slot++) {
    const bit = bitAt(anchors, object * onBits + slot);
    store<u8>(anchorMarks + bit, marked);
    if (marked) addCost(bit, -anchorBonus);
  }
}

// @inline
function wholeStrides(bits: usize): usize {
  return (bits + STRIDE - 1) & ~(STRIDE - 1);
}

// @inline
function offeredBits(): usize {
  return min(usedBits + 1, poolSize);
}

// @inline
function addCost(bit: usize, amount: i32): void {
  store<i32>(costs + 4 * bit, load<i32>(costs + 4 * bit) + amount);
}

function countTogether(object: usize, change: i32): void {
  const bits = bitsOf(object);
  const count = onBits;
  for (let first: usize = 0; first < count; first++) {
    const row = together + bitAt(bits, first) * rowBytes;
    for (let second: usize = 0; second < count; second++) {
      const cell = row + 2 * bitAt(bits, second);
      store<u16>(cell, <i32>load<u16>(cell) + change);
    }
  }
}

function priceBits(object: usize, objects: usize): void {
  const count = onBits;
  const offered = offeredBits();
  memory.fill(costs, 0, 4 * offered);
  for (let bit = offered; bit < wholeStrides(offered); bit++) store<i32>(costs + 4 * bit, BARRED);
  for (let other: usize = 0; other < objects; other++) {
    if (other == object) continue;
    const cost = 1 - 2 * pairError(object, other);
    const bits = bitsOf(other);
    for (let slot: usize = 0; slot < count; slot++) addCost(bitAt(bits, slot), cost);
  }
}

/** Taking or lifting a bit moves the error with each of its holders, and so every cost. Returns the lowest. */
function shiftCosts(bit: usize, factor: i32): i32 {
  const factors = i16x8.splat(<i16>factor);
  const end = costs + 4 * offeredBits();
  let lowest = i32x4.splat(i32.MAX_VALUE);
  for (let at = costs, row = together + bit * rowBytes; at < end; at += 2 * VECTOR, row += VECTOR) {
    const shift = i16x8.mul(v128.load(row), factors);
    const low = i32x4.add(v128.load(at), i32x4.extend_low_i16x8_s(shift));
    const high = i32x4.add(v128.load(at, VECTOR), i32x4.extend_high_i16x8_s(shift));
    v128.store(at, low);
    v128.store(at, high, VECTOR);
    lowest = i32x4.min_s(lowest, i32x4.min_s(low, high));
  }
  lowest = i32x4.min_s(lowest, v128.shuffle<i32>(lowest, lowest, 2, 3, 0, 1));
  return min(i32x4.extract_lane(lowest, 0), i32x4.extract_lane(lowest, 1));
}

// @inline
function lowestCost(): i32 {
  return shiftCosts(0, 0);
}

function takeBit(object: usize, slot: usize, lowest: i32): void {
  const bit = chooseBit(lowest, load<f64>(draws + 8 * slot));
  store<u16>(bitsOf(object) + 2 * slot, bit);
  shiftCosts(bit, 2);
  addCost(bit, BARRED);
  if (bit < usedBits || ++usedBits == poolSize) return;
  for (let next = usedBits; next < wholeStrides(usedBits + 1); next++) {
    store<i32>(costs + 4 * next, next == usedBits ? 0 : BARRED);
  }
}

function chooseBit(lowest: i32, draw: f64): usize {
  const limit = i32x4.splat(lowest + oddsCount);
  const offered = offeredBits();
  let total: f64 = 0;
  let end = candidates;
  for (let first: usize = 0; first < offered; first += STRIDE) {
    const low = i32x4.lt_s(v128.load(costs + 4 * first), limit);
    const high = i32x4.lt_s(v128.load(costs + 4 * first, VECTOR), limit);
    for (let cheap = i16x8.bitmask(i16x8.narrow_i32x4_s(low, high)); cheap != 0; cheap &= cheap - 1) {
      const bit = first + <usize>ctz(cheap);
      total += load<f64>(odds + 8 * <usize>(load<i32>(costs + 4 * bit) - lowest));
      store<f64>(end, total);
      store<u32>(end, bit, 8);
      end += VECTOR;
    }
  }
  let chosen = candidates;
  while (chosen + VECTOR < end && load<f64>(chosen) <= draw * total) chosen += VECTOR;
  return load<u32>(chosen, 8);
}
