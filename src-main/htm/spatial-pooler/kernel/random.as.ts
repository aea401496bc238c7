import { VECTOR, randomBits, randomState } from './state.as';

/** Fills `randomBits` with at least this many bytes, in pairs of vectors, from four xoshiro128+ generators. */
export function fillRandom(bytes: usize): void {
  let s0 = v128.load(randomState);
  let s1 = v128.load(randomState, 16);
  let s2 = v128.load(randomState, 32);
  let s3 = v128.load(randomState, 48);
  const end = randomBits + ((bytes + 2 * VECTOR - 1) & ~(2 * VECTOR - 1));
  for (let at = randomBits; at < end; at += VECTOR) {
    v128.store(at, i32x4.add(s0, s3));
    const shifted = i32x4.shl(s1, 9);
    s2 = v128.xor(s2, s0);
    s3 = v128.xor(s3, s1);
    s1 = v128.xor(s1, s2);
    s0 = v128.xor(s0, s3);
    s2 = v128.xor(s2, shifted);
    s3 = v128.or(i32x4.shl(s3, 11), i32x4.shr_u(s3, 21));
  }
  v128.store(randomState, s0);
  v128.store(randomState, s1, 16);
  v128.store(randomState, s2, 32);
  v128.store(randomState, s3, 48);
}
