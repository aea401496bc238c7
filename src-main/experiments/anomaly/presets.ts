import type { Preset } from '../../runner/kind';

// The settings are those of Numenta's two detectors in NAB.

const classic = {
  detector: { type: 'likelihood' },
  pooler: { learn: true, synPermActiveInc: 0.003, synPermInactiveDec: 0.0005 },
};

export const PRESETS: Record<string, Preset> = {
  numentaTM: {
    title: 'Numenta, temporal memory',
    description:
      "NuPIC's classic detector: a temporal memory of 32 cells, the anomaly likelihood and the spatial rule.",
    config: {
      ...classic,
      memory: {
        type: 'temporal',
        cellsPerColumn: 32,
        activationThreshold: 20,
        minThreshold: 13,
        maxNewSynapseCount: 31,
        maxSynapsesPerSegment: 128,
        initialPermanence: 0.24,
        permanenceIncrement: 0.04,
        permanenceDecrement: 0.008,
        predictedSegmentDecrement: 0.001,
        maxSegments: 50_000,
      },
    },
  },
  numenta: {
    title: 'Numenta, backtracking memory',
    description:
      "The same with NuPIC's older, backtracking memory, which is slower and scores higher on NAB.",
    config: {
      ...classic,
      memory: { type: 'backtracking', activationThreshold: 13, minThreshold: 10, pamLength: 3 },
    },
  },
};
