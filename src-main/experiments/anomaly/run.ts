import { assertInput } from '../../common/errors';
import type { RowBatch } from '../../data/table/table-rows';
import { readAggregatedRows } from '../../runner/stream/aggregate';
import type { ReadRows, SeriesColumns, StreamExperiment } from '../../runner/stream/stream-model';
import { AnomalyModel } from './anomaly-model';
import { describer } from './describer';
import { readLabels, windowNumbers } from './labels/windows';
import { settleFurtherStreams } from './plan';
import type { AnomalyConfig } from './schema';
import { inputColumns, storedColumns } from './streams';
import { AlertTotals } from './totals';

/** With labels, each row ends with the number of its window: 0 outside all, NaN if further rows have no labels. */
async function* rowsFrom(
  config: AnomalyConfig,
  read: ReadRows,
  table: SeriesColumns,
): AsyncGenerator<RowBatch> {
  const { labelColumn } = config;
  const columns = inputColumns(config);
  const { windows, byId } = await readLabels(config);
  const label = table.columns.find(({ name }) => name.toLowerCase() === labelColumn?.toLowerCase());
  assertInput(!label || label.type === 'number', 'The label column must hold 0 and 1.');
  if (label) columns.push(label.name);
  for await (const batch of read(columns)) {
    const ids = config.splitBy === undefined ? undefined : batch.columns[columns.indexOf(config.splitBy)];
    const ownAt = ids && ((row: number) => byId?.get(String(ids[row])));
    if (label) batch.columns.push((batch.columns.pop() as Float64Array).map((value) => Number(value > 0)));
    else if (windows) batch.columns.push(windowNumbers(batch.time, windows, ownAt));
    else if (labelColumn) batch.columns.push(new Float64Array(batch.length).fill(NaN));
    yield batch;
  }
}

export const anomalyExperiment: StreamExperiment<AnomalyConfig, AnomalyModel> = {
  fields: storedColumns,
  rows: (config, file, profile) =>
    rowsFrom(
      config,
      (names) => readAggregatedRows(file, profile, names, config.aggregate, config.splitBy),
      profile,
    ),
  rowsFrom,
  settle: settleFurtherStreams,
  describer,
  create: (config, fields = storedColumns(config)) => new AnomalyModel(config, fields),
  restore: (config, state, fields = storedColumns(config)) => new AnomalyModel(config, fields, state ?? null),
  series(config) {
    const byId = new Map<string, NonNullable<AnomalyConfig['streams']>>();
    for (const stream of config.streams ?? [])
      byId.set(String(stream.id), [...(byId.get(String(stream.id)) ?? []), stream]);
    return [...byId].map(([id, streams]) => ({ id, config: { ...config, ids: undefined, streams } }));
  },
  totals: (config, state) => new AlertTotals(config, state),
};
