// Makes potential pools, and moves them between a column's band and `pool`, where they are listed over the
// column's neighbourhood: row by row, each from the start of its window.
import { bandOf, placeInBand } from './bands.as';
import { sumLanes } from './lanes.as';
import { fillRandom } from './random.as';
import {
  VECTOR,
  WORD,
  bandLength,
  columnWidth,
  connectedPermanence,
  exceptionBits,
  exceptions,
  fullPermanence,
  inputHeight,
  inputWidth,
  inputWindows,
  pool,
  randomBits,
  stimulusThreshold,
  trimThreshold,
} from './state.as';
import { adjust, markConnected, payDebt, raiseToThreshold } from './synapses.as';
import { lengthOf, startOf, wrap, xWindow, yWindow } from './windows.as';

const OUTSIDE = -1;

// @inline
function acrossOf(column: usize): usize {
  return xWindow(inputWindows, column % columnWidth);
}

// @inline
function downOf(column: usize): usize {
  return yWindow(inputWindows, column / columnWidth);
}

export function neighbourhoodSize(column: usize): usize {
  return lengthOf(acrossOf(column)) * lengthOf(downOf(column));
}

function copyRun(column: usize, input: usize, listed: usize, length: usize, intoBand: bool): void {
  const inBand = bandOf(column) + 2 * placeInBand(column, input);
  const to = intoBand ? inBand : listed;
  const from = intoBand ? listed : inBand;
  if (length > WORD) memory.copy(to, from, 2 * length);
  else for (let at: usize = 0; at < 2 * length; at += 2) store<i16>(to + at, load<i16>(from + at));
}

function copyPool(column: usize, intoBand: bool): void {
  const left = startOf(acrossOf(column));
  const length = lengthOf(acrossOf(column));
  const beforeEdge = min(length, inputWidth - left);
  const down = downOf(column);
  for (let y = startOf(down), end = y + lengthOf(down), listed = pool; y < end; y++, listed += 2 * length) {
    const row = wrap(y, inputHeight) * inputWidth;
    copyRun(column, row + left, listed, beforeEdge, intoBand);
    copyRun(column, row, listed + 2 * beforeEdge, length - beforeEdge, intoBand);
  }
}

export function readPool(column: usize): void {
  payDebt(column);
  copyPool(column, false);
}

/** Gives a new column the permanences in `pool`. Returns its pool's size, or -1 if a permanence is out of range. */
export function writePool(column: usize): i32 {
  const outside = i16x8.splat(<i16>OUTSIDE);
  const full = i16x8.splat(<i16>fullPermanence);
  const end = pool + 2 * neighbourhoodSize(column);
  v128.store(end, outside);
  let members = i32x4.splat(0);
  let invalid = members;
  for (let at = pool; at < end; at += VECTOR) {
    const values = v128.load(at);
    members = i32x4.sub(members, i32x4.extadd_pairwise_i16x8_s(i16x8.gt_s(values, outside)));
    invalid = v128.or(invalid, v128.or(i16x8.lt_s(values, outside), i16x8.gt_s(values, full)));
  }
  if (v128.any_true(invalid)) return -1;
  placePool(column);
  return sumLanes(members);
}

function placePool(column: usize): void {
  memory.fill(bandOf(column), <u8>OUTSIDE, 2 * bandLength);
  copyPool(column, true);
  markConnected(column);
}

/**
 * Draws a permanence for every neighbour: half anywhere above the connection threshold, half anywhere below.
 * Each is left out of the pool, for now by flipping its bits, with the chance 1 - share. Returns how many are in.
 */
function drawPermanences(size: usize, share: f64): i32 {
  const connected = i16x8.splat(<i16>connectedPermanence);
  const rangeAbove = i16x8.splat(<i16>(fullPermanence - connectedPermanence));
  const rangeBelow = i16x8.splat(<i16>(connectedPermanence - 1));
  const trimmed = i16x8.splat(<i16>(trimThreshold - 1));
  const lastInPool = i16x8.splat(<i16>(<i32>(share * 0xffff) - 0x8000));
  const end = pool + 2 * size;
  let leftOut = i32x4.splat(0);
  fillRandom(4 * size);
  let at = pool;
  let noise = randomBits;
  do {
    const bits = v128.load(noise);
    const fraction = v128.and(bits, i16x8.splat(0x7fff));
    const above = i16x8.add(connected, i16x8.q15mulr_sat_s(fraction, rangeAbove));
    const below = i16x8.q15mulr_sat_s(fraction, rangeBelow);
    const value = v128.bitselect(above, v128.and(below, i16x8.gt_s(below, trimmed)), i16x8.shr_s(bits, 15));
    const isOut = i16x8.gt_s(v128.load(noise, 16), lastInPool);
    leftOut = i32x4.sub(leftOut, i32x4.extadd_pairwise_i16x8_s(isOut));
    v128.store(at, v128.xor(value, isOut));
    noise += 2 * VECTOR;
    at += VECTOR;
  } while (at < end);
  let members = <i32>size - sumLanes(leftOut);
  for (let extra = size; extra % 8 != 0; extra++) members += i32(load<i16>(pool + 2 * extra) < 0);
  return members;
}

/** Leaves in `pool` a uniform sample of the column's neighbourhood, of exactly this share. */
function drawPool(column: usize, share: f64): void {
  const size = neighbourhoodSize(column);
  let surplus = drawPermanences(size, share) - <i32>(<f64>size * share + 0.5);
  while (surplus != 0) {
    fillRandom(2 * VECTOR);
    for (let noise = randomBits; surplus != 0 && noise < randomBits + 2 * VECTOR; noise += 4) {
      const at = pool + 2 * usize((u64(load<u32>(noise)) * u64(size)) >> 32);
      const value = load<i16>(at);
      if (surplus > 0 ? value < 0 : value >= 0) continue;
      store<i16>(at, ~value);
      surplus += surplus > 0 ? -1 : 1;
    }
  }
  for (let at = pool; at < pool + 2 * size; at += VECTOR) {
    v128.store(at, i16x8.max_s(v128.load(at), i16x8.splat(<i16>OUTSIDE)));
  }
}

/** Like the two functions below, it takes the columns in order, after `randomState` is seeded. */
export function randomisePool(column: usize, share: f64): void {
  drawPool(column, share);
  placePool(column);
  if (stimulusThreshold > 0) raiseToThreshold(column);
}

// Most of a column's inputs have never been active when it won, so their permanences are as they were drawn, less
// one and the same loss. A saved column is that loss and the exceptions; the seed gives the rest.

/** Of the column that was packed or unpacked last. */
export let exceptionCount: usize = 0;

// @inline
function afterLoss(drawn: v128, loss: i32): v128 {
  return adjust(
    drawn,
    i16x8.splat(<i16>-loss),
    i16x8.splat(<i16>fullPermanence),
    i16x8.splat(<i16>(trimThreshold - 1)),
  );
}

/** Fills `exceptionBits` and `exceptions`, and returns the loss. */
export function packPool(column: usize, share: f64): i32 {
  const bytes: usize = 2 * neighbourhoodSize(column);
  const drawn = randomBits;
  drawPool(column, share);
  memory.copy(drawn, pool, bytes);
  readPool(column);
  v128.store(drawn + bytes, i16x8.splat(<i16>OUTSIDE));
  v128.store(pool + bytes, i16x8.splat(<i16>OUTSIDE));
  const none = i16x8.splat(<i16>-fullPermanence);
  let losses = none;
  for (let at: usize = 0; at < bytes; at += VECTOR) {
    const now = v128.load(pool + at);
    const lost = i16x8.sub_sat_s(v128.load(drawn + at), now);
    losses = i16x8.max_s(losses, v128.bitselect(lost, none, i16x8.gt_s(now, i16x8.splat(0))));
  }
  v128.store(exceptions, losses);
  let loss = -fullPermanence;
  for (let at = exceptions; at < exceptions + VECTOR; at += 2) loss = max<i32>(loss, load<i16>(at));
  if (loss == -fullPermanence) loss = fullPermanence;

  let end = exceptions;
  for (let at: usize = 0; at < bytes; at += VECTOR) {
    let bits = i16x8.bitmask(i16x8.ne(v128.load(pool + at), afterLoss(v128.load(drawn + at), loss)));
    store<u8>(exceptionBits + at / VECTOR, bits);
    for (; bits != 0; bits &= bits - 1, end += 2) store<i16>(end, load<i16>(pool + at + 2 * ctz(bits)));
  }
  exceptionCount = (end - exceptions) / 2;
  return loss;
}

/** The reverse of `packPool`, as far as `pool`. */
export function unpackPool(column: usize, share: f64, loss: i32): void {
  const bytes: usize = 2 * neighbourhoodSize(column);
  drawPool(column, share);
  let next = exceptions;
  for (let at: usize = 0; at < bytes; at += VECTOR) {
    v128.store(pool + at, afterLoss(v128.load(pool + at), loss));
    for (let bits = <i32>load<u8>(exceptionBits + at / VECTOR); bits != 0; bits &= bits - 1, next += 2) {
      store<i16>(pool + at + 2 * ctz(bits), load<i16>(next));
    }
  }
  exceptionCount = (next - exceptions) / 2;
}
