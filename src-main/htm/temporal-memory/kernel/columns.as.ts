// What the matching segments mean for each active column, and for the segments themselves.

import { claim, get, keepReads, resize, set } from '../../heap.as';
import { Match, matchAt, matchCapacity, matchCount } from './dendrites.as';
import { isBetter } from './match-order.as';
import { segmentAt } from './segments.as';
import * as settings from './settings.as';
import { Rule, adaptSegments, newRule } from './synapses.as';

/** What the previous step's dendrites say about a column. */
@unmanaged
export class Column {
  isActive: bool;
  isPredicted: bool;
  /** The low bits of the step on which it was last active. Only a hint. */
  activeOn: u16;
  /** Its active segments that have too few active synapses, in any order. */
  firstToGrow: Match | null;
  bestMatch: Match | null;
}

let columns: usize = 0;
export let reward = changetype<Rule>(0);
let punishment = changetype<Rule>(0);
/** Room for three lists, each as long as the matches can be. */
let sorted: usize = 0;
let sortedBytes: usize = 0;
/** One bit per cell, for sorting. Blank between calls. */
export let cellBits: usize = 0;

export function initializeColumns(cellCount: u32): void {
  columns = claim(settings.columnCount * offsetof<Column>());
  cellBits = claim((cellCount >> 3) + 8);
  reward = newRule(settings.permanenceIncrement, -settings.permanenceDecrement);
  if (settings.predictedSegmentDecrement) punishment = newRule(-settings.predictedSegmentDecrement, 0);
}

// @inline
export function columnAt(index: u32): Column {
  return changetype<Column>(columns + index * offsetof<Column>());
}

// @inline
export function clearColumn(column: Column): void {
  column.isActive = false;
  column.isPredicted = false;
  column.firstToGrow = null;
  column.bestMatch = null;
}

/**
 * Rewards the active segments of active columns, and punishes the matching segments of silent ones. It tells each
 * active column its predicted cells, or else its best match. The matches are first sorted into those three kinds
 * without a branch, since their order is as good as random.
 */
export function judgeMatches(learn: bool): void {
  const listBytes = (<usize>matchCapacity) << 2;
  if (sortedBytes < listBytes << 2) {
    sorted = resize(sorted, sortedBytes, listBytes << 2);
    sortedBytes = listBytes << 2;
  }
  const right = sorted;
  const weak = right + listBytes;
  const wrong = weak + listBytes;
  let rightCount: u32 = 0;
  let weakCount: u32 = 0;
  let wrongCount: u32 = 0;
  // Backwards, because higher ids are mostly younger: a cell's segments are then linked in order already.
  for (let i = matchCount; i--;) {
    const match = matchAt(i);
    const isOn = <u32>columnAt(segmentAt(match.id).column).isActive;
    const isRight = isOn & (<u32>match.isActive);
    set(right, rightCount, changetype<u32>(match));
    set(weak, weakCount, changetype<u32>(match));
    set(wrong, wrongCount, match.id);
    rightCount += isRight;
    weakCount += isOn ^ isRight;
    wrongCount += isOn ^ 1;
  }

  const target = settings.maxNewSynapseCount;
  let read: u32 = 0;
  for (let i: u32 = 0; i < rightCount; i++) {
    const match = changetype<Match>(get(right, i));
    const segment = segmentAt(match.id);
    const column = columnAt(segment.column);
    read ^= load<u32>(segment.blocks);
    markCell(segment.cell);
    column.isPredicted = true;
    match.next = column.firstToGrow;
    column.firstToGrow = changetype<Match>(
      select(changetype<usize>(match), changetype<usize>(match.next), match.activeSynapses < target),
    );
    set(right, i, match.id);
  }
  for (let i: u32 = 0; i < weakCount; i++) {
    const match = changetype<Match>(get(weak, i));
    const column = columnAt(segmentAt(match.id).column);
    if (column.isPredicted) continue;
    read ^= load<u32>(segmentAt(match.id).blocks);
    const best = column.bestMatch;
    if (!best || isBetter(match, best)) column.bestMatch = match;
  }
  keepReads(read);
  if (!learn) return;
  adaptSegments(right, rightCount, reward);
  if (settings.predictedSegmentDecrement) adaptSegments(wrong, wrongCount, punishment);
}

// @inline
export function markCell(cell: u32): void {
  set(cellBits, cell >> 5, get(cellBits, cell >> 5) | (1 << cell));
}
