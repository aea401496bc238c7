/** A bucket this far below the best gets probability 0, which keeps slow subnormal numbers out of the weights. */
const LOWEST_EXPONENT: f32 = -50;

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
export function softmax(values: usize, bucketCount: u32): u32 {
  const end = values + ((bucketCount + 3) & ~3) * 4;
  for (let at = values + (bucketCount << 2); at < end; at += 4) store<f32>(at, -Infinity);
  let highest = v128.load(values);
  for (let at = values; at < end; at += 16) highest = f32x4.pmax(highest, v128.load(at));
  highest = f32x4.pmax(highest, v128.shuffle<f32>(highest, highest, 2, 3, 0, 1));
  highest = f32x4.pmax(highest, v128.shuffle<f32>(highest, highest, 1, 0, 3, 2));

  let best: u32 = 0;
  let total = f32x4.splat(0);
  let at = end;
  do {
    at -= 16;
    const lanes = i32x4.bitmask(f32x4.eq(v128.load(at), highest));
    if (lanes) best = <u32>((at - values) >> 2) + ctz(lanes);
    const powers = exp(f32x4.sub(v128.load(at), highest));
    v128.store(at, powers);
    total = f32x4.add(total, powers);
  } while (at > values);
  total = f32x4.add(total, v128.shuffle<f32>(total, total, 2, 3, 0, 1));
  total = f32x4.add(total, v128.shuffle<f32>(total, total, 1, 0, 3, 2));
  for (let at = values; at < end; at += 16) v128.store(at, f32x4.div(v128.load(at), total));
  return best;
}
