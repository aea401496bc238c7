// The order of matching segments. It never depends on their ids, which a restored memory gives out afresh.

import { claim } from '../../heap.as';
import { Match } from './dendrites.as';
import { segmentAt } from './segments.as';

/** By cell and then by age. */
// @inline
function orderOf(match: Match): u64 {
  const segment = segmentAt(match.id);
  return ((<u64>segment.cell) << 32) | segment.birth;
}

// @inline
export function isBetter(match: Match, other: Match): bool {
  if (match.activeSynapses != other.activeSynapses) return match.activeSynapses > other.activeSynapses;
  return orderOf(match) < orderOf(other);
}

/** Stands before the first match of a list that is being merged. */
const start = changetype<Match>(claim(offsetof<Match>()));

function merge(left: Match | null, right: Match | null): Match | null {
  let last = start;
  while (left && right) {
    if (orderOf(left) < orderOf(right)) {
      last.next = left;
      last = left;
      left = left.next;
    } else {
      last.next = right;
      last = right;
      right = right.next;
    }
  }
  last.next = left ? left : right;
  return start.next;
}

let unsorted: Match | null = null;

/** Takes up to 2 to the `depth` ascending runs from `unsorted`, and merges them. */
function mergeRuns(depth: u32): Match | null {
  const first = unsorted;
  if (!first) return null;
  if (depth) return merge(mergeRuns(depth - 1), mergeRuns(depth - 1));
  let last = first;
  let next = first.next;
  while (next && orderOf(last) < orderOf(next)) {
    last = next;
    next = next.next;
  }
  last.next = null;
  unsorted = next;
  return first;
}

/** A natural merge sort: a column that many sequences share can have thousands of active segments. */
// @inline
export function byCellAndAge(list: Match | null): Match | null {
  if (!list || !list.next) return list;
  unsorted = list;
  let sorted = mergeRuns(0);
  for (let depth: u32 = 0; unsorted; depth++) sorted = merge(sorted, mergeRuns(depth));
  return sorted;
}
