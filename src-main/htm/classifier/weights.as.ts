// The arithmetic of the SDR classifier. Which row belongs to which input is decided in weights.ts.
//
//   | terms | row addresses | error | probabilities, one strip per horizon | row 1 | row 2 | ...
//
// A row has one strip per horizon. A strip is one f32 per bucket, padded with zeros to whole cache lines.
// A term is a pair of row numbers, (input's own row, column's shared row), where 0 is no row:
//
//   (own, 0)        an input, when inputs have no columns    its weights are the own row
//   (own, shared)   one cell of a column                     own row + shared row
//   (0, shared)     all cells of a column                    the column's total, in the row after the shared one

const LINE: usize = 64;
const PAGE_BITS = 16;
/** A bucket this far below the best gets probability 0, which keeps slow subnormal numbers out of the weights. */
const LOWEST_EXPONENT: f32 = -50;

export const terms: usize = (__heap_base + LINE - 1) & ~(LINE - 1);
export let error: usize = 0;
export let probabilities: usize = 0;
export let firstRow: usize = 0;
export let stripBytes: usize = 0;
let addresses: usize = 0;
let rowBytes: usize = 0;

/** Makes room, keeping the weights of `usedRows` rows. No capacity may shrink. Returns false if memory runs out. */
export function reserve(
  horizons: u32,
  termCapacity: u32,
  bucketCapacity: u32,
  usedRows: u32,
  rows: u32,
): bool {
  const newStripBytes = <usize>(bucketCapacity << 2);
  const newRowBytes = <u64>newStripBytes * horizons;
  const newError = <u64>terms + <u64>termCapacity * 16;
  const newFirstRow = newError + newStripBytes + newRowBytes;
  const pages = ((newFirstRow + newRowBytes * rows) >> PAGE_BITS) + 1;
  if (pages >= 1 << PAGE_BITS) return false;
  if (<i32>pages > memory.size() && memory.grow(<i32>pages - memory.size()) < 0) return false;

  if (<usize>newFirstRow != firstRow) moveStrips(usedRows * horizons, <usize>newFirstRow, newStripBytes);
  addresses = terms + (termCapacity << 3);
  error = <usize>newError;
  probabilities = error + newStripBytes;
  rowBytes = <usize>newRowBytes;
  return true;
}

/** In place, from the last strip down. */
function moveStrips(count: u32, newFirstRow: usize, newStripBytes: usize): void {
  while (count--) {
    const target = newFirstRow + newStripBytes * count;
    memory.copy(target, firstRow + stripBytes * count, stripBytes);
    memory.fill(target + stripBytes, 0, newStripBytes - stripBytes);
  }
  firstRow = newFirstRow;
  stripBytes = newStripBytes;
}

// @inline
function stripOf(row: u32, horizon: u32): usize {
  return firstRow + rowBytes * (row - 1) + stripBytes * horizon;
}

/** Lists the strips whose sum is the pattern's activation, and returns the end of that list. */
// @inline
function listStrips(horizon: u32, termCount: u32): usize {
  let end = addresses;
  for (let term = terms; term < terms + (termCount << 3); term += 8) {
    const own = load<u32>(term);
    const shared = load<u32>(term, 4);
    store<usize>(end, stripOf(own, horizon));
    end += (<usize>(own != 0)) << 2;
    store<usize>(end, stripOf(shared + <u32>(own == 0), horizon));
    end += (<usize>(shared != 0)) << 2;
  }
  return end;
}

function sumStrips(target: usize, bytes: usize, end: usize): void {
  for (let at: usize = 0; at < bytes; at += LINE) {
    let first = f32x4.splat(0);
    let second = first;
    let third = first;
    let fourth = first;
    for (let entry = addresses; entry < end; entry += 4) {
      const line = load<usize>(entry) + at;
      first = f32x4.add(first, v128.load(line));
      second = f32x4.add(second, v128.load(line, 16));
      third = f32x4.add(third, v128.load(line, 32));
      fourth = f32x4.add(fourth, v128.load(line, 48));
    }
    v128.store(target + at, first);
    v128.store(target + at, second, 16);
    v128.store(target + at, third, 32);
    v128.store(target + at, fourth, 48);
  }
}

/** e^x for x <= 0, as 2^n e^r with a Taylor series in r. Plain arithmetic, so it is the same on every machine. */
// @inline
function exp(x: v128): v128 {
  const n = f32x4.nearest(f32x4.mul(x, f32x4.splat(Mathf.LOG2E)));
  const r = f32x4.sub(x, f32x4.mul(n, f32x4.splat(Mathf.LN2)));
  let series = f32x4.splat(1.0 / 720);
  series = f32x4.add(f32x4.mul(series, r), f32x4.splat(1.0 / 120));
  series = f32x4.add(f32x4.mul(series, r), f32x4.splat(1.0 / 24));
  series = f32x4.add(f32x4.mul(series, r), f32x4.splat(1.0 / 6));
  series = f32x4.add(f32x4.mul(series, r), f32x4.splat(0.5));
  series = f32x4.add(f32x4.mul(series, r), f32x4.splat(1));
  series = f32x4.add(f32x4.mul(series, r), f32x4.splat(1));
  // Adding 2^23 leaves the biased exponent in the lowest bits.
  const power = i32x4.shl(f32x4.add(n, f32x4.splat(8388608 + 127)), 23);
  return v128.and(f32x4.mul(series, power), f32x4.gt(x, f32x4.splat(LOWEST_EXPONENT)));
}

/** Turns activations into probabilities in place, and returns the lowest of the most likely buckets. */
function softmax(values: usize, bucketCount: u32): u32 {
  const end = values + ((bucketCount + 3) & ~3) * 4;
  for (let at = values + (bucketCount << 2); at < end; at += 4) store<f32>(at, -Infinity);
  let highest = v128.load(values);
  for (let at = values; at < end; at += 16) highest = f32x4.pmax(highest, v128.load(at));
  highest = f32x4.pmax(highest, v128.shuffle<f32>(highest, highest, 2, 3, 0, 1));
  highest = f32x4.pmax(highest, v128.shuffle<f32>(highest, highest, 1, 0, 3, 2));

  let best: u32 = 0;
  let total = f32x4.splat(0);
  for (let at = end - 16; at >= values; at -= 16) {
    const lanes = i32x4.bitmask(f32x4.eq(v128.load(at), highest));
    if (lanes) best = <u32>((at - values) >> 2) + ctz(lanes);
    const powers = exp(f32x4.sub(v128.load(at), highest));
    v128.store(at, powers);
    total = f32x4.add(total, powers);
  }
  total = f32x4.add(total, v128.shuffle<f32>(total, total, 2, 3, 0, 1));
  total = f32x4.add(total, v128.shuffle<f32>(total, total, 1, 0, 3, 2));
  for (let at = values; at < end; at += 16) v128.store(at, f32x4.div(v128.load(at), total));
  return best;
}

function distribute(target: usize, horizon: u32, termCount: u32, bucketCount: u32): u32 {
  sumStrips(target, bucketCount << 2, listStrips(horizon, termCount));
  return softmax(target, bucketCount);
}

/** Fills the horizon's probabilities for the terms, and returns the most likely bucket. */
export function infer(horizon: u32, termCount: u32, bucketCount: u32): u32 {
  return distribute(probabilities + stripBytes * horizon, horizon, termCount, bucketCount);
}

/** Starts a lesson: `error` becomes the predicted distribution. The caller then subtracts the true one. */
export function predict(horizon: u32, termCount: u32, bucketCount: u32): void {
  distribute(error, horizon, termCount, bucketCount);
}

// @inline
function addTo(at: usize, change: v128): void {
  v128.store(at, f32x4.add(v128.load(at), change));
}

/** Adds `factor` times the error to the listed strips. */
function addToStrips(start: usize, end: usize, bytes: usize, factor: f32): void {
  const factors = f32x4.splat(factor);
  for (let at: usize = 0; at < bytes; at += LINE) {
    const first = f32x4.mul(factors, v128.load(error + at));
    const second = f32x4.mul(factors, v128.load(error + at, 16));
    const third = f32x4.mul(factors, v128.load(error + at, 32));
    const fourth = f32x4.mul(factors, v128.load(error + at, 48));
    for (let entry = start; entry < end; entry += 4) {
      const line = load<usize>(entry) + at;
      addTo(line, first);
      addTo(line + 16, second);
      addTo(line + 32, third);
      addTo(line + 48, fourth);
    }
  }
}

/** Ends a lesson: moves the weights of every input in the terms against the error. */
export function correct(
  horizon: u32,
  termCount: u32,
  bucketCount: u32,
  alpha: f32,
  cellsPerColumn: f32,
): void {
  // Strips that move once are listed from the front; totals that move once per cell, from the back.
  const end = addresses + (termCount << 3);
  let once = addresses;
  let perCell = end;
  for (let term = terms; term < terms + (termCount << 3); term += 8) {
    const own = load<u32>(term);
    const shared = load<u32>(term, 4);
    store<usize>(once, stripOf(own ? own : shared, horizon));
    once += 4;
    if (!shared) continue;
    if (own) {
      store<usize>(once, stripOf(shared + 1, horizon));
      once += 4;
    } else {
      perCell -= 4;
      store<usize>(perCell, stripOf(shared + 1, horizon));
    }
  }
  addToStrips(addresses, once, bucketCount << 2, -alpha);
  addToStrips(perCell, end, bucketCount << 2, -alpha * cellsPerColumn);
}
