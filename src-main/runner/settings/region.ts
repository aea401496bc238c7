import { z } from 'zod';
import { TRIVIAL_METHODS } from '../../htm/trivial-predictors';
import type { PoolerConfig } from '../../models/region/settings';
import { setting } from './setting';
import { encodersSetting } from './encoder';
import { type MemoryDefaults, memorySetting } from './memory';
import { poolerSetting } from './pooler';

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
