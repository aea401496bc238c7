import { z } from 'zod';
import { TRIVIAL_METHODS, type TrivialMethod } from '../../htm/trivial-predictors';
import { setting } from './setting';
import { type EncoderConfig, encodersSetting } from './encoder';
import { type MemoryConfig, type MemoryDefaults, memorySetting } from './memory';
import { type PoolerConfig, poolerSetting } from './pooler';

export interface RegionConfig {
  seed: number;
  /** Absent only until the plan has chosen them. */
  encoders?: readonly EncoderConfig[];
  pooler: PoolerConfig;
  memory: MemoryConfig;
  trivialPredictors: readonly TrivialMethod[];
}

/** The keys of a kind that runs a `Region`. Spread them into its schema. */
export function regionSettings(defaults: MemoryDefaults & { pooler?: Partial<PoolerConfig> } = {}) {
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
