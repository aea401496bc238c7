// Inference, step for step as in ../reference/inference.ts. It changes no segment.

import { claim } from '../../heap.as';
import { List, listMarked, listStartCells, mark, newLists, newQueue, remember } from './lists.as';
import { Synapses, excite, excited } from './presynaptic-index.as';
import { cellOf, fade, segmentAt } from './segments.as';
import { activationThreshold, cellsPerColumn, columnCount, maxInfBacktrack } from './settings.as';

/** Duty cycles are scaled by this and rounded up, since whole numbers add up the same in any order. */
const WEIGHT_SCALE = <f64>((<u64>1) << 36);

export const activeCells = newLists();
export const predictiveCells = newLists();
export const predictedColumns = newLists();
export const correctlyPredictedCells = newLists();
export const inferenceHistory = newQueue<List>();
export let anomaly: f64 = 0;

/** A confidence is a weight divided by the total. These are tables of f64, and the cells with any weight. */
export let cellWeights: usize = 0;
export let columnWeights: usize = 0;
export const weightedCells = newLists();
export let totalWeight: f64 = 0;

const previousPredictions = newLists();
const cellsBeforeBacktrack = newLists();
let enoughColumns: f64 = 0;

export function initializeInference(): void {
  cellWeights = claim((columnCount * cellsPerColumn) << 3);
  columnWeights = claim(columnCount << 3);
}

export function infer(input: List, startsSequence: bool, averageInputSize: f64): void {
  let unexpected: u32 = 0;
  for (let i: u32 = 0; i < input.count; i++) unexpected += <u32>(weightAt(columnWeights, input.at(i)) == 0);
  anomaly = <f64>unexpected / <f64>max(1, input.count);
  enoughColumns = averageInputSize / 2;
  remember(inferenceHistory, input, maxInfBacktrack);
  previousPredictions.assign(predictiveCells);
  if (startsSequence) listStartCells(input, activeCells);
  const wasExpected = startsSequence || follow(input);
  // As in NuPIC, a memory that cannot backtrack keeps its old predictions through a surprise.
  if (wasExpected || maxInfBacktrack > 0) {
    const isOnTrack = wasExpected && predict();
    if (!isOnTrack && maxInfBacktrack > 0) backtrack();
    weigh();
  }
  correctlyPredictedCells.count = 0;
  for (let i: u32 = 0, next: u32 = 0; i < previousPredictions.count; i++) {
    const cell = previousPredictions.at(i);
    while (next < activeCells.count && activeCells.at(next) < cell) next++;
    if (next < activeCells.count && activeCells.at(next) == cell) correctlyPredictedCells.push(cell);
  }
}

export function resetInference(): void {
  activeCells.count = predictiveCells.count = predictedColumns.count = 0;
  correctlyPredictedCells.count = inferenceHistory.count = 0;
  anomaly = 0;
}

/** Takes the predictions to come true, and predicts the step after. */
export function lookAhead(): void {
  activeCells.assign(predictiveCells);
  predict();
  weigh();
}

/** Activates the predicted cells and bursts the other columns. True when at least half the input was predicted. */
function follow(input: List): bool {
  activeCells.count = 0;
  let predicted: u32 = 0;
  for (let i: u32 = 0, next: u32 = 0; i < input.count; i++) {
    const first = input.at(i) * cellsPerColumn;
    const end = first + cellsPerColumn;
    const before = activeCells.count;
    for (; next < predictiveCells.count && predictiveCells.at(next) < end; next++)
      if (predictiveCells.at(next) >= first) activeCells.push(predictiveCells.at(next));
    if (activeCells.count > before) predicted++;
    else
      for (let cell = first, at = activeCells.extend(cellsPerColumn); cell < end; at += 4)
        store<u32>(at, cell++);
  }
  return predicted * 2 >= input.count;
}

/** Predicts through connected synapses. True when that gives enough columns for an input. */
function predict(): bool {
  excite(activeCells, Synapses.Connected, activationThreshold);
  for (let i: u32 = 0; i < excited.count; i += 2) mark(cellOf(excited.at(i)));
  listMarked(predictiveCells);
  listPredictedColumns();
  return <f64>predictedColumns.count >= enoughColumns;
}

export function listPredictedColumns(): void {
  predictedColumns.count = 0;
  for (let i: u32 = 0, end: u32 = 0; i < predictiveCells.count; i++) {
    if (predictiveCells.at(i) < end) continue;
    const column = predictiveCells.at(i) / cellsPerColumn;
    predictedColumns.push(column);
    end = (column + 1) * cellsPerColumn;
  }
}

/** Carries on from the earliest stored input at which a known sequence could have begun. No start is tried twice. */
function backtrack(): void {
  cellsBeforeBacktrack.assign(activeCells);
  while (inferenceHistory.count) {
    const isFound = replay();
    inferenceHistory.remove(0, 1);
    if (isFound) return;
  }
  activeCells.assign(cellsBeforeBacktrack);
  predict();
}

function replay(): bool {
  listStartCells(inferenceHistory.at(0), activeCells);
  for (let next: u32 = 1; predict(); next++) {
    if (next == inferenceHistory.count) return true;
    if (!follow(inferenceHistory.at(next))) break;
  }
  return false;
}

/** Counts unconnected synapses too, and trusts each excited segment as far as its duty cycle. */
function weigh(): void {
  excite(activeCells, Synapses.All, activationThreshold);
  clearWeights();
  for (let i: u32 = 0; i < excited.count; i += 2) {
    const id = excited.at(i);
    addWeight(cellOf(id), ceil(segmentAt(id).unfadedDutyCycle * fade * WEIGHT_SCALE));
  }
  listWeightedCells();
}

// @inline
export function weightAt(table: usize, index: u32): f64 {
  return load<f64>(table + (index << 3));
}

export function clearWeights(): void {
  for (let i: u32 = 0; i < weightedCells.count; i++) {
    store<f64>(cellWeights + (weightedCells.at(i) << 3), 0);
    store<f64>(columnWeights + ((weightedCells.at(i) / cellsPerColumn) << 3), 0);
  }
  totalWeight = 0;
}

/** Follow the last call with `listWeightedCells`. */
export function addWeight(cell: u32, weight: f64): void {
  const column = cell / cellsPerColumn;
  mark(cell);
  store<f64>(cellWeights + (cell << 3), weightAt(cellWeights, cell) + weight);
  store<f64>(columnWeights + (column << 3), weightAt(columnWeights, column) + weight);
  totalWeight += weight;
}

export function listWeightedCells(): void {
  listMarked(weightedCells);
}
