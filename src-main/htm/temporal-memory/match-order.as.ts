// The order of matching segments. It never depends on their ids, which a restored memory gives out afresh.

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
const start = changetype<Match>(memory.data(offsetof<Match>(), 4));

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

/** A merge sort of a list, since a column that many sequences share can have thousands of active segments. */
export function byCellAndAge(list: Match | null): Match | null {
  if (!list || !list.next) return list;
  let half: Match | null = null;
  let otherHalf: Match | null = null;
  let match: Match | null = list;
  while (match) {
    const next: Match | null = match.next;
    match.next = otherHalf;
    otherHalf = half;
    half = match;
    match = next;
  }
  return merge(byCellAndAge(half), byCellAndAge(otherHalf));
}
