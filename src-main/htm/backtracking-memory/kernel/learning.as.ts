// Learning, step for step as in ../reference/learning.ts.

import { claim, get, set } from '../../heap.as';
import { List, NONE, listMarked, listStartCells, mark, newLists, newQueue, remember } from './lists.as';
import {
  addSegment,
  bestSegmentOn,
  cellForNewSegment,
  decayIdleSegments,
  reinforce,
  removeWorn,
  setContext,
} from './plasticity.as';
import { Synapses, excite, excited } from './presynaptic-index.as';
import { SegmentUpdate, addUpdate, updates } from './segment-updates.as';
import { ageRank, cellOf, learningSteps, segmentAt } from './segments.as';
import * as settings from './settings.as';

/** For this many learning steps, the average sequence length follows new lengths quickly. */
const EARLY_STEPS = 100;

export const winnerCells = newLists();
/** At most one in each column. */
export const predictedWinners = newLists();
/** What `predictedWinners` held when the latest input had been learned. */
export const expectedWinners = newLists();
export const learningHistory = newQueue<List>();
export let attentionLeft: f64 = 0;
export let sequenceLength: f64 = 0;
export let averageSequenceLength: f64 = 0;

const previousWinners = newLists();
/** The columns with a match for `winnerCells`. Two tables by column hold its segment, and its activity or 0. */
const matchedColumns = newLists();
let matches: usize = 0;
let matchActivities: usize = 0;
/** A byte for each column, which is 1 for those of the input while updates are applied. */
let isActive: usize = 0;

export function initializeLearning(): void {
  matches = claim(settings.columnCount << 2);
  matchActivities = claim(settings.columnCount << 2);
  isActive = claim(settings.columnCount);
  attentionLeft = settings.pamLength;
}

export function learn(input: List, startsSequence: bool): void {
  remember(learningHistory, input, settings.maxLrnBacktrack);
  attentionLeft--;
  sequenceLength++;
  if (!startsSequence && advance(input, true)) attentionLeft = settings.pamLength;
  const isTooLong = settings.maxSeqLength > 0 && sequenceLength >= settings.maxSeqLength;
  if (startsSequence || attentionLeft == 0 || isTooLong) beginSequence(input, !startsSequence);
  expectedWinners.assign(predictedWinners);
  predict(true);
  if (settings.globalDecay > 0 && <u64>learningSteps % <u64>settings.maxAge == 0) {
    decayIdleSegments();
    findMatches();
  }
}

export function resetLearning(): void {
  winnerCells.count = predictedWinners.count = updates.count = learningHistory.count = 0;
  findMatches();
}

/** Finds each column's segment with the most active synapses. Ties go to the highest cell, then the oldest segment. */
export function findMatches(): void {
  for (let i: u32 = 0; i < matchedColumns.count; i++) set(matchActivities, matchedColumns.at(i), 0);
  excite(winnerCells, Synapses.All, min(settings.minThreshold, settings.activationThreshold));
  for (let i: u32 = 0; i < excited.count; i += 2) {
    const id = excited.at(i);
    const activity = excited.at(i + 1);
    const column = cellOf(id) / settings.cellsPerColumn;
    const best = get(matchActivities, column);
    if (activity < best || (activity == best && !winsTie(id, get(matches, column)))) continue;
    mark(column);
    set(matches, column, id);
    set(matchActivities, column, activity);
  }
  listMarked(matchedColumns);
}

function winsTie(id: u32, rival: u32): bool {
  return cellOf(id) == cellOf(rival) ? ageRank(id) < ageRank(rival) : cellOf(id) > cellOf(rival);
}

/** Picks a cell for each column of the input; unless it `learns`, only the predicted ones. True while in sequence. */
function advance(input: List, learns: bool): bool {
  if (learns) {
    applyUpdates(input);
    // Only an update that has waited can change the segments of an unpredicted column.
    if (settings.doPooling) findMatches();
    setContext(winnerCells);
  }
  previousWinners.assign(winnerCells);
  winnerCells.count = 0;
  let unpredicted: u32 = 0;
  for (let i: u32 = 0, next: u32 = 0; i < input.count; i++) {
    const first = input.at(i) * settings.cellsPerColumn;
    while (next < predictedWinners.count && predictedWinners.at(next) < first) next++;
    if (next < predictedWinners.count && predictedWinners.at(next) < first + settings.cellsPerColumn) {
      winnerCells.push(predictedWinners.at(next));
    } else {
      unpredicted++;
      if (learns) winnerCells.push(learnColumn(input.at(i)));
    }
  }
  removeWorn();
  return unpredicted < input.count >> 1;
}

function applyUpdates(input: List): void {
  const patience = settings.doPooling ? settings.segUpdateValidDuration : 1;
  input.flag(isActive, 1);
  for (let i: u32 = 0; i < updates.count;) {
    const update = updates.at(i);
    if (learningSteps - update.step <= patience && applyUpdate(update)) i++;
    else updates.remove(i, 1);
  }
  input.flag(isActive, 0);
  removeWorn();
}

/** Teaches the cells whose column is active. With pooling, a cell that is still predicted waits on; true if any does. */
function applyUpdate(update: SegmentUpdate): bool {
  const targets = update.targets;
  const end = targets.count;
  setContext(update);
  targets.count = 0;
  for (let i: u32 = 0; i < end; i += 2) {
    const cell = targets.at(i);
    const id = targets.at(i + 1);
    if (load<u8>(isActive + cell / settings.cellsPerColumn)) {
      if (id == NONE) addSegment(cell, false);
      else reinforce(id);
    } else if (settings.doPooling && predictedWinners.has(cell)) targets.pushPair(cell, id);
  }
  return targets.count > 0;
}

/** Teaches an unpredicted column's best matching segment, or a new one. Returns its cell. */
function learnColumn(column: u32): u32 {
  const match = get(matches, column);
  if (get(matchActivities, column) >= settings.minThreshold && segmentAt(match).isSequence) {
    segmentAt(match).totalActivations++;
    reinforce(match);
    return cellOf(match);
  }
  const cell = cellForNewSegment(column);
  addSegment(cell, true);
  return cell;
}

/** If it `learns`, each predicting segment is reinforced once it turns out right. */
function predict(learns: bool): void {
  findMatches();
  predictedWinners.count = 0;
  const targets = learns ? addUpdate(winnerCells, learningSteps) : changetype<List>(0);
  for (let i: u32 = 0; i < matchedColumns.count; i++) {
    const column = matchedColumns.at(i);
    if (get(matchActivities, column) < settings.activationThreshold) continue;
    const id = get(matches, column);
    predictedWinners.push(cellOf(id));
    if (!learns) continue;
    segmentAt(id).totalActivations++;
    targets.pushPair(cellOf(id), id);
  }
  if (learns && settings.doPooling && previousWinners.count) pool();
}

/** Has each predicted cell learn the step before, too, so that next time it is predicted a step sooner. */
function pool(): void {
  setContext(previousWinners);
  const targets = addUpdate(previousWinners, learningSteps);
  for (let i: u32 = 0; i < predictedWinners.count; i++)
    targets.pushPair(predictedWinners.at(i), bestSegmentOn(predictedWinners.at(i)));
}

function beginSequence(input: List, mayBacktrack: bool): void {
  const learnedLength = sequenceLength - (attentionLeft == 0 ? settings.pamLength : 0);
  averageSequenceLength +=
    (learningSteps < EARLY_STEPS ? 0.5 : 0.1) * (learnedLength - averageSequenceLength);
  if (!mayBacktrack) previousWinners.count = 0;
  sequenceLength = mayBacktrack ? backtrack() : 0;
  if (sequenceLength == 0) {
    listStartCells(input, winnerCells);
    learningHistory.count = 0;
  }
  attentionLeft = settings.pamLength;
  updates.count = 0;
}

/** Relearns the stored inputs from the earliest that starts a known sequence. Returns how many steps back, or 0. */
function backtrack(): u32 {
  for (let first: u32 = 0; first + 1 < learningHistory.count; first++) {
    if (!replayFrom(first, false)) continue;
    updates.count = 0;
    replayFrom(first, true);
    learningHistory.remove(0, first + 1);
    return learningHistory.count;
  }
  return 0;
}

function replayFrom(first: u32, learns: bool): bool {
  previousWinners.assign(winnerCells);
  listStartCells(learningHistory.at(first), winnerCells);
  for (let next = first + 1; next < learningHistory.count; next++) {
    predict(learns);
    if (!advance(learningHistory.at(next), learns)) return false;
  }
  return true;
}
