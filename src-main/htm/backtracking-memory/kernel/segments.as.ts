// Segments and their synapses. A segment is a number, which is reused once the segment is gone.

import { set } from '../../heap.as';
import { List, NONE, listAt, newLists } from './lists.as';
import { Synapses, makeRoomFor, toggle } from './presynaptic-index.as';
import { cancelUpdates } from './segment-updates.as';
import { cellsPerColumn, columnCount, connectedPermanence } from './settings.as';

/** As a list, it holds its synapses, oldest first. ../saved-segments.ts reads these fields. */
@unmanaged
export class Segment extends List {
  isSequence: u32;
  positiveActivations: u32;
  totalActivations: u32;
  lastReinforced: f64;
  /** All duty cycles fade alike, so each is stored divided by `fade`, and a step touches only those that it raises. */
  unfadedDutyCycle: f64;

  // @inline
  synapse(index: u32): Synapse {
    return changetype<Synapse>(this.items + index * offsetof<Synapse>());
  }

  // @inline
  get synapseCount(): u32 {
    return this.count / SYNAPSE_WORDS;
  }
}

@unmanaged
export class Synapse {
  source: u32;
  permanence: f32;
}

const SYNAPSE_WORDS: u32 = 2;
/** Up to this learning step, a duty cycle is a plain average. */
const AVERAGED_STEPS = 100;
const SMALLEST_FADE = 1e-30;

export let segmentCount: u32 = 0;
export let synapseCount: u32 = 0;
/** No cell has ever had more. */
export let mostSegmentsOnACell: u32 = 0;
export let learningSteps: f64 = 0;
export let fade: f64 = 1;
/** What being reinforced in this step adds to an unfaded duty cycle. */
export let reward: f64 = 0;

const records = newLists();
/** By segment. Apart from the records, since most look-ups need nothing else. */
const cells = newLists();
const unused = newLists();
let segmentsByCell = changetype<List>(0);

export function initializeSegments(): void {
  segmentsByCell = newLists(columnCount * cellsPerColumn);
}

/** The address holds until the next segment is created. */
// @inline
export function segmentAt(id: u32): Segment {
  return changetype<Segment>(records.items + id * offsetof<Segment>());
}

// @inline
export function cellOf(id: u32): u32 {
  return cells.at(id);
}

/** Oldest first. */
// @inline
export function segmentsOn(cell: u32): List {
  return listAt(segmentsByCell, cell);
}

export function createSegment(cell: u32, isSequence: bool): u32 {
  const id = unused.count ? unused.at(--unused.count) : cells.count;
  if (id == cells.count) {
    cells.extend(1);
    memory.fill(records.extend(offsetof<Segment>() >> 2), 0, offsetof<Segment>());
    makeRoomFor(id);
  }
  set(cells.items, id, cell);
  segmentsOn(cell).push(id);
  mostSegmentsOnACell = max(mostSegmentsOnACell, segmentsOn(cell).count);
  segmentCount++;
  const segment = segmentAt(id);
  segment.isSequence = <u32>isSequence;
  segment.positiveActivations = 1;
  segment.totalActivations = 1;
  segment.lastReinforced = learningSteps;
  segment.unfadedDutyCycle = 1 / learningSteps / fade;
  return id;
}

export function reserveSynapses(id: u32, more: u32): void {
  segmentAt(id).reserve(segmentAt(id).count + more * SYNAPSE_WORDS);
}

/** The segment must have no synapse from this source yet. */
export function addSynapse(id: u32, source: u32, permanence: f32): void {
  segmentAt(id).pushPair(source, reinterpret<u32>(permanence));
  toggleSynapse(id, source, permanence);
  synapseCount++;
}

export function removeSynapse(id: u32, index: u32): void {
  const segment = segmentAt(id);
  toggleSynapse(id, segment.synapse(index).source, segment.synapse(index).permanence);
  segment.remove(index * SYNAPSE_WORDS, SYNAPSE_WORDS);
  synapseCount--;
}

// @inline
function toggleSynapse(id: u32, source: u32, permanence: f32): void {
  toggle(source, id, Synapses.All);
  if (permanence >= connectedPermanence) toggle(source, id, Synapses.Connected);
}

/** Removes the weak synapses, and then the segment if it is left with too few or none. */
export function trim(id: u32, minPermanence: f64, minSynapses: f64): void {
  const segment = segmentAt(id);
  for (let i = segment.synapseCount; i--;)
    if (<f64>segment.synapse(i).permanence < minPermanence) removeSynapse(id, i);
  if (<f64>segment.synapseCount < max(1, minSynapses)) destroySegment(id);
}

export function destroySegment(id: u32): void {
  for (let i = segmentAt(id).synapseCount; i--;) removeSynapse(id, i);
  segmentsOn(cellOf(id)).remove(ageRank(id), 1);
  set(cells.items, id, NONE);
  cancelUpdates(id);
  unused.push(id);
  segmentCount--;
}

/** How many older segments its cell has. */
export function ageRank(id: u32): u32 {
  const siblings = segmentsOn(cellOf(id));
  let rank: u32 = 0;
  while (siblings.at(rank) != id) rank++;
  return rank;
}

/** Segment numbers are below this. */
export function segmentEnd(): u32 {
  return cells.count;
}

export function exists(id: u32): bool {
  return cellOf(id) != NONE;
}

/** After the first steps, a duty cycle is a moving average whose rate falls as the memory ages. */
function dutyCycleRate(step: f64): f64 {
  if (step <= 320) return 0.0032;
  if (step <= 1000) return 0.001;
  if (step <= 3200) return 0.00032;
  if (step <= 10_000) return 0.0001;
  if (step <= 32_000) return 0.000032;
  if (step <= 100_000) return 0.00001;
  return step <= 320_000 ? 0.0000032 : 0.000001;
}

export function fadeDutyCycles(): void {
  if (++learningSteps <= AVERAGED_STEPS) {
    fade = 1 / learningSteps;
    reward = 1;
    return;
  }
  if (fade < SMALLEST_FADE) {
    for (let id: u32 = 0; id < cells.count; id++) segmentAt(id).unfadedDutyCycle *= fade;
    fade = 1;
  }
  const rate = dutyCycleRate(learningSteps);
  fade *= 1 - rate;
  reward = rate / fade;
}
