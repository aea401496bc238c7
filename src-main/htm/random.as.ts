// The generator of random.ts, with the same stream. Its four words are read and written from outside.

import { claim } from './heap.as';

export const randomWords = claim(16);

/** A uniform whole number in [0, limit). */
// @inline
export function randomBelow(limit: u32): u32 {
  const first = load<u32>(randomWords, 0);
  const second = load<u32>(randomWords, 4);
  const third = load<u32>(randomWords, 8) ^ first;
  const fourth = load<u32>(randomWords, 12) ^ second;
  store<u32>(randomWords, first ^ fourth, 0);
  store<u32>(randomWords, second ^ third, 4);
  store<u32>(randomWords, third ^ (second << 9), 8);
  store<u32>(randomWords, rotl<u32>(fourth, 11), 12);
  return <u32>((<u64>(rotl<u32>(second * 5, 7) * 9) * <u64>limit) >> 32);
}
