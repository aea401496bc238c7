// The temporal memory of Hawkins and Ahmad (2016), with NuPIC's rules for ties and limits.

import { keepToBudget } from './budget.as';
import {
  Column,
  cellBits,
  clearColumn,
  columnAt,
  initializeColumns,
  judgeMatches,
  markCell,
  reward,
} from './columns.as';
import { Match, activateDendrites, initializeDendrites, matchAt, matchCount } from './dendrites.as';
import { growSynapses, initializeGrowth, previousWinnerCount, setPreviousWinners } from './growth.as';
import { claim, get, set } from '../../heap.as';
import { byCellAndAge } from './match-order.as';
import { randomBelow } from '../../random.as';
import {
  createSegment,
  hasNoSegments,
  initializeSegments,
  leastRecentlyUsedOn,
  reserveSegments,
  segmentAt,
  segmentsOn,
} from './segments.as';
import * as settings from './settings.as';
import { adaptSegments, destroySegment, initializeSynapses } from './synapses.as';

export { matchCount } from './dendrites.as';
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

export let activeColumns = changetype<Indices>(0);
export let activeCells = changetype<Indices>(0);
export let winnerCells = changetype<Indices>(0);
export let correctlyPredictedCells = changetype<Indices>(0);
export let predictiveCells = changetype<Indices>(0);
export let predictedColumns = changetype<Indices>(0);
export let learningSteps: u32 = 0;
let steps: u16 = 0;
let tiedCells: usize = 0;
/** A byte per cell, 1 if it is dead. Absent while all live. */
let dead: usize = 0;

function claimIndices(size: u32): Indices {
  return changetype<Indices>(claim((size + 4) << 2));
}

export function initialize(): void {
  const columnCount = settings.columnCount;
  const cellCount = columnCount * settings.cellsPerColumn;
  // Outside inputs are numbered after the cells.
  const sourceCount = cellCount + settings.externalPredictiveInputs;
  activeColumns = claimIndices(columnCount);
  predictedColumns = claimIndices(columnCount);
  activeCells = claimIndices(sourceCount);
  winnerCells = claimIndices(sourceCount);
  correctlyPredictedCells = claimIndices(cellCount);
  predictiveCells = claimIndices(cellCount);
  tiedCells = claim(settings.cellsPerColumn << 2);
  initializeColumns(cellCount);
  initializeSegments(cellCount);
  initializeSynapses(sourceCount);
  initializeGrowth(sourceCount);
  initializeDendrites(sourceCount);
  reserveSegments(0);
}

/** One step on `activeColumns`. Returns how many of them burst. */
export function compute(learn: bool): u32 {
  beginStep(learn);
  const repeated = markActiveColumns();
  judgeMatches(learn);

  let bursting: u32 = 0;
  for (let i: u32 = 0; i < activeColumns.count; i++) {
    const index = get(activeColumns.items, i);
    const column = columnAt(index);
    if (column.isPredicted) {
      activatePredictedColumn(index, column, learn);
    } else {
      if (dead) burstSurvivors(index, column.bestMatch, learn);
      else burstColumn(index, column.bestMatch, learn);
      bursting++;
    }
    clearColumn(column);
  }

  if (settings.maxSegments) keepToBudget(learningSteps);
  predict(repeated * 2 > activeColumns.count);
  if (learn) recordUse();
  return bursting;
}

export function predict(similar: bool): void {
  activateDendrites(activeCells.items, activeCells.count, similar);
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

function activatePredictedColumn(index: u32, column: Column, learn: bool): void {
  // Earlier columns have cleared their bits, so only later ones need masking.
  const end = (index + 1) * settings.cellsPerColumn;
  for (let first = (end - settings.cellsPerColumn) & ~31; first < end; first += 32) {
    const marked = get(cellBits, first >> 5);
    let bits = marked & ((<u32>~0) >> (32 - min<u32>(32, end - first)));
    set(cellBits, first >> 5, marked ^ bits);
    for (; bits; bits &= bits - 1) {
      const cell = first + ctz(bits);
      activeCells.push(cell);
      winnerCells.push(cell);
      correctlyPredictedCells.push(cell);
    }
  }
  if (!learn) return;
  let match = byCellAndAge(column.firstToGrow);
  while (match) {
    grow(match);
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
  activateWinner(winner, bestMatch, learn);
}

/** The same, among the living cells. A column that has none stays silent. */
function burstSurvivors(index: u32, bestMatch: Match | null, learn: bool): void {
  let fewest: u32 = ~0;
  let ties: u32 = 0;
  for (let cell = index * settings.cellsPerColumn, end = cell + settings.cellsPerColumn; cell < end; cell++) {
    if (load<u8>(dead + cell)) continue;
    activeCells.push(cell);
    const count = segmentsOn(cell).count;
    if (count < fewest) ties = 0;
    fewest = min(fewest, count);
    if (count == fewest) set(tiedCells, ties++, cell);
  }
  if (ties)
    activateWinner(
      bestMatch ? segmentAt(bestMatch.id).cell : get(tiedCells, randomBelow(ties)),
      bestMatch,
      learn,
    );
}

// @inline
function activateWinner(winner: u32, bestMatch: Match | null, learn: bool): void {
  winnerCells.push(winner);
  if (!learn) return;
  if (bestMatch) {
    // A match starts with its id, and so is a list of one.
    adaptSegments(changetype<usize>(bestMatch), 1, reward);
    grow(bestMatch);
  } else if (previousWinnerCount) growSegment(winner);
}

/** A random one of the cells with the fewest segments. */
function leastUsedCell(first: u32, end: u32): u32 {
  // Mostly some cells have none, and then no list needs reading.
  let ties: u32 = 0;
  for (let cell = first; cell < end; cell++) {
    set(tiedCells, ties, cell);
    ties += <u32>hasNoSegments(cell);
  }
  if (ties) return get(tiedCells, randomBelow(ties));
  let fewest: u32 = ~0;
  for (let cell = first; cell < end; cell++) {
    const count = segmentsOn(cell).count;
    ties = select<u32>(0, ties, count < fewest);
    fewest = min(fewest, count);
    set(tiedCells, ties, cell);
    ties += <u32>(count == fewest);
  }
  return get(tiedCells, randomBelow(ties));
}

// @inline
function grow(match: Match): void {
  const target = settings.maxNewSynapseCount;
  if (match.activeSynapses < target) growSynapses(match.id, target - match.activeSynapses);
}

function growSegment(cell: u32): void {
  if (segmentsOn(cell).count == settings.maxSegmentsPerCell) destroySegment(leastRecentlyUsedOn(cell));
  growSynapses(createSegment(cell, learningSteps), settings.maxNewSynapseCount);
}

function recordUse(): void {
  const step = learningSteps++;
  for (let i: u32 = 0, count = matchCount; i < count; i++) {
    const segment = segmentAt(matchAt(i).id);
    segment.lastUsed = select(step, segment.lastUsed, matchAt(i).isActive);
  }
}

/** For segments that an outside context has made active since the last learning step. */
export function recordLateUse(): void {
  if (!learningSteps) return;
  learningSteps--;
  recordUse();
}

export function killCell(cell: u32): void {
  if (!dead) dead = claim(settings.columnCount * settings.cellsPerColumn);
  store<u8>(dead + cell, 1);
  while (segmentsOn(cell).count) destroySegment(get(segmentsOn(cell).items, 0));
}

export function matchedCell(index: u32): u32 {
  return segmentAt(matchAt(index).id).cell;
}

/** Fills `predictiveCells` and `predictedColumns`, which a step does not need. */
export function listPredictions(): void {
  for (let i: u32 = 0; i < matchCount; i++) {
    if (matchAt(i).isActive) markCell(segmentAt(matchAt(i).id).cell);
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
