import type { EncoderConfig } from '../region/encoders';
import { POOLER_DEFAULTS, type RegionConfig, TEMPORAL_DEFAULTS } from '../region/settings';
import type { ResetSettings } from '../sequence-starts';

// `docs/config.md` explains each setting.

export interface TriggerSettings {
  type: 'triggers';
  pattern: boolean;
  extreme: boolean;
  rare: boolean;
  volatility: boolean;
  shape: boolean;
  season: boolean;
  silence: boolean;
  combination: boolean;
  allowForNoise: boolean;
  history: number;
}

export interface LikelihoodSettings {
  type: 'likelihood';
  spatial: boolean;
  history: number;
}

/** The settings that all streams of a run share. */
export interface DetectorMethod extends RegionConfig, ResetSettings {
  detector: TriggerSettings | LikelihoodSettings;
  /** The range that the values are expected in, if it is known. */
  range?: { min: number; max: number };
}

/** The settings of one watched column, which are chosen from its warm-up. */
export interface FieldSettings {
  field: string;
  warmUp: number;
  /** It is watched by its increments. */
  counter?: boolean;
  encoders: EncoderConfig[];
}

export const DETECTOR_DEFAULTS = {
  threshold: 0.5,
  detector: {
    type: 'triggers' as const,
    pattern: true,
    extreme: true,
    rare: true,
    volatility: true,
    shape: true,
    season: true,
    silence: true,
    combination: true,
    allowForNoise: true,
    history: 12_000,
  },
  pooler: { ...POOLER_DEFAULTS, learn: false, potentialPct: 0.8, synPermConnected: 0.2, boostStrength: 0 },
  memory: {
    ...TEMPORAL_DEFAULTS,
    cellsPerColumn: 1,
    activationThreshold: 13,
    minThreshold: 10,
    initialPermanence: 0.55,
    permanenceDecrement: 0.01,
    maxSegments: 5_000,
  },
  trivialPredictors: [],
};
