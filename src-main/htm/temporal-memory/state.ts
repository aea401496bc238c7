import { InputError, assertInput, assertInteger, assertNumber } from '../../common/errors';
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

export function damaged(what: string): InputError {
  return new InputError(`The saved temporal memory is damaged: ${what}.`);
}

/** The kernel trusts what it is given, so everything that it relies on is checked here. */
export function validateState(state: TemporalMemoryState, options: TemporalMemorySettings): void {
  assertInput(Array.isArray(state.random), 'The saved temporal memory has no random state.');
  assertInteger('The saved count of learning steps', state.learningSteps, 0, 2 ** 32 - 1);
  assertNumber('The saved anomaly score', state.anomaly, 0, 1);
  const cellCount = countColumns(options) * options.cellsPerColumn;
  for (const name of CELL_LISTS) {
    const cells = state[name];
    const isValid = (cell: number, i: number) => cell < cellCount && (i === 0 || cell > cells[i - 1]);
    if (!(cells instanceof Uint32Array && cells.every(isValid)))
      throw damaged(`${name} is no list of its cells`);
  }
  const active = new Set(state.activeCells);
  if (!state.winnerCells.every((cell) => active.has(cell))) throw damaged('a winner cell is not active');
  validateShape(state.segments);
  validateSegments(state.segments, options, cellCount, state.learningSteps);
  validateSynapses(state.segments, cellCount);
}

function validateShape(segments: SegmentArrays | undefined): void {
  const fits =
    segments?.cells instanceof Uint32Array &&
    segments.lastUsed instanceof Uint32Array &&
    segments.synapseCounts instanceof Uint16Array &&
    segments.presynapticCells instanceof Uint32Array &&
    segments.permanences instanceof Uint16Array &&
    segments.lastUsed.length === segments.cells.length &&
    segments.synapseCounts.length === segments.cells.length &&
    segments.permanences.length === segments.presynapticCells.length &&
    segments.permanences.length === segments.synapseCounts.reduce((sum, count) => sum + count, 0);
  if (!fits) throw damaged('its segment arrays do not fit together');
}

function validateSegments(
  { cells, lastUsed, synapseCounts }: SegmentArrays,
  options: TemporalMemorySettings,
  cellCount: number,
  learningSteps: number,
): void {
  if (cells.length > (options.maxSegments || Infinity))
    throw damaged('it has more segments than maxSegments');
  for (let i = 0, onCell = 0; i < cells.length; i++) {
    if (cells[i] >= cellCount || (i > 0 && cells[i] < cells[i - 1]))
      throw damaged(`segment ${i} is misplaced`);
    onCell = i > 0 && cells[i] === cells[i - 1] ? onCell + 1 : 1;
    if (onCell > options.maxSegmentsPerCell) throw damaged(`cell ${cells[i]} has too many segments`);
    if (lastUsed[i] > learningSteps) throw damaged(`segment ${i} was used in the future`);
    if (synapseCounts[i] < 1 || synapseCounts[i] > options.maxSynapsesPerSegment) {
      throw damaged(`segment ${i} has ${synapseCounts[i]} synapses`);
    }
  }
}

function validateSynapses(
  { synapseCounts, presynapticCells, permanences }: SegmentArrays,
  cellCount: number,
): void {
  const lastListener = new Int32Array(cellCount).fill(-1);
  for (let segment = 0, synapse = 0; segment < synapseCounts.length; segment++) {
    for (const end = synapse + synapseCounts[segment]; synapse < end; synapse++) {
      const cell = presynapticCells[synapse];
      const permanence = permanences[synapse];
      if (
        cell >= cellCount ||
        lastListener[cell] === segment ||
        permanence < 1 ||
        permanence > PERMANENCE_STEPS
      ) {
        throw damaged(`segment ${segment} has an impossible synapse`);
      }
      lastListener[cell] = segment;
    }
  }
}
