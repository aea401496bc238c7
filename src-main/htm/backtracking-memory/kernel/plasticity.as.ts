// Changes segments so that they recognise a context: the learning cells of an earlier step.

import { claim, get, set } from '../../heap.as';
import { randomBelow } from '../../random.as';
import { List, NONE, newLists } from './lists.as';
import { Synapses, toggle } from './presynaptic-index.as';
import {
  Segment,
  Synapse,
  addSynapse,
  createSegment,
  cellOf,
  destroySegment,
  exists,
  learningSteps,
  mostSegmentsOnACell,
  removeSynapse,
  reserveSynapses,
  reward,
  segmentAt,
  segmentEnd,
  segmentsOn,
  trim,
} from './segments.as';
import * as settings from './settings.as';

/** Once a synapse of a segment has fallen to 0, all of its synapses below this go. */
const NEGLIGIBLE_PERMANENCE = 0.00001;

const context = newLists();
/** A byte for each cell: 1 if it is in the context. */
let inContext: usize = 0;
/** Room to choose among cells or synapses. */
const candidates = newLists();
/** Segments with a synapse at 0. */
const worn = newLists();

export function initializePlasticity(): void {
  inContext = claim(settings.columnCount * settings.cellsPerColumn);
}

export function setContext(cells: List): void {
  context.flag(inContext, 0);
  context.assign(cells);
  context.flag(inContext, 1);
}

// @inline
function isActive(segment: Segment, synapse: u32): u32 {
  return load<u8>(inContext + segment.synapse(synapse).source);
}

/** The cell's segment with the most synapses from the context, the newest on a tie, or NONE below `minThreshold`. */
export function bestSegmentOn(cell: u32): u32 {
  const ids = segmentsOn(cell);
  let best = NONE;
  let bestActivity = settings.minThreshold;
  for (let i: u32 = 0; i < ids.count; i++) {
    const segment = segmentAt(ids.at(i));
    let activity: u32 = 0;
    for (let synapse: u32 = 0; synapse < segment.synapseCount; synapse++)
      activity += isActive(segment, synapse);
    if (activity < bestActivity) continue;
    best = ids.at(i);
    bestActivity = activity;
  }
  return best;
}

/** Strengthens the synapses from the context, weakens the others, and grows more. Follow with `removeWorn`. */
export function reinforce(id: u32): void {
  const segment = segmentAt(id);
  // Floats from 0 up have the order of their bits, and comparing bits needs no branch.
  const increment = reinterpret<i32>(settings.permanenceIncrement);
  const decrement = reinterpret<i32>(-settings.permanenceDecrement);
  const highest = reinterpret<i32>(abs(settings.permanenceMax));
  const connected = reinterpret<i32>(abs(settings.connectedPermanence));
  let activeCount: u32 = 0;
  let isWorn: u32 = 0;
  for (
    let at = segment.items, end = at + (segment.count << 2), table = inContext;
    at < end;
    at += offsetof<Synapse>()
  ) {
    const synapse = changetype<Synapse>(at);
    const active: u32 = load<u8>(table + synapse.source);
    const before = abs(synapse.permanence);
    const sum = reinterpret<i32>(before + reinterpret<f32>(select(increment, decrement, active)));
    const after = min(max(sum, 0), highest);
    synapse.permanence = reinterpret<f32>(after);
    activeCount += active;
    isWorn |= (<u32>(after == 0)) & ~active;
    if (reinterpret<i32>(before) >= connected != after >= connected)
      toggle(synapse.source, id, Synapses.Connected);
  }
  if (isWorn) worn.push(id);
  segment.unfadedDutyCycle += reward;
  segment.positiveActivations++;
  segment.lastReinforced = learningSteps;
  if (activeCount < settings.maxNewSynapseCount) grow(id, settings.maxNewSynapseCount - activeCount);
}

/** A cell that is full gets nothing. */
export function addSegment(cell: u32, isSequence: bool): void {
  if (hasRoom(cell)) grow(createSegment(cell, isSequence), settings.maxNewSynapseCount);
}

export function removeWorn(): void {
  while (worn.count) {
    const id = worn.at(--worn.count);
    if (exists(id)) trim(id, NEGLIGIBLE_PERMANENCE, 1);
  }
}

/** A random cell with room, never the start cell unless it is alone. A full column loses its least used segment. */
export function cellForNewSegment(column: u32): u32 {
  const end = (column + 1) * settings.cellsPerColumn;
  const first = end - max(1, settings.cellsPerColumn - 1);
  if (<f64>mostSegmentsOnACell < settings.maxSegmentsPerCell) return first + randomBelow(end - first);
  candidates.count = 0;
  for (let cell = first; cell < end; cell++) if (hasRoom(cell)) candidates.push(cell);
  if (candidates.count) return candidates.at(randomBelow(candidates.count));

  let leastUsed = segmentsOn(first).at(0);
  for (let cell = first; cell < end; cell++) {
    const ids = segmentsOn(cell);
    for (let i: u32 = 0; i < ids.count; i++)
      if (segmentAt(ids.at(i)).unfadedDutyCycle < segmentAt(leastUsed).unfadedDutyCycle)
        leastUsed = ids.at(i);
  }
  const cell = cellOf(leastUsed);
  destroySegment(leastUsed);
  return cell;
}

/** Weakens every segment that has not been reinforced for over `maxAge` steps. */
export function decayIdleSegments(): void {
  for (let id: u32 = 0; id < segmentEnd(); id++) {
    const segment = segmentAt(id);
    if (!exists(id) || learningSteps - segment.lastReinforced <= settings.maxAge) continue;
    for (let i: u32 = 0; i < segment.synapseCount; i++) {
      const synapse = segment.synapse(i);
      const wasConnected = synapse.permanence >= settings.connectedPermanence;
      synapse.permanence -= <f32>settings.globalDecay;
      if (wasConnected && synapse.permanence < settings.connectedPermanence)
        toggle(synapse.source, id, Synapses.Connected);
    }
    trim(id, f64.MIN_VALUE, 1);
  }
}

// @inline
function hasRoom(cell: u32): bool {
  return <f64>segmentsOn(cell).count < settings.maxSegmentsPerCell;
}

/** Adds up to `wanted` synapses, from random cells of the context that the segment lacks. */
function grow(id: u32, wanted: u32): void {
  const segment = segmentAt(id);
  // The segment's own sources leave the context while the candidates are listed.
  for (let i: u32 = 0; i < segment.synapseCount; i++) store<u8>(inContext + segment.synapse(i).source, 0);
  candidates.reserve(context.count);
  const table = inContext;
  const listed = candidates.items;
  let count: u32 = 0;
  for (let at = context.items, end = at + (context.count << 2); at < end; at += 4) {
    const cell = load<u32>(at);
    set(listed, count, cell);
    count += load<u8>(table + cell);
    store<u8>(table + cell, 1);
  }
  wanted = min(wanted, count);
  while (segment.synapseCount + wanted > settings.maxSynapsesPerSegment) removeWeakestInactive(id);
  reserveSynapses(id, wanted);
  for (let i: u32 = 0; i < wanted; i++) {
    const pick = wanted == count ? i : i + randomBelow(count - i);
    addSynapse(id, get(listed, pick), settings.initialPermanence);
    set(listed, pick, get(listed, i));
  }
}

/** The oldest on a tie. There always is one, since a segment can hold `maxNewSynapseCount` active synapses. */
function removeWeakestInactive(id: u32): void {
  const segment = segmentAt(id);
  let weakest = NONE;
  for (let i: u32 = 0; i < segment.synapseCount; i++) {
    if (isActive(segment, i)) continue;
    if (weakest == NONE || segment.synapse(i).permanence < segment.synapse(weakest).permanence) weakest = i;
  }
  removeSynapse(id, weakest);
}
