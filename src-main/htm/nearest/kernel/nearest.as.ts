// Exact search for the nearest of many short vectors. A store is a row of groups, each of 16 vectors laid out as
// f32 [dimension][vector], so that one pass over a group gives 16 distances. Unused places hold infinity.

import { claim, resize } from '../../heap.as';

const GROUP: u32 = 16;
const LINE: usize = 64;
/** A group is given up, if none of its vectors can still win, after each this many bytes. */
const STRIDE: usize = 4 * LINE;

/** f32 [dimension] */
export const query: usize = claim(LINE);
const sums: usize = claim(LINE);
let least: f32 = 0;

/** Moves a store to a larger block. Both sizes are powers of two, or the first is 0. */
export function grow(vectors: usize, bytes: usize, newBytes: usize): usize {
  const grown = resize(vectors, bytes, newBytes);
  for (let at = bytes; at < newBytes; at += 16) v128.store(grown + at, f32x4.splat(Infinity));
  return grown;
}

/** Copies the query into a slot. */
export function put(vectors: usize, dimensions: u32, slot: u32): void {
  const first = vectors + (slot / GROUP) * dimensions * LINE + ((slot % GROUP) << 2);
  for (let at: u32 = 0; at < dimensions; at++) store<f32>(first + at * LINE, load<f32>(query + (at << 2)));
}

// @inline
function addSquare(sum: v128, stored: v128, wanted: v128): v128 {
  const difference = f32x4.sub(stored, wanted);
  return f32x4.add(sum, f32x4.mul(difference, difference));
}

/** The slot nearest to the query. The first wins a tie. `dimensions` is 4, 8 or 16. */
export function nearest(vectors: usize, dimensions: u32, count: u32): u32 {
  const groupBytes = dimensions * LINE;
  let best: f32 = Infinity;
  let winner: u32 = 0;
  for (let first: u32 = 0, group = vectors; first < count; first += GROUP, group += groupBytes) {
    const bound = f32x4.splat(best);
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    let canWin = true;
    for (let at: usize = 0; at < groupBytes && canWin;) {
      for (const end = at + STRIDE; at < end; at += LINE) {
        const wanted = v128.load32_splat(query + (at >> 4));
        a = addSquare(a, v128.load(group + at), wanted);
        b = addSquare(b, v128.load(group + at, 16), wanted);
        c = addSquare(c, v128.load(group + at, 32), wanted);
        d = addSquare(d, v128.load(group + at, 48), wanted);
      }
      canWin = v128.any_true(f32x4.lt(f32x4.pmin(f32x4.pmin(a, b), f32x4.pmin(c, d)), bound));
    }
    if (!canWin) continue;
    v128.store(sums, a);
    v128.store(sums, b, 16);
    v128.store(sums, c, 32);
    v128.store(sums, d, 48);
    for (let lane: u32 = 0; lane < GROUP; lane++) {
      const sum = load<f32>(sums + (lane << 2));
      if (sum < best) {
        best = sum;
        winner = first + lane;
      }
    }
  }
  least = best;
  return winner;
}

/** Of the latest search. */
export function squaredDistance(): f32 {
  return least;
}
