import { assertState, isCount } from '../../common/saved-state';
import { PERMANENCE_STEPS } from '../temporal-memory/options';
import type { ConnectionsOptions } from './options';

/** Segments by age. Their synapses follow one another, each segment's by age. */
export interface ConnectionsState {
  options: Required<ConnectionsOptions>;
  random: number[];
  nextSegment: number;
  segments: Float64Array;
  cells: Uint32Array;
  synapseCounts: Uint32Array;
  presynapticCells: Uint32Array;
  /** In steps of 1/40,000. */
  permanences: Uint16Array;
}

export const OWNER = 'set of connections';

/** The kernel trusts what it is given, so everything that it relies on is checked here. */
export function validateState(
  { nextSegment, segments, cells, synapseCounts, presynapticCells, permanences }: ConnectionsState,
  { cellCount, inputSize }: Required<ConnectionsOptions>,
): void {
  assertState(
    segments instanceof Float64Array &&
      [cells, synapseCounts].every(
        (list) => list instanceof Uint32Array && list.length === segments.length,
      ) &&
      presynapticCells instanceof Uint32Array &&
      permanences instanceof Uint16Array &&
      permanences.length === presynapticCells.length &&
      permanences.length === synapseCounts.reduce((sum, count) => sum + count, 0),
    OWNER,
    'its arrays do not fit together',
  );
  const lastSegmentOf = new Int32Array(inputSize).fill(-1);
  for (let at = 0, synapse = 0; at < segments.length; at++) {
    const isInOrder = isCount(segments[at], segments[at + 1] ?? nextSegment);
    assertState(isInOrder && cells[at] < cellCount, OWNER, 'a segment is misplaced');
    for (const end = synapse + synapseCounts[at]; synapse < end; synapse++) {
      const cell = presynapticCells[synapse];
      const inRange = cell < inputSize && permanences[synapse] <= PERMANENCE_STEPS;
      assertState(inRange && lastSegmentOf[cell] !== at, OWNER, 'a synapse is impossible');
      lastSegmentOf[cell] = at;
    }
  }
}
