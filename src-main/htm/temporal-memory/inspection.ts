import type { SDR } from '../sdr';
import { PERMANENCE_STEPS, connectedSteps, type TemporalMemorySettings } from './options';
import type { SegmentArrays } from './state';

interface Synapse {
  /** From `cellCount` on, it is an outside input. */
  presynapticCell: number;
  permanence: number;
  connected: boolean;
  /** Whether the presynaptic cell is active now. */
  active: boolean;
}

/** A copy of a segment as it is after the last step. */
export interface Segment {
  cell: number;
  /** Oldest first. */
  synapses: Synapse[];
  /** Whether it predicts its cell for the next step. */
  active: boolean;
  /** Whether `minThreshold` of its synapses are active, connected or not. An active segment also matches. */
  matching: boolean;
}

export function describeSegments(
  arrays: SegmentArrays,
  activeCells: SDR,
  options: TemporalMemorySettings,
): Segment[] {
  const threshold = connectedSteps(options);
  const synapses = Array.from(arrays.presynapticCells, (presynapticCell, i) => ({
    presynapticCell,
    permanence: arrays.permanences[i] / PERMANENCE_STEPS,
    connected: arrays.permanences[i] >= threshold,
    active: activeCells.has(presynapticCell),
  }));
  let end = 0;
  return Array.from(arrays.synapseCounts, (count, i) => {
    const own = synapses.slice(end, (end += count));
    const active = own.filter((synapse) => synapse.active);
    return {
      cell: arrays.cells[i],
      synapses: own,
      active: active.filter((synapse) => synapse.connected).length >= options.activationThreshold,
      matching: active.length >= options.minThreshold,
    };
  });
}
