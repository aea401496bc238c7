import { assertState, isCount } from '../../common/saved-state';
import { sumOf } from '../../common/statistics';
import { countColumns } from '../options';
import { PERMANENCE_STEPS, type TemporalMemorySettings } from './options';

/** Segments by cell and then by age. Their synapses follow one another, each segment's by age. */
export interface SegmentArrays {
  cells: Uint32Array;
  /** The learning step on which each was created or last active. */
  lastUsed: Uint32Array;
  synapseCounts: Uint16Array;
  presynapticCells: Uint32Array;
  /** In steps of 1/40,000. */
  permanences: Uint16Array;
}

type WholeNumbers = Uint8Array | Uint16Array | Uint32Array;

/** The same, each in the narrowest type that holds it, and the permanences in units of so many steps. */
type PackedSegments = Record<keyof SegmentArrays, WholeNumbers> & { permanenceUnit?: number };

/** Predictions are not stored: they follow from the active cells and the segments. */
export interface TemporalMemoryState {
  options: TemporalMemorySettings;
  random: number[];
  learningSteps: number;
  anomaly: number;
  activeCells: Uint32Array;
  winnerCells: Uint32Array;
  correctlyPredictedCells: Uint32Array;
  /** Absent while all live. */
  deadCells?: Uint32Array;
  segments: PackedSegments;
}

export const CELL_LISTS = ['activeCells', 'winnerCells', 'correctlyPredictedCells'] as const;

export const OWNER = 'temporal memory';

/** A copy of values that are at most `highest`. */
const narrowest = (values: WholeNumbers, highest: number): WholeNumbers =>
  new (highest > 0xffff ? Uint32Array : highest > 0xff ? Uint16Array : Uint8Array)(values);

/** The permanences have been divided by their unit. */
export function packSegments(
  arrays: SegmentArrays,
  permanenceUnit: number,
  options: TemporalMemorySettings,
): PackedSegments {
  const lastCell = countColumns(options) * options.cellsPerColumn - 1;
  return {
    cells: narrowest(arrays.cells, lastCell),
    lastUsed: arrays.lastUsed.slice(),
    synapseCounts: narrowest(arrays.synapseCounts, options.maxSynapsesPerSegment),
    presynapticCells: narrowest(arrays.presynapticCells, lastCell + options.externalPredictiveInputs),
    permanences: narrowest(arrays.permanences, PERMANENCE_STEPS / permanenceUnit),
    permanenceUnit,
  };
}

export function unpackSegments(packed: PackedSegments): SegmentArrays {
  assertState(fitTogether(packed), OWNER, 'its segment arrays do not fit together');
  const { permanenceUnit: unit = 1 } = packed;
  assertState(isCount(unit), OWNER);
  const permanences = new Uint16Array(packed.permanences.length);
  // Too large a permanence must not wrap round to a possible one.
  for (let i = 0; i < permanences.length; i++)
    permanences[i] = Math.min(0xffff, unit * packed.permanences[i]);
  return {
    cells: new Uint32Array(packed.cells),
    lastUsed: new Uint32Array(packed.lastUsed),
    synapseCounts: new Uint16Array(packed.synapseCounts),
    presynapticCells: new Uint32Array(packed.presynapticCells),
    permanences,
  };
}

/** The kernel trusts what it is given, so everything that it relies on is checked here. Returns the segments. */
export function checkState(state: TemporalMemoryState, options: TemporalMemorySettings): SegmentArrays {
  const { learningSteps, anomaly } = state;
  assertState(isCount(learningSteps, 2 ** 32), OWNER, 'it has no count of learning steps');
  assertState(typeof anomaly === 'number' && anomaly >= 0 && anomaly <= 1, OWNER, 'it has no anomaly score');
  const cellCount = countColumns(options) * options.cellsPerColumn;
  const { deadCells = new Uint32Array() } = state;
  for (const name of [...CELL_LISTS, 'deadCells'] as const) {
    const cells = name === 'deadCells' ? deadCells : state[name];
    const isValid = (cell: number, i: number) => cell < cellCount && (i === 0 || cell > cells[i - 1]);
    assertState(
      cells instanceof Uint32Array && cells.every(isValid),
      OWNER,
      `${name} is no list of its cells`,
    );
  }
  const active = new Set(state.activeCells);
  assertState(
    state.winnerCells.every((cell) => active.has(cell)),
    OWNER,
    'a winner cell is not active',
  );
  const segments = unpackSegments(state.segments);
  assertState(segments.cells.length <= (options.maxSegments || Infinity), OWNER, 'it exceeds maxSegments');
  validateSegments(segments, options, cellCount, learningSteps);
  validateSynapses(segments, cellCount + options.externalPredictiveInputs);
  const dead = new Set(deadCells);
  assertState(
    dead.size === 0 || !segments.cells.some((cell) => dead.has(cell)),
    OWNER,
    'a dead cell has a segment',
  );
  return segments;
}

const areWhole = (values: unknown) =>
  [Uint8Array, Uint16Array, Uint32Array].some((Type) => values instanceof Type);

const fitTogether = (segments: PackedSegments | undefined) =>
  segments &&
  [segments.cells, segments.lastUsed, segments.presynapticCells, segments.permanences].every(areWhole) &&
  (segments.synapseCounts instanceof Uint8Array || segments.synapseCounts instanceof Uint16Array) &&
  segments.lastUsed.length === segments.cells.length &&
  segments.synapseCounts.length === segments.cells.length &&
  segments.permanences.length === segments.presynapticCells.length &&
  segments.permanences.length === sumOf([...segments.synapseCounts]);

function validateSegments(
  { cells, lastUsed, synapseCounts }: SegmentArrays,
  { maxSegmentsPerCell, maxSynapsesPerSegment }: TemporalMemorySettings,
  cellCount: number,
  learningSteps: number,
): void {
  for (let i = 0, onCell = 0; i < cells.length; i++) {
    assertState(
      cells[i] < cellCount && (i === 0 || cells[i] >= cells[i - 1]),
      OWNER,
      'a segment is misplaced',
    );
    onCell = i > 0 && cells[i] === cells[i - 1] ? onCell + 1 : 1;
    assertState(onCell <= maxSegmentsPerCell, OWNER, 'a cell has too many segments');
    assertState(lastUsed[i] <= learningSteps, OWNER, 'a segment was used in the future');
    const size = synapseCounts[i];
    assertState(size >= 1 && size <= maxSynapsesPerSegment, OWNER, 'a segment has an impossible size');
  }
}

function validateSynapses(
  { synapseCounts, presynapticCells, permanences }: SegmentArrays,
  cellCount: number,
): void {
  const lastSegmentOf = new Int32Array(cellCount).fill(-1);
  for (let segment = 0, synapse = 0; segment < synapseCounts.length; segment++) {
    for (const end = synapse + synapseCounts[segment]; synapse < end; synapse++) {
      const cell = presynapticCells[synapse];
      const inRange =
        cell < cellCount && permanences[synapse] >= 1 && permanences[synapse] <= PERMANENCE_STEPS;
      assertState(inRange && lastSegmentOf[cell] !== segment, OWNER, 'a synapse is impossible');
      lastSegmentOf[cell] = segment;
    }
  }
}
