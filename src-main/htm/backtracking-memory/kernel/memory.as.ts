// The backtracking memory's kernel. ../reference/ says the same more plainly.

import {
  activeCells,
  cellWeights,
  infer,
  initializeInference,
  predictiveCells,
  resetInference,
  weightAt,
} from './inference.as';
import { findMatches, initializeLearning, learn, resetLearning } from './learning.as';
import { List, Queue, initializeMarks, listMarked, mark, newLists } from './lists.as';
import { initializePlasticity } from './plasticity.as';
import { exists, fadeDutyCycles, initializeSegments, segmentEnd, trim } from './segments.as';
import { cellsPerColumn } from './settings.as';

export { randomWords } from '../../random.as';
export * from './inference.as';
export * from './learning.as';
export { addUpdate, updates } from './segment-updates.as';
export { addSynapse, createSegment, reserveSynapses, segmentAt, segmentsOn } from './segments.as';
export { fade, learningSteps, segmentCount, synapseCount } from './segments.as';
export * from './settings.as';

export const input = newLists();
export const output = newLists();

export function initialize(): void {
  initializeMarks();
  initializeSegments();
  initializePlasticity();
  initializeLearning();
  initializeInference();
}

export function compute(learns: bool, infers: bool, startsSequence: bool, averageInputSize: f64): void {
  if (learns) fadeDutyCycles();
  if (infers) infer(input, startsSequence, averageInputSize);
  if (learns) learn(input, startsSequence);
}

export function reset(): void {
  resetInference();
  resetLearning();
}

export function trimSegments(minPermanence: f32, minSynapses: f64): void {
  for (let id: u32 = 0; id < segmentEnd(); id++) if (exists(id)) trim(id, minPermanence, minSynapses);
  findMatches();
}

export function outputActiveAndPredictive(): void {
  for (let i: u32 = 0; i < activeCells.count; i++) mark(activeCells.at(i));
  for (let i: u32 = 0; i < predictiveCells.count; i++) mark(predictiveCells.at(i));
  listMarked(output);
}

/** One cell for each active column; the lowest on a tie. */
export function outputMostConfident(): void {
  output.count = 0;
  for (let i: u32 = 0, end: u32 = 0; i < activeCells.count; i++) {
    if (activeCells.at(i) < end) continue;
    let best = activeCells.at(i) - (activeCells.at(i) % cellsPerColumn);
    end = best + cellsPerColumn;
    for (let cell = best + 1; cell < end; cell++)
      if (weightAt(cellWeights, cell) > weightAt(cellWeights, best)) best = cell;
    output.push(best);
  }
}

// Methods cannot be exported, so these stand in for them.

export function resizeList(list: List, count: u32): void {
  list.count = 0;
  list.extend(count);
}

export function queueAt(queue: Queue<List>, index: u32): List {
  return queue.at(index);
}

export function addInput(history: Queue<List>): List {
  return history.add();
}
