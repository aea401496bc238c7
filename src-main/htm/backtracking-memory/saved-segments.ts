import { assertInput } from '../../common/errors';
import { SDR } from '../sdr';
import { MAX_SYNAPSES_PER_SEGMENT, NO_LIMIT, type Settings } from './options';
import type { Segments } from './segments';

/** Segments by cell, oldest first, and their synapses in the same order. */
export interface SavedSegments {
  learningSteps: number;
  /** Multiplies `unfadedDutyCycles` to give the duty cycles. */
  fade: number;
  cells: Uint32Array;
  isSequence: Uint8Array;
  positiveActivations: Uint32Array;
  totalActivations: Uint32Array;
  lastReinforced: Float64Array;
  unfadedDutyCycles: Float64Array;
  synapseCounts: Uint16Array;
  presynapticCells: Uint32Array;
  permanences: Float32Array;
}

export function assertIntact(condition: boolean, part: string): asserts condition {
  assertInput(condition, `The saved backtracking memory is damaged: its ${part} cannot be right.`);
}

export const isWhole = (value: number, limit = Infinity): boolean =>
  Number.isInteger(value) && value >= 0 && value < limit;

/** Reads a saved list of cells or columns. */
export function loadBits(size: number, bits: number[], part: string): SDR {
  assertIntact(Array.isArray(bits) && bits.every((bit) => isWhole(bit, size)), part);
  return new SDR(size, bits);
}

/** `order` is `segments.all()`. */
export function saveSegments(segments: Segments, order: number[]): SavedSegments {
  const { usage } = segments;
  const inOrder = (values: ArrayLike<number>): number[] => order.map((segment) => values[segment]);
  const presynapticCells = new Uint32Array(segments.synapseCount);
  const permanences = new Float32Array(segments.synapseCount);
  let saved = 0;
  for (const segment of order) {
    for (let synapse = segments.firstSynapse[segment]; synapse < segments.synapseEnd[segment]; synapse++) {
      presynapticCells[saved] = segments.sources[synapse];
      permanences[saved++] = segments.permanences[synapse];
    }
  }
  return {
    learningSteps: usage.step,
    fade: usage.fade,
    cells: new Uint32Array(inOrder(segments.cells)),
    isSequence: new Uint8Array(inOrder(segments.isSequence)),
    positiveActivations: new Uint32Array(inOrder(usage.positiveActivations)),
    totalActivations: new Uint32Array(inOrder(usage.totalActivations)),
    lastReinforced: new Float64Array(inOrder(usage.lastReinforced)),
    unfadedDutyCycles: new Float64Array(inOrder(usage.unfadedDutyCycles)),
    synapseCounts: new Uint16Array(order.map((segment) => segments.sizeOf(segment))),
    presynapticCells,
    permanences,
  };
}

/** Fills an empty store. Each segment's number is then its place in the saved order. */
export function loadSegments(segments: Segments, saved: SavedSegments, settings: Settings): void {
  checkSegments(saved, segments.cellCount, settings);
  const { usage } = segments;
  const latestTarget = new Int32Array(segments.cellCount).fill(-1);
  let synapse = 0;
  saved.cells.forEach((cell, place) => {
    const segment = segments.create(cell, saved.isSequence[place] === 1);
    segments.reserve(segment, saved.synapseCounts[place]);
    for (const end = synapse + saved.synapseCounts[place]; synapse < end; synapse++) {
      const source = saved.presynapticCells[synapse];
      const permanence = saved.permanences[synapse];
      const isValid = source < segments.cellCount && latestTarget[source] !== segment;
      if (!(isValid && permanence >= 0 && permanence <= 1)) assertIntact(false, `synapse ${synapse}`);
      latestTarget[source] = segment;
      segments.addSynapse(segment, source, permanence);
    }
  });
  usage.step = saved.learningSteps;
  usage.fade = saved.fade;
  usage.positiveActivations.set(saved.positiveActivations);
  usage.totalActivations.set(saved.totalActivations);
  usage.lastReinforced.set(saved.lastReinforced);
  usage.unfadedDutyCycles.set(saved.unfadedDutyCycles);
}

function checkSegments(saved: SavedSegments, cellCount: number, { maxSynapsesPerSegment }: Settings): void {
  const { cells, synapseCounts, presynapticCells, permanences, lastReinforced, unfadedDutyCycles } = saved;
  assertIntact(isWhole(saved.learningSteps) && saved.fade > 0 && saved.fade <= 1, 'clock');
  const lists = [synapseCounts, lastReinforced, unfadedDutyCycles];
  assertIntact(
    cells instanceof Uint32Array &&
      cells.every((cell) => cell < cellCount) &&
      [...lists, saved.isSequence, saved.positiveActivations, saved.totalActivations].every(
        (list) => ArrayBuffer.isView(list) && list.length === cells.length,
      ) &&
      lastReinforced.every((step) => isWhole(step, saved.learningSteps + 1)) &&
      unfadedDutyCycles.every((value) => value >= 0 && value < Infinity),
    'segments',
  );
  const largest = maxSynapsesPerSegment === NO_LIMIT ? MAX_SYNAPSES_PER_SEGMENT : maxSynapsesPerSegment;
  assertIntact(
    synapseCounts instanceof Uint16Array &&
      presynapticCells instanceof Uint32Array &&
      permanences instanceof Float32Array &&
      synapseCounts.every((count) => count <= largest) &&
      synapseCounts.reduce((sum, count) => sum + count, 0) === presynapticCells.length &&
      permanences.length === presynapticCells.length,
    'synapses',
  );
}
