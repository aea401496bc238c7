import { type EncoderConfig, encodedColumns } from '../region/encoders';
import { POOLER_DEFAULTS, type RegionConfig, TEMPORAL_DEFAULTS } from '../region/settings';
import { type ResetSettings, resetColumns } from '../sequence-starts';
import type { InputRates } from './patterns';
import type { Holiday } from './special-days';

export const MAX_STEPS = 10_000;
export const DEFAULT_STEPS = [1, 5];
export const DEFAULT_LEVEL = 0.8;

/** The settings that do not depend on the data. `docs/config.md` explains each. */
interface ForecastMethod extends RegionConfig, ResetSettings {
  field: string;
  categorical: boolean;
  steps: readonly number[];
  /** In rows, or a duration such as `2d`. */
  horizon?: number | string;
  level?: number;
  blend: boolean;
  // Format 1 has none of these four.
  calendar?: boolean;
  holidayDates?: Holiday[];
  known?: string[];
  mean?: boolean;
  classifier: ({ type: 'soft' } & InputRates) | { type: 'sdr'; alpha: number };
}

/** The settings that are chosen from a series' warm-up. */
export interface SeriesSettings {
  scoreFrom: number;
  rowSeconds: number;
  seasons: number[];
  counter?: boolean;
  /** Absent for categories. */
  usualRange?: { low: number; high: number };
  encoders: EncoderConfig[];
}

export type ForecastSettings = ForecastMethod & SeriesSettings;

export const FORECAST_DEFAULTS = {
  blend: true,
  classifier: { type: 'soft' as const, encoderRate: 0.017, columnRate: 0.025, cellRate: 0.02 },
  // Gentler boosting, quicker connections and some punishment let the memory learn sequences that have no resets.
  // Twice the columns were no more accurate. Nor was a larger segment budget, which makes each checkpoint larger.
  pooler: { ...POOLER_DEFAULTS, columnDimensions: [1024], boostStrength: 1 },
  memory: {
    ...TEMPORAL_DEFAULTS,
    initialPermanence: 0.31,
    predictedSegmentDecrement: 0.05,
    maxSegments: 20_000,
  },
  trivialPredictors: [],
};

/** The columns that the forecaster reads. The one to forecast comes first. */
export function forecastFields(
  settings: Pick<ForecastSettings, 'field' | 'encoders'> & ResetSettings,
): string[] {
  return [...new Set([settings.field, ...encodedColumns(settings.encoders), ...resetColumns(settings)])];
}
