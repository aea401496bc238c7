/** Written from outside before `initialize`, in this order. Permanences are in steps of the grid. */
@unmanaged
class Settings {
  columnCount: u32;
  cellsPerColumn: u32;
  activationThreshold: u32;
  minThreshold: u32;
  maxNewSynapseCount: u32;
  maxSynapsesPerSegment: u32;
  maxSegmentsPerCell: u32;
  maxSegments: u32;
  fullPermanence: u32;
  connectedPermanence: u32;
  initialPermanence: u32;
  permanenceIncrement: u32;
  permanenceDecrement: u32;
  predictedSegmentDecrement: u32;
}

export const settingsAddress = memory.data(offsetof<Settings>(), 4);

// @inline
export function settings(): Settings {
  return changetype<Settings>(settingsAddress);
}
