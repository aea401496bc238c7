import { InputError } from '../../common/errors';
import { encodedColumns } from '../../models/region/encoders';
import type { EncoderConfig } from '../../runner/settings/encoder';
import type { AnomalyConfig } from './schema';

/** One column of the rows of one id. It has a model of its own. */
export interface StreamSettings {
  field: string;
  /** Absent unless the table is split. */
  id?: string;
  warmUp: number;
  encoders: EncoderConfig[];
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
    return { field: stream.field, id: stream.id?.toString(), warmUp, encoders };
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
  return [...new Set([...watchedFields(config), ...encoded, ...(config.splitBy ? [config.splitBy] : [])])];
}

/** The id in a cell of the id column, which may hold numbers. */
export function idOf(cell: number | string | null): string | undefined {
  return cell === null || Number.isNaN(cell) ? undefined : String(cell);
}
