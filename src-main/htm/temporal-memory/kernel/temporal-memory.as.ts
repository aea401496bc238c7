// The temporal memory of Hawkins and Ahmad (2016), with NuPIC's rules for ties and limits.

import { Match, activateDendrites, initializeDendrites, matchAt, matchCount } from './dendrites.as';
import { growSynapses, initializeGrowth, previousWinnerCount, setPreviousWinners } from './growth.as';
import { claim, get, set } from '../../heap.as';
import { byCellAndAge, isBetter } from './match-order.as';
import { randomBelow } from '../../random.as';
import {
  createSegment,
  initializeSegments,
  leastRecentlyUsed,
  leastRecentlyUsedOn,
  markUsed,
  reserveSegments,
  segmentAt,
  segmentCount,
  segmentsOn,
} from './segments.as';
import * as settings from './settings.as';
import { adaptSegment, destroySegment, initializeSynapses } from './synapses.as';

export { randomWords } from '../../random.as';
export { segmentCount } from './segments.as';
export * from './settings.as';
export { synapseCount } from './synapses.as';
export * from './transfer.as';

/** An ascending list of cells or columns, which the class outside reads in place. */
@unmanaged
class Indices {
  count: u32;

  // @inline
  get items(): usize {
    return changetype<usize>(this) + 4;
  }

  // @inline
  push(index: u32): void {
    set(this.items, this.count++, index);
  }
}

/** What the previous step's dendrites say about a column. */
@unmanaged
class Column {
  isActive: bool;
  /** The low bits of the step on which it was last active. Only a hint. */
  activeOn: u16;
  /** Its active segments, in any order. */
  firstActive: Match | null;
  bestMatch: Match | null;
}

export let activeColumns = changetype<Indices>(0);
export let activeCells = changetype<Indices>(0);
export let winnerCells = changetype<Indices>(0);
export let correctlyPredictedCells = changetype<Indices>(0);
export let predictiveCells = changetype<Indices>(0);
export let predictedColumns = changetype<Indices>(0);
export let learningSteps: u32 = 0;
let steps: u16 = 0;
/** Reading ahead into this lets the cache misses of all learning segments overlap. */
export let fetched: u32 = 0;
let columns: usize = 0;
let tiedCells: usize = 0;
/** One bit per cell, for sorting. Blank between calls. */
let cellBits: usize = 0;

function claimIndices(size: u32): Indices {
  return changetype<Indices>(claim((size + 4) << 2));
}

export function initialize(): void {
  const columnCount = settings.columnCount;
  const cellCount = columnCount * settings.cellsPerColumn;
  activeColumns = claimIndices(columnCount);
  predictedColumns = claimIndices(columnCount);
  activeCells = claimIndices(cellCount);
  winnerCells = claimIndices(cellCount);
  correctlyPredictedCells = claimIndices(cellCount);
  predictiveCells = claimIndices(cellCount);
  columns = claim(columnCount * offsetof<Column>());
  tiedCells = claim(settings.cellsPerColumn << 2);
  cellBits = claim((cellCount >> 3) + 8);
  initializeSegments(cellCount);
  initializeSynapses(cellCount);
  initializeGrowth(cellCount);
  initializeDendrites(cellCount);
  reserveSegments(0);
}

/** One step on `activeColumns`. Returns how many of them burst. */
export function compute(learn: bool): u32 {
  beginStep(learn);
  const repeated = markActiveColumns();
  sortMatchesIntoColumns();
  if (learn && settings.predictedSegmentDecrement) punishWrongPredictions();

  let bursting: u32 = 0;
  for (let i: u32 = 0; i < activeColumns.count; i++) {
    const index = get(activeColumns.items, i);
    const column = columnAt(index);
    if (column.firstActive) {
      activatePredictedColumn(column, learn);
    } else {
      burstColumn(index, column.bestMatch, learn);
      bursting++;
    }
    clearColumn(column);
  }

  if (settings.maxSegments) keepToBudget();
  predict(repeated * 2 > activeColumns.count);
  if (learn) recordUse();
  return bursting;
}

export function predict(similar: bool): void {
  activateDendrites(activeCells.items, activeCells.count, similar);
}

// @inline
function columnAt(index: u32): Column {
  return changetype<Column>(columns + index * offsetof<Column>());
}

// @inline
function clearColumn(column: Column): void {
  column.isActive = false;
  column.firstActive = null;
  column.bestMatch = null;
}

function beginStep(learn: bool): void {
  if (learn) {
    reserveSegments(activeColumns.count);
    setPreviousWinners(winnerCells.items, winnerCells.count);
  }
  activeCells.count = 0;
  winnerCells.count = 0;
  correctlyPredictedCells.count = 0;
}

/** Returns how many of them were also active on the step before. */
function markActiveColumns(): u32 {
  const before = steps++;
  let repeated: u32 = 0;
  for (let i: u32 = 0; i < activeColumns.count; i++) {
    const column = columnAt(get(activeColumns.items, i));
    repeated += <u32>(column.activeOn == before);
    column.activeOn = steps;
    column.isActive = true;
  }
  return repeated;
}

/** Backwards, because higher ids are mostly younger: a cell's segments are then listed in order already. */
function sortMatchesIntoColumns(): void {
  for (let i = matchCount; i--;) {
    const match = matchAt(i);
    const column = columnAt(segmentAt(match.id).column);
    if (!column.isActive) continue;
    fetched ^= load<u32>(segmentAt(match.id).blocks);
    const best = column.bestMatch;
    if (match.isActive) {
      match.next = column.firstActive;
      column.firstActive = match;
    } else if (!best || isBetter(match, best)) column.bestMatch = match;
  }
}

function punishWrongPredictions(): void {
  for (let i: u32 = 0; i < matchCount; i++) {
    const id = matchAt(i).id;
    if (columnAt(segmentAt(id).column).isActive) continue;
    adaptSegment(id, 0, settings.predictedSegmentDecrement, 0);
    if (!segmentAt(id).synapseCount) destroySegment(id);
  }
}

function activatePredictedColumn(column: Column, learn: bool): void {
  let previousCell: u32 = ~0;
  let match = byCellAndAge(column.firstActive);
  while (match) {
    const cell = segmentAt(match.id).cell;
    if (cell != previousCell) {
      activeCells.push(cell);
      winnerCells.push(cell);
      correctlyPredictedCells.push(cell);
      previousCell = cell;
    }
    if (learn) reinforce(match);
    match = match.next;
  }
}

function burstColumn(index: u32, bestMatch: Match | null, learn: bool): void {
  const size = settings.cellsPerColumn;
  const firstCell = index * size;
  const cells = activeCells.items + (activeCells.count << 2);
  // Up to three cells too many are written, into spare room.
  let four = i32x4.add(i32x4.splat(firstCell), i32x4(0, 1, 2, 3));
  for (let i: u32 = 0; i < size; i += 4, four = i32x4.add(four, i32x4.splat(4)))
    v128.store(cells + (i << 2), four);
  activeCells.count += size;

  const winner = bestMatch ? segmentAt(bestMatch.id).cell : leastUsedCell(firstCell, firstCell + size);
  winnerCells.push(winner);
  if (!learn) return;
  if (bestMatch) reinforce(bestMatch);
  else if (previousWinnerCount) growSegment(winner);
}

/** A random one of the cells with the fewest segments. */
function leastUsedCell(first: u32, end: u32): u32 {
  let fewest: u32 = ~0;
  let ties: u32 = 0;
  for (let cell = first; cell < end; cell++) {
    const count = segmentsOn(cell).count;
    ties = select<u32>(0, ties, count < fewest);
    fewest = min(fewest, count);
    set(tiedCells, ties, cell);
    ties += <u32>(count == fewest);
  }
  return get(tiedCells, randomBelow(ties));
}

function reinforce(match: Match): void {
  adaptSegment(match.id, settings.permanenceIncrement, 0, settings.permanenceDecrement);
  const target = settings.maxNewSynapseCount;
  if (match.activeSynapses < target) growSynapses(match.id, target - match.activeSynapses);
}

function growSegment(cell: u32): void {
  if (segmentsOn(cell).count == settings.maxSegmentsPerCell) destroySegment(leastRecentlyUsedOn(cell));
  growSynapses(createSegment(cell, learningSteps), settings.maxNewSynapseCount);
}

/** Segments that were last used on the same step stand for one transition, and are forgotten together. */
function keepToBudget(): void {
  while (segmentCount > settings.maxSegments) {
    const step = segmentAt(leastRecentlyUsed()).lastUsed;
    while (segmentCount && segmentAt(leastRecentlyUsed()).lastUsed == step)
      destroySegment(leastRecentlyUsed());
  }
}

function recordUse(): void {
  for (let i: u32 = 0; i < matchCount; i++) if (matchAt(i).isActive) markUsed(matchAt(i).id, learningSteps);
  learningSteps++;
}

/** Fills `predictiveCells` and `predictedColumns`, which a step does not need. */
export function listPredictions(): void {
  for (let i: u32 = 0; i < matchCount; i++) {
    if (!matchAt(i).isActive) continue;
    const cell = segmentAt(matchAt(i).id).cell;
    set(cellBits, cell >> 5, get(cellBits, cell >> 5) | (1 << cell));
  }
  predictiveCells.count = 0;
  predictedColumns.count = 0;
  const size = settings.cellsPerColumn;
  let previousColumn: u32 = ~0;
  for (let first: u32 = 0, end = settings.columnCount * size; first < end; first += 64) {
    for (let bits = load<u64>(cellBits + (first >> 3)); bits; bits &= bits - 1) {
      const cell = first + <u32>ctz(bits);
      predictiveCells.push(cell);
      if (cell / size != previousColumn) predictedColumns.push((previousColumn = cell / size));
    }
    store<u64>(cellBits + (first >> 3), 0);
  }
}
