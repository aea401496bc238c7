import { z } from 'zod';
import { TRIVIAL_METHODS, type TrivialMethod } from '../../htm/trivial-predictors';
import { setting } from '../settings';
import { type EncoderConfig, encodersSetting } from './encoder-settings';
import { type MemoryConfig, type MemoryDefaults, memorySetting } from './memory-settings';
import { type PoolerConfig, poolerSetting } from './pooler-settings';

export interface NetworkConfig {
  seed: number;
  /** Absent only until the plan has chosen them. */
  encoders?: readonly EncoderConfig[];
  pooler: PoolerConfig;
  memory: MemoryConfig;
  trivialPredictors: readonly TrivialMethod[];
}

/** The keys of a kind that runs a `Network`. Spread them into its schema. */
export function networkSettings(defaults: MemoryDefaults & { pooler?: Partial<PoolerConfig> } = {}) {
  return {
    encoders: encodersSetting,
    pooler: poolerSetting(defaults.pooler),
    memory: memorySetting(defaults),
    trivialPredictors: setting(
      z.array(z.enum(TRIVIAL_METHODS)).max(TRIVIAL_METHODS.length).default([]),
      'Trivial predictors',
      'Guesses of the next columns to score beside the memory: at random, the commonest (zeroth), the last, all, or lots.',
    ),
  };
}
