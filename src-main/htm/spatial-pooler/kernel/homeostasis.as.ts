// Duty cycles, and the two ways in which they keep every column in use: boosting and bumping.
import {
  VECTOR,
  activeColumns,
  activeDutyCycles,
  boostFactors,
  boostStrength,
  bump,
  columnCount,
  columnHeight,
  columnWidth,
  columnWindows,
  density,
  minOverlapDutyCycles,
  overlapDutyCycles,
  overlaps,
  paddedColumns,
  scratchA,
  scratchB,
  trimThreshold,
} from './state.as';
import { raiseBand } from './synapses.as';
import { lengthOf, startOf, wrap, xWindow, yWindow } from './windows.as';

/** Smaller duty cycles become 0, since arithmetic on subnormal floats is slow. */
const NEGLIGIBLE_DUTY: f32 = 1e-20;
/** Keeps boosts finite and normal. */
const MAX_DOUBLINGS: f32 = 100;
/** Adding this to a small float rounds it to a whole number, which is left in the sum's low bits. */
const ROUNDER: f32 = 12582912;

// @inline
function decay(duty: v128, rate: v128): v128 {
  return v128.and(f32x4.sub(duty, f32x4.mul(duty, rate)), i32x4.gt_s(duty, f32x4.splat(NEGLIGIBLE_DUTY)));
}

/** Moves both averages one `period`th of the way to this step. Returns whether any column overlaps too seldom. */
export function updateDutyCycles(winnerCount: usize, period: u32): bool {
  const rate = <f32>(1 / <f64>period);
  const rates = f32x4.splat(rate);
  const zero = i32x4.splat(0);
  const active = activeDutyCycles;
  const overlapping = overlapDutyCycles;
  const minimums = minOverlapDutyCycles;
  const counts = overlaps;
  let weak = zero;
  let at: usize = 0;
  const end: usize = 4 * paddedColumns;
  do {
    v128.store(active + at, decay(v128.load(active + at), rates));
    const gain = v128.and(rates, i32x4.gt_s(v128.load(counts + at), zero));
    const duty = f32x4.add(decay(v128.load(overlapping + at), rates), gain);
    v128.store(overlapping + at, duty);
    weak = v128.or(weak, f32x4.lt(duty, v128.load(minimums + at)));
    at += VECTOR;
  } while (at < end);
  for (let i: usize = 0; i < winnerCount; i++) {
    const at = active + 4 * load<u32>(activeColumns + 4 * i);
    store<f32>(at, load<f32>(at) + rate);
  }
  return v128.any_true(weak);
}

export function bumpWeakColumns(): void {
  for (let column: usize = 0; column < columnCount; column++) {
    const isWeak = load<f32>(overlapDutyCycles + 4 * column) < load<f32>(minOverlapDutyCycles + 4 * column);
    if (isWeak) raiseBand(column, bump, trimThreshold);
  }
}

// @inline
function multiplyAdd(a: v128, b: v128, constant: f32): v128 {
  return f32x4.add(f32x4.mul(a, b), f32x4.splat(constant));
}

/** Two to the power, within 4e-6: Taylor's series for the fraction, and the whole part added to its exponent. */
// @inline
function exp2(power: v128): v128 {
  const clamped = f32x4.pmax(f32x4.pmin(power, f32x4.splat(MAX_DOUBLINGS)), f32x4.splat(-MAX_DOUBLINGS));
  const rounded = f32x4.add(clamped, f32x4.splat(ROUNDER));
  const fraction = f32x4.sub(clamped, f32x4.sub(rounded, f32x4.splat(ROUNDER)));
  let series = multiplyAdd(fraction, f32x4.splat(0.0013333558), 0.009618129);
  series = multiplyAdd(fraction, multiplyAdd(fraction, series, 0.05550411), 0.2402265);
  series = multiplyAdd(fraction, multiplyAdd(fraction, series, 0.6931472), 1);
  return i32x4.add(series, i32x4.shl(rounded, 23));
}

/** boost = exp(strength * (target - active duty cycle)). The targets advance by `targetStep` bytes a vector. */
function boostTowards(targets: usize, targetStep: usize): void {
  const doublings = f32x4.splat(boostStrength * <f32>Math.LOG2E);
  const duties = activeDutyCycles;
  const boosts = boostFactors;
  let at: usize = 0;
  const end: usize = 4 * paddedColumns;
  do {
    v128.store(
      boosts + at,
      exp2(f32x4.mul(doublings, f32x4.sub(v128.load(targets), v128.load(duties + at)))),
    );
    targets += targetStep;
    at += VECTOR;
  } while (at < end);
}

export function boostGlobally(): void {
  v128.store(scratchA, f32x4.splat(<f32>density));
  boostTowards(scratchA, 0);
}

/** Writes the mean of each window along one line of columns, from running totals in `scratchB`. */
function averageLine(from: usize, to: usize, step: usize, size: usize, windows: usize): void {
  const totals = scratchB;
  let total: f64 = 0;
  store<f64>(totals, 0);
  for (let i: usize = 0; i < size; i++) {
    total += load<f32>(from + i * step);
    store<f64>(totals + 8 * i, total, 8);
  }
  for (let i: usize = 0; i < size; i++) {
    const start = startOf(xWindow(windows, i));
    const length = lengthOf(xWindow(windows, i));
    const end = start + length;
    const upToEnd = end > size ? total + load<f64>(totals + 8 * (end - size)) : load<f64>(totals + 8 * end);
    store<f32>(to + i * step, <f32>(upToEnd - load<f64>(totals + 8 * start)) / <f32>(<i32>length));
  }
}

/** Each column's target is the mean active duty cycle of its neighbourhood. */
export function boostLocally(): void {
  const rowBytes: usize = 4 * columnWidth;
  memory.fill(scratchA + 4 * columnCount, 0, 4 * (paddedColumns - columnCount));
  for (let row: usize = 0; row < 4 * columnCount; row += rowBytes) {
    averageLine(activeDutyCycles + row, scratchA + row, 4, columnWidth, xWindow(columnWindows, 0));
  }
  for (let top = scratchA; columnHeight > 1 && top < scratchA + rowBytes; top += 4) {
    averageLine(top, top, rowBytes, columnHeight, yWindow(columnWindows, 0));
  }
  boostTowards(scratchA, VECTOR);
}

/** The highest duty cycle in a window along one line of columns. */
function highestIn(line: usize, step: usize, size: usize, start: usize, length: usize): f32 {
  let highest = 0;
  for (let i = start; i < start + length; i++) highest = max(highest, load<i32>(line + wrap(i, size) * step));
  return reinterpret<f32>(highest);
}

export function setMinDutyCyclesGlobally(share: f32): void {
  const least = share * highestIn(overlapDutyCycles, 4, columnCount, 0, columnCount);
  for (let at: usize = 0; at < 4 * columnCount; at += 4) store<f32>(minOverlapDutyCycles + at, least);
}

export function setMinDutyCyclesLocally(share: f32): void {
  const width = columnWidth;
  for (let column: usize = 0; column < columnCount; column++) {
    const across = xWindow(columnWindows, column % width);
    const row = overlapDutyCycles + 4 * (column - (column % width));
    store<f32>(scratchA + 4 * column, highestIn(row, 4, width, startOf(across), lengthOf(across)));
  }
  for (let column: usize = 0; column < columnCount; column++) {
    const down = yWindow(columnWindows, column / width);
    const highest = highestIn(
      scratchA + 4 * (column % width),
      4 * width,
      columnHeight,
      startOf(down),
      lengthOf(down),
    );
    store<f32>(minOverlapDutyCycles + 4 * column, share * highest);
  }
}
