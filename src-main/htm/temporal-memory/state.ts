import { assertState, isCount } from '../../common/saved-state';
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

/** Predictions are not stored: they follow from the active cells and the segments. */
export interface TemporalMemoryState {
  options: TemporalMemorySettings;
  random: number[];
  learningSteps: number;
  anomaly: number;
  activeCells: Uint32Array;
  winnerCells: Uint32Array;
  correctlyPredictedCells: Uint32Array;
  segments: SegmentArrays;
}

export const CELL_LISTS = ['activeCells', 'winnerCells', 'correctlyPredictedCells'] as const;

export const OWNER = 'temporal memory';

/** The kernel trusts what it is given, so everything that it relies on is checked here. */
export function validateState(state: TemporalMemoryState, options: TemporalMemorySettings): void {
  const { learningSteps, anomaly, segments } = state;
  assertState(isCount(learningSteps, 2 ** 32), OWNER, 'it has no count of learning steps');
  assertState(typeof anomaly === 'number' && anomaly >= 0 && anomaly <= 1, OWNER, 'it has no anomaly score');
  const cellCount = countColumns(options) * options.cellsPerColumn;
  for (const name of CELL_LISTS) {
    const cells = state[name];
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
  assertState(fitTogether(segments), OWNER, 'its segment arrays do not fit together');
  assertState(segments.cells.length <= (options.maxSegments || Infinity), OWNER, 'it exceeds maxSegments');
  validateSegments(segments, options, cellCount, learningSteps);
  validateSynapses(segments, cellCount);
}

const fitTogether = (segments: SegmentArrays | undefined) =>
  segments?.cells instanceof Uint32Array &&
  segments.lastUsed instanceof Uint32Array &&
  segments.synapseCounts instanceof Uint16Array &&
  segments.presynapticCells instanceof Uint32Array &&
  segments.permanences instanceof Uint16Array &&
  segments.lastUsed.length === segments.cells.length &&
  segments.synapseCounts.length === segments.cells.length &&
  segments.permanences.length === segments.presynapticCells.length &&
  segments.permanences.length === segments.synapseCounts.reduce((sum, count) => sum + count, 0);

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
