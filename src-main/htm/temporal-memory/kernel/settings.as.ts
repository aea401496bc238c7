// Set from outside before `initialize`. Permanences are in steps of the grid.

export let columnCount: u32;
export let cellsPerColumn: u32;
export let externalPredictiveInputs: u32;
export let activationThreshold: u32;
export let minThreshold: u32;
export let maxNewSynapseCount: u32;
export let maxSynapsesPerSegment: u32;
export let maxSegmentsPerCell: u32;
export let maxSegments: u32;
export let fullPermanence: u32;
export let connectedPermanence: u32;
export let initialPermanence: u32;
export let permanenceIncrement: u32;
export let permanenceDecrement: u32;
export let predictedSegmentDecrement: u32;
