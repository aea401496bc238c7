// The options of ../options.ts, set by name from outside before `initialize`. A number with no upper limit is an f64.

export let columnCount: u32;
export let cellsPerColumn: u32;
export let activationThreshold: u32;
export let minThreshold: u32;
export let maxNewSynapseCount: u32;
export let maxSynapsesPerSegment: u32;
export let maxSegmentsPerCell: f64;
export let initialPermanence: f32;
export let connectedPermanence: f32;
export let permanenceIncrement: f32;
export let permanenceDecrement: f32;
export let permanenceMax: f32;
export let globalDecay: f64;
export let maxAge: f64;
export let pamLength: f64;
export let maxSeqLength: f64;
export let maxInfBacktrack: f64;
export let maxLrnBacktrack: f64;
export let doPooling: bool;
export let segUpdateValidDuration: f64;
