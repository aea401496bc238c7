import { highestLane, laneBits, sumLanes } from './lanes.as';
import {
  VECTOR,
  activeColumns,
  boostFactors,
  boostedOverlaps,
  columnCount,
  columnHeight,
  columnWidth,
  columnWindows,
  density,
  overlaps,
  paddedColumns,
  scratchA,
  scratchB,
  stimulusThreshold,
} from './state.as';
import { lengthOf, startOf, wrap, xWindow, yWindow } from './windows.as';

/** With this many groups for each winner, few groups hold two winners. */
const GROUPS_PER_WINNER: usize = 3;
/** A float's digits after the first seven, which a bound can do without. */
const FINE_BITS = 16;

/** What the columns compete with: `overlaps`, or else `boostedOverlaps`. Both compare as integers. */
let scores: usize;
let lowestWinningScore: i32;

export function scoreColumns(boosted: bool): void {
  const from = overlaps;
  const to = boostedOverlaps;
  const boosts = boostFactors;
  scores = boosted ? to : from;
  lowestWinningScore = boosted ? reinterpret<i32>(<f32>stimulusThreshold) : stimulusThreshold;
  for (let at: usize = 0, end: usize = boosted ? 4 * paddedColumns : 0; at < end; at += 2 * VECTOR) {
    v128.store(to + at, f32x4.mul(f32x4.convert_i32x4_s(v128.load(from + at)), v128.load(boosts + at)));
    v128.store(
      to + at,
      f32x4.mul(f32x4.convert_i32x4_s(v128.load(from + at, 16)), v128.load(boosts + at, 16)),
      16,
    );
  }
}

/** Reads whole pairs of vectors, so the list must be padded with negative values. */
function countAtLeast(list: usize, length: usize, least: i32): i32 {
  const bar = i32x4.splat(least - 1);
  let counts = i32x4.splat(0);
  let at = list;
  do {
    counts = i32x4.sub(counts, i32x4.add(i32x4.gt_s(v128.load(at), bar), i32x4.gt_s(v128.load(at, 16), bar)));
    at += 2 * VECTOR;
  } while (at < list + 4 * length);
  return sumLanes(counts);
}

/** The highest score of all columns, as `boundWinners` leaves it. */
let bestScore: i32;

/**
 * Bisects between `low` and the best score for one that `wanted` of the list reach: exactly that many, or else the
 * highest that as many do, to within `slack`.
 */
function findCutoff(list: usize, length: usize, wanted: i32, low: i32, slack: i32): i32 {
  for (let high = bestScore; high - low > slack;) {
    const middle = high - ((high - low) >> 1);
    const count = countAtLeast(list, length, middle);
    if (count == wanted) return middle;
    low = select(middle, low, count > wanted);
    high = select(high, middle - 1, count > wanted);
  }
  return low;
}

/** A score that every winner reaches and few others do: the cutoff among the best scores of groups of columns. */
function boundWinners(wanted: i32): i32 {
  const groups = min((GROUPS_PER_WINNER * <usize>wanted + 15) & ~15, paddedColumns);
  const end = scores + 4 * paddedColumns;
  let best = i32x4.splat(0);
  let worst = i32x4.splat(i32.MAX_VALUE);
  for (let group: usize = 0; group < groups; group += 16) {
    let a = i32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let at = scores + 4 * group; at < end; at += 4 * groups) {
      a = i32x4.max_s(a, v128.load(at));
      b = i32x4.max_s(b, v128.load(at, 16));
      c = i32x4.max_s(c, v128.load(at, 32));
      d = i32x4.max_s(d, v128.load(at, 48));
    }
    v128.store(scratchA + 4 * group, a);
    v128.store(scratchA + 4 * group, b, 16);
    v128.store(scratchA + 4 * group, c, 32);
    v128.store(scratchA + 4 * group, d, 48);
    best = i32x4.max_s(best, i32x4.max_s(i32x4.max_s(a, b), i32x4.max_s(c, d)));
    worst = i32x4.min_s(worst, i32x4.min_s(i32x4.min_s(a, b), i32x4.min_s(c, d)));
  }
  bestScore = highestLane(best);
  return findCutoff(
    scratchA,
    groups,
    wanted,
    -highestLane(i32x4.neg(worst)),
    scores == overlaps ? 0 : 1 << FINE_BITS,
  );
}

// @inline
function eightAbove(at: usize, bar: v128): v128 {
  return i16x8.narrow_i32x4_s(i32x4.gt_s(v128.load(at), bar), i32x4.gt_s(v128.load(at, 16), bar));
}

// @inline
function sixteenAbove(at: usize, bar: v128): u64 {
  return laneBits(eightAbove(at, bar), eightAbove(at + 2 * VECTOR, bar));
}

/** Lists the columns that score at least `least` in `activeColumns`, and their scores in `scratchA`. */
function listCandidates(least: i32): usize {
  const bar = i32x4.splat(least - 1);
  let count: usize = 0;
  for (let first: usize = 0; first < columnCount; first += 64) {
    const at = scores + 4 * first;
    let bits = sixteenAbove(at, bar) | (sixteenAbove(at + 64, bar) << 16);
    bits |= (sixteenAbove(at + 128, bar) << 32) | (sixteenAbove(at + 192, bar) << 48);
    for (; bits != 0; bits &= bits - 1) {
      const column = first + <usize>ctz(bits);
      store<u32>(activeColumns + 4 * count, column);
      store<i32>(scratchA + 4 * count, load<i32>(scores + 4 * column));
      count += <usize>(column < columnCount);
    }
  }
  v128.store(scratchA + 4 * count, i32x4.splat(-1));
  v128.store(scratchA + 4 * count, i32x4.splat(-1), 16);
  return count;
}

/** The `wanted` best columns win; ties go to the higher index. Returns how many did. */
export function inhibitGlobally(wanted: i32): usize {
  const least = max(boundWinners(wanted), lowestWinningScore);
  const candidates = listCandidates(least);
  if (candidates <= <usize>wanted) return candidates;
  const cutoff = findCutoff(scratchA, candidates, wanted, least, 0);
  let surplus = countAtLeast(scratchA, candidates, cutoff) - wanted;
  let count: usize = 0;
  for (let i: usize = 0; i < candidates; i++) {
    const score = load<i32>(scratchA + 4 * i);
    const losesTie = i32(score == cutoff) & i32(surplus > 0);
    surplus -= losesTie;
    store<u32>(activeColumns + 4 * count, load<u32>(activeColumns + 4 * i));
    count += <usize>(i32(score >= cutoff) - losesTie);
  }
  return count;
}

// Local inhibition compares ranks, in `scratchB`. A rank is twice the score, plus one once the column has won, so
// that a tied neighbour counts as stronger only then. Each row is there twice, which makes every window contiguous:
//
//   row y:   0 1 2 ... width-1 0 1 2 ... width-1

// @inline
function rankOf(score: i32): i32 {
  return (score << 1) ^ i32.MIN_VALUE;
}

// @inline
function setRank(x: usize, y: usize, rank: i32): void {
  const at = scratchB + 4 * (2 * y * columnWidth + x);
  store<i32>(at, rank);
  store<i32>(at + 4 * columnWidth, rank);
}

/** Whether fewer than `allowed` of the column's neighbours outrank it. Most columns fail within a row or two. */
function isAmongBest(across: usize, down: usize, rank: i32, allowed: i32): bool {
  const bar = i32x4.splat(rank);
  const wholeBytes: usize = 4 * (lengthOf(across) & ~3);
  const rest = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat((<i32>lengthOf(across)) & 3));
  const left = scratchB + 4 * startOf(across);
  const rowBytes: usize = 8 * columnWidth;
  const height = columnHeight;
  let stronger = i32x4.splat(0);
  let y = startOf(down);
  const end = y + lengthOf(down);
  do {
    let at = left + wrap(y, height) * rowBytes;
    for (const last = at + wholeBytes; at < last; at += VECTOR) {
      stronger = i32x4.sub(stronger, i32x4.gt_s(v128.load(at), bar));
    }
    stronger = i32x4.sub(stronger, v128.and(rest, i32x4.gt_s(v128.load(at), bar)));
    if (sumLanes(stronger) >= allowed) return false;
  } while (++y < end);
  return true;
}

/** A column wins if it is among the best `density` of its neighbourhood; ties go to the lower index. */
export function inhibitLocally(): usize {
  for (let y: usize = 0, at = scores; y < columnHeight; y++) {
    for (let x: usize = 0; x < columnWidth; x++, at += 4) setRank(x, y, rankOf(load<i32>(at)));
  }
  const least = lowestWinningScore;
  let count: usize = 0;
  for (let y: usize = 0, column: usize = 0; y < columnHeight; y++) {
    const down = yWindow(columnWindows, y);
    for (let x: usize = 0; x < columnWidth; x++, column++) {
      const score = load<i32>(scores + 4 * column);
      if (score < least) continue;
      const across = xWindow(columnWindows, x);
      const allowed = <i32>(0.5 + density * <f64>(lengthOf(across) * lengthOf(down)));
      if (!isAmongBest(across, down, rankOf(score), allowed)) continue;
      setRank(x, y, rankOf(score) + 1);
      store<u32>(activeColumns + 4 * count++, column);
    }
  }
  return count;
}
