import { InputError } from '../../common/errors';
import type { FieldSettings } from '../../models/detector/settings';
import { encodedColumns } from '../../models/region/encoders';
import { resetColumns } from '../../models/sequence-starts';
import type { AnomalyConfig } from './schema';

/** One column of the rows of one id. It has a model of its own. */
export interface StreamSettings extends FieldSettings {
  /** Absent unless the table is split. */
  id?: string;
}

export function watchedFields({ field }: Pick<AnomalyConfig, 'field'>): string[] {
  return [field ?? []].flat();
}

export function hasSeveralStreams(config: AnomalyConfig): boolean {
  return config.splitBy !== undefined || watchedFields(config).length > 1;
}

export function isLabelled({ labels, labelColumn }: AnomalyConfig): boolean {
  return labels !== undefined || labelColumn !== undefined;
}

/** The streams of a planned config: id by id, and for each id field by field. */
export function streamsOf(config: AnomalyConfig): StreamSettings[] {
  const listed: NonNullable<AnomalyConfig['streams']> = hasSeveralStreams(config)
    ? (config.streams ?? [])
    : watchedFields(config).map((field) => ({ field }));
  return listed.map((stream) => {
    const warmUp = config.warmUp ?? stream.warmUp;
    const encoders = config.encoders ?? stream.encoders;
    if (warmUp === undefined || !encoders)
      throw new InputError("The run's config lacks a warm-up or encoders.");
    return {
      field: stream.field,
      id: stream.id?.toString(),
      warmUp,
      counter: config.counter ?? stream.counter,
      encoders,
    };
  });
}

export function streamName(
  config: AnomalyConfig,
  { field, id }: Pick<StreamSettings, 'field' | 'id'>,
): string {
  if (id === undefined) return field;
  return watchedFields(config).length > 1 ? `${id}: ${field}` : id;
}

/** The data columns that the streams read. */
export function inputColumns(config: AnomalyConfig): string[] {
  const encoded = streamsOf(config).flatMap((stream) => encodedColumns(stream.encoders));
  return [
    ...new Set([
      ...watchedFields(config),
      ...encoded,
      ...(config.splitBy ? [config.splitBy] : []),
      ...resetColumns(config),
    ]),
  ];
}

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
    ...['novelty', 'episode', 'expected', 'detail', 'span', 'nearest'],
  ];
}

/** What the run stores of each row: those, and the number of its labelled window. */
export function storedColumns(config: AnomalyConfig): string[] {
  return [...inputColumns(config), ...(isLabelled(config) ? [config.labelColumn ?? 'window'] : [])];
}
