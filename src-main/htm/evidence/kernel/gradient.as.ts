// Moves a dense vector for each object, whose largest entries are its SDR. Object i's gradient is the sum over
// the others of error(i, j) (x[i] - x[j]) / distance(i, j): a weighted sum of vectors, its own among them.
//
// Vectors are cut into tiles of 32 entries, so that one tile of every object stays in the cache, and one tile of
// one object in registers:
//
//   tile 0                            tile 1
//   [object 0][object 1] ... [last]   [object 0][object 1] ... [last]   ...
//
// Entries past the end of a vector are zero, and stay so.

import { claim } from '../../heap.as';
import { allocateSdrs, bitAt, bitSetOf, bitsOf, indexSdr } from './sdrs.as';
import { objectCount, onBits, pairError, sdrLength } from './sdrs.as';

export { activeBits, compareWithFirst, errors, indexSdr as admit, targets } from './sdrs.as';

const VECTOR: usize = 16;
const TILE: usize = 32;
const TILE_BYTES: usize = 4 * TILE;
const LINK_BYTES: usize = 8;
const WEIGHT: usize = 4;

const MEAN_DECAY: f32 = 0.9;
const SQUARE_DECAY: f32 = 0.999;
// Moments that decay without end would become subnormal numbers, which are slow. Adding the first floor and taking
// it away rounds such a mean off; the second is added to each square.
const MEAN_FLOOR: f32 = 1e-20;
const SQUARE_FLOOR: f32 = 1e-32;

// f32 [tile][object][TILE]
export let vectors: usize;
/** Adam's running mean of the gradient, and of its square. */
export let means: usize;
export let squares: usize;
/** u32 [object]: all objects, in an order in which each batch is one stretch. */
export let order: usize;

let tileCount: usize;
/**
 * [object][objectCount] pairs (u32 offset in a tile, f32 weight): the terms of its gradient. The first is the
 * object itself, then come earlier members of its batch, then later ones. Pairs without an error are left out.
 */
let links: usize;
/** u32 [object] */
let linkCounts: usize;
/** f32 [object] */
let squaredLengths: usize;
/** v128 [link of a block of objects]: dot products, as four partial sums. */
let products: usize;
/** f32 [object][TILE] */
let gradients: usize;

export function setUp(objects: usize, length: usize, bits: usize, blockSize: usize): void {
  allocateSdrs(objects, length, bits);
  tileCount = (length + TILE - 1) / TILE;
  vectors = claim(tileCount * objects * TILE_BYTES);
  means = claim(tileCount * objects * TILE_BYTES);
  squares = claim(tileCount * objects * TILE_BYTES);
  gradients = claim(objects * TILE_BYTES);
  order = claim(4 * objects);
  links = claim(LINK_BYTES * objects * objects);
  linkCounts = claim(4 * objects);
  squaredLengths = claim(4 * objects);
  products = claim(VECTOR * blockSize * objects);
}

export function startBatch(): void {
  memory.fill(linkCounts, 0, 4 * objectCount);
}

/** Finds the weights between the objects at `from` to `to` in the order, and those before them in the batch. */
export function weighBlock(batchStart: usize, from: usize, to: usize, scale: f32): void {
  let count: usize = 0;
  for (let at = from; at < to; at++) count += linkErrors(batchStart, at);
  memory.fill(products, 0, VECTOR * count);
  for (let tile: usize = 0; tile < tileCount; tile++) {
    const base = vectors + tile * objectCount * TILE_BYTES;
    for (let at = from, sums = products; at < to; at++) sums = addProducts(base, objectAt(at), sums);
  }
  for (let at = from, sums = products; at < to; at++) sums = weighLinks(objectAt(at), sums, scale);
}

/** One step of Adam on one tile of every vector. The rate and epsilon come with the bias corrections in them. */
export function descend(tile: usize, rate: f32, epsilon: f32): void {
  const bytes = objectCount * TILE_BYTES;
  for (let object: usize = 0; object < objectCount; object++) sumGradient(vectors + tile * bytes, object);
  const rates = f32x4.splat(rate);
  const epsilons = f32x4.splat(epsilon);
  const meanShare = f32x4.splat(1 - MEAN_DECAY);
  const squareShare = f32x4.splat(1 - SQUARE_DECAY);
  const meanFloor = f32x4.splat(MEAN_FLOOR);
  const squareFloor = f32x4.splat(SQUARE_FLOOR);
  const tileVectors = vectors + tile * bytes;
  const tileMeans = means + tile * bytes;
  const tileSquares = squares + tile * bytes;
  for (let at: usize = 0; at < bytes; at += VECTOR) {
    const gradient = v128.load(gradients + at);
    const exactMean = approach(v128.load(tileMeans + at), gradient, meanShare);
    const mean = f32x4.sub(f32x4.add(exactMean, meanFloor), meanFloor);
    const squared = f32x4.add(f32x4.mul(gradient, gradient), squareFloor);
    const square = approach(v128.load(tileSquares + at), squared, squareShare);
    const step = f32x4.div(f32x4.mul(rates, mean), f32x4.add(f32x4.sqrt(square), epsilons));
    v128.store(tileMeans + at, mean);
    v128.store(tileSquares + at, square);
    v128.store(tileVectors + at, f32x4.sub(v128.load(tileVectors + at), step));
  }
}

/** Makes the object's SDR the largest entries of its vector. Few change in a step, so it mends the old SDR. */
export function binarise(object: usize): void {
  const bits = bitsOf(object);
  let weakest = weakestSlot(object);
  let threshold = entry(object, bitAt(bits, weakest));
  let changed = false;
  for (let tile: usize = 0; tile < tileCount; tile++) {
    const at = vectors + (tile * objectCount + object) * TILE_BYTES;
    const above = entriesAbove(at, threshold) | (entriesAbove(at + TILE_BYTES / 2, threshold) << 16);
    for (let risen = above & ~load<u32>(bitSetOf(object) + 4 * tile); risen != 0; risen &= risen - 1) {
      const bit = tile * TILE + <usize>ctz(risen);
      if (bit >= sdrLength || entry(object, bit) <= threshold) continue;
      store<u16>(bits + 2 * weakest, bit);
      weakest = weakestSlot(object);
      threshold = entry(object, bitAt(bits, weakest));
      changed = true;
    }
  }
  if (changed) indexSdr(object);
}

// @inline
function approach(value: v128, goal: v128, share: v128): v128 {
  return f32x4.add(value, f32x4.mul(f32x4.sub(goal, value), share));
}

// @inline
function objectAt(place: usize): usize {
  return load<u32>(order + 4 * place);
}

// @inline
function linksOf(object: usize): usize {
  return links + LINK_BYTES * object * objectCount;
}

// @inline
function linksEnd(object: usize): usize {
  return linksOf(object) + LINK_BYTES * load<u32>(linkCounts + 4 * object);
}

// @inline
function addLink(object: usize, other: usize, weight: f32): void {
  const link = linksEnd(object);
  store<u32>(link, other * TILE_BYTES);
  store<f32>(link, weight, WEIGHT);
  store<u32>(linkCounts + 4 * object, load<u32>(linkCounts + 4 * object) + 1);
}

// @inline
function addToOwnWeight(object: usize, amount: f32): void {
  store<f32>(linksOf(object), load<f32>(linksOf(object), WEIGHT) + amount, WEIGHT);
}

/** Links an object to the earlier ones of its batch, with their errors as weights for now. Returns the count. */
function linkErrors(batchStart: usize, place: usize): usize {
  const object = objectAt(place);
  addLink(object, object, 0);
  for (let earlier = batchStart; earlier < place; earlier++) {
    const error = pairError(object, objectAt(earlier));
    if (error != 0) addLink(object, objectAt(earlier), <f32>error);
  }
  return load<u32>(linkCounts + 4 * object);
}

// @inline
function dot(first: v128, second: v128, at: usize): v128 {
  return f32x4.add(f32x4.mul(first, v128.load(at)), f32x4.mul(second, v128.load(at, VECTOR)));
}

/** Adds one tile's share to the dot product of each of the object's links. Returns where the next ones are. */
function addProducts(tile: usize, object: usize, sums: usize): usize {
  const own = tile + object * TILE_BYTES;
  const x0 = v128.load(own);
  const x1 = v128.load(own, VECTOR);
  const x2 = v128.load(own, 2 * VECTOR);
  const x3 = v128.load(own, 3 * VECTOR);
  const x4 = v128.load(own, 4 * VECTOR);
  const x5 = v128.load(own, 5 * VECTOR);
  const x6 = v128.load(own, 6 * VECTOR);
  const x7 = v128.load(own, 7 * VECTOR);
  for (let link = linksOf(object), end = linksEnd(object); link < end; link += LINK_BYTES, sums += VECTOR) {
    const other = tile + load<u32>(link);
    const front = f32x4.add(dot(x0, x1, other), dot(x2, x3, other + 2 * VECTOR));
    const back = f32x4.add(dot(x4, x5, other + 4 * VECTOR), dot(x6, x7, other + 6 * VECTOR));
    v128.store(sums, f32x4.add(v128.load(sums), f32x4.add(front, back)));
  }
  return sums;
}

// @inline
function total(sums: usize): f32 {
  return load<f32>(sums) + load<f32>(sums, 4) + (load<f32>(sums, 8) + load<f32>(sums, 12));
}

/** Turns the errors of an object's links into weights, and gives each linked object the same link back. */
function weighLinks(object: usize, sums: usize, scale: f32): usize {
  const squaredLength = total(sums);
  store<f32>(squaredLengths + 4 * object, squaredLength);
  for (let link = linksOf(object) + LINK_BYTES, end = linksEnd(object); link < end; link += LINK_BYTES) {
    sums += VECTOR;
    const other = load<u32>(link) / TILE_BYTES;
    const squaredDistance = squaredLength + load<f32>(squaredLengths + 4 * other) - 2 * total(sums);
    const pull: f32 = squaredDistance > 0 ? (scale * load<f32>(link, WEIGHT)) / sqrt(squaredDistance) : 0;
    store<f32>(link, -pull, WEIGHT);
    addLink(other, object, -pull);
    addToOwnWeight(object, pull);
    addToOwnWeight(other, pull);
  }
  return sums + VECTOR;
}

function sumGradient(tile: usize, object: usize): void {
  let g0 = f32x4.splat(0);
  let g1 = g0;
  let g2 = g0;
  let g3 = g0;
  let g4 = g0;
  let g5 = g0;
  let g6 = g0;
  let g7 = g0;
  for (let link = linksOf(object), end = linksEnd(object); link < end; link += LINK_BYTES) {
    const other = tile + load<u32>(link);
    const weight = v128.load32_splat(link, WEIGHT);
    g0 = f32x4.add(g0, f32x4.mul(weight, v128.load(other)));
    g1 = f32x4.add(g1, f32x4.mul(weight, v128.load(other, VECTOR)));
    g2 = f32x4.add(g2, f32x4.mul(weight, v128.load(other, 2 * VECTOR)));
    g3 = f32x4.add(g3, f32x4.mul(weight, v128.load(other, 3 * VECTOR)));
    g4 = f32x4.add(g4, f32x4.mul(weight, v128.load(other, 4 * VECTOR)));
    g5 = f32x4.add(g5, f32x4.mul(weight, v128.load(other, 5 * VECTOR)));
    g6 = f32x4.add(g6, f32x4.mul(weight, v128.load(other, 6 * VECTOR)));
    g7 = f32x4.add(g7, f32x4.mul(weight, v128.load(other, 7 * VECTOR)));
  }
  const gradient = gradients + object * TILE_BYTES;
  v128.store(gradient, g0);
  v128.store(gradient, g1, VECTOR);
  v128.store(gradient, g2, 2 * VECTOR);
  v128.store(gradient, g3, 3 * VECTOR);
  v128.store(gradient, g4, 4 * VECTOR);
  v128.store(gradient, g5, 5 * VECTOR);
  v128.store(gradient, g6, 6 * VECTOR);
  v128.store(gradient, g7, 7 * VECTOR);
}

// @inline
function entry(object: usize, bit: usize): f32 {
  return load<f32>(vectors + ((bit / TILE) * objectCount + object) * TILE_BYTES + 4 * (bit % TILE));
}

function weakestSlot(object: usize): usize {
  let weakest: usize = 0;
  let lowest = f32.POSITIVE_INFINITY;
  for (let slot: usize = 0; slot < onBits; slot++) {
    const value = entry(object, bitAt(bitsOf(object), slot));
    if (value >= lowest) continue;
    weakest = slot;
    lowest = value;
  }
  return weakest;
}

/** One bit for each of 16 entries. */
// @inline
function entriesAbove(at: usize, threshold: f32): u32 {
  const limit = f32x4.splat(threshold);
  const low = i16x8.narrow_i32x4_s(f32x4.gt(v128.load(at), limit), f32x4.gt(v128.load(at, VECTOR), limit));
  const third = f32x4.gt(v128.load(at, 2 * VECTOR), limit);
  const high = i16x8.narrow_i32x4_s(third, f32x4.gt(v128.load(at, 3 * VECTOR), limit));
  return i8x16.bitmask(i8x16.narrow_i16x8_s(low, high));
}
