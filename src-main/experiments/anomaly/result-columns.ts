import type { AnomalyConfig } from './schema';
import { isLabelled, watchedFields } from './streams';

/** What `reason` says while a stream only learns. */
export const WARM_UP = 'warm-up';

/** With several fields, each has these columns of its own. */
export function fieldColumns(field: string) {
  return {
    value: `value_${field}`,
    rawScore: `raw_score_${field}`,
    score: `anomaly_score_${field}`,
    reason: `reason_${field}`,
  };
}

/** The columns of the field that scored highest on the row, or of the only one. */
export const LEADING_COLUMNS = {
  value: 'value',
  rawScore: 'raw_score',
  score: 'anomaly_score',
  reason: 'reason',
};

/** The columns of `results.csv` after `row` and `timestamp`. */
export function resultColumns(config: AnomalyConfig): string[] {
  const fields = watchedFields(config);
  return [
    ...['value', 'raw_score', 'anomaly_score', 'alert', 'reason'],
    ...(config.splitBy === undefined ? [] : ['id']),
    ...(isLabelled(config) ? ['label', 'window'] : []),
    ...(fields.length > 1 ? ['field', ...fields.flatMap((field) => Object.values(fieldColumns(field)))] : []),
  ];
}
