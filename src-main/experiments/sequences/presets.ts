import type { Preset } from '../../runner/kind';

export const PRESETS: Record<string, Preset> = {
  neocortexapi: {
    title: 'NeoCortexApi',
    description:
      'The settings of its multi-sequence sample: a scalar encoder, a newborn stage and plain temporal memory learning.',
    config: {
      training: { contexts: 'merged', stableCycles: 30, maxCycles: 3500 },
      encoder: { type: 'scalar', n: 100, w: 15 },
      pooler: {
        learn: true,
        potentialRadius: 15,
        potentialPct: 0.75,
        stimulusThreshold: 5,
        synPermActiveInc: 0.05,
        synPermInactiveDec: 0.008,
        boostStrength: 10,
        dutyCyclePeriod: 25,
        minPctOverlapDutyCycle: 0.75,
      },
      memory: {
        cellsPerColumn: 25,
        maxSynapsesPerSegment: 20,
        activationThreshold: 15,
        minThreshold: 9,
        initialPermanence: 0.21,
        permanenceIncrement: 0.15,
        permanenceDecrement: 0.25,
        predictedSegmentDecrement: 0.1,
      },
    },
  },
};
