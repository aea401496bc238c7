// Keeps to `maxSegments`. The segments are sorted by their last use now and then, and destroyed from the front of that
// queue. One that has been used since is passed over, so using a segment costs nothing here.

import { claim, claimBlock, freeBlock, get, set } from '../../heap.as';
import { idLimit, segmentAt, segmentCount } from './segments.as';
import * as settings from './settings.as';
import { destroySegment } from './synapses.as';

/** An entry is the step of the last use, and then the id. */
const ENTRY: usize = 8;
const DIGITS: u32 = 256;

const starts = claim(DIGITS << 2);
let block: usize = 0;
let next: usize = 0;
let end: usize = 0;
/** More segments may have been used on this step, after the sort. */
let sortedOn: u32 = 0;

/** A radix sort, one byte of the step at a time. */
function sortByUse(now: u32): void {
  if (block) freeBlock(block);
  const bytes = <usize>segmentCount * ENTRY;
  let from = (block = claimBlock(2 * bytes));
  let to = from + bytes;
  for (let id: u32 = 1, at = from; id < idLimit; id++) {
    if (!segmentAt(id).synapseCount) continue;
    store<u64>(at, ((<u64>id) << 32) | segmentAt(id).lastUsed);
    at += ENTRY;
  }
  for (let byte: usize = 0, rest = now; rest; byte++, rest >>= 8) {
    memory.fill(starts, 0, DIGITS << 2);
    for (let at = from + byte; at < from + bytes; at += ENTRY)
      set(starts, load<u8>(at), get(starts, load<u8>(at)) + 1);
    for (let digit: u32 = 0, start = <u32>to; digit < DIGITS; digit++) {
      const count = get(starts, digit);
      set(starts, digit, start);
      start += count * ENTRY;
    }
    for (let at = from; at < from + bytes; at += ENTRY) {
      const digit = <u32>load<u8>(at + byte);
      store<u64>(get(starts, digit), load<u64>(at));
      set(starts, digit, get(starts, digit) + ENTRY);
    }
    const sorted = to;
    to = from;
    from = sorted;
  }
  next = from;
  end = from + bytes;
  sortedOn = now;
}

/** Segments that were last used on the same step stand for one transition, and are forgotten together. */
export function keepToBudget(now: u32): void {
  while (segmentCount > settings.maxSegments) {
    if (next == end || load<u32>(next) >= sortedOn) sortByUse(now);
    for (const step = load<u32>(next); next < end && load<u32>(next) == step; next += ENTRY) {
      const id = load<u32>(next, 4);
      if (segmentAt(id).synapseCount && segmentAt(id).lastUsed == step) destroySegment(id);
    }
  }
}
