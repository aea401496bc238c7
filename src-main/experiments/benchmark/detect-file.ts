import { assertInput } from '../../common/errors';
import { MINUTE } from '../../common/time';
import { defaultValueColumn } from '../../data/series/default-column';
import type { TableProfile } from '../../data/table/table-profile';
import { readRows } from '../../data/table/table-rows';
import type { StreamRow } from '../../models/stream';
import { profileData } from '../../runner/stream/profile-data';
import { AnomalyModel } from '../anomaly/anomaly-model';
import { windowNumbers, windowsOfRows } from '../anomaly/labels/windows';
import { planAnomaly } from '../anomaly/plan';
import { anomalySchema } from '../anomaly/schema';
import { streamsOf, watchedFields } from '../anomaly/streams';
import type { FileResult } from './file-result';
import type { CorpusFile } from './plan';
import { measureRows } from './row-results';
import type { BenchmarkConfig } from './schema';
import { AS_WRITTEN } from './table-corpus';

export interface FileTask {
  config: BenchmarkConfig;
  file: CorpusFile;
}

const ROWS_BETWEEN_STOPS = 100;

async function readColumns(path: string, profile: TableProfile, names: string[]) {
  const [times, zoneMinutes, ...columns] = Array.from(
    { length: 2 + names.length },
    () => new Float64Array(profile.rows),
  );
  let done = 0;
  for await (const batch of readRows(path, profile, names)) {
    times.set(batch.time, done);
    zoneMinutes.set(batch.zoneMinutes, done);
    columns.forEach((column, at) => column.set(batch.columns[at] as Float64Array, done));
    done += batch.length;
  }
  return { times, zoneMinutes, columns };
}

function rangeOf(values: Float64Array) {
  const sorted = values.filter(Number.isFinite).sort();
  return sorted.length > 0 ? { min: sorted[0], max: sorted[sorted.length - 1] } : undefined;
}

/** A file in NAB's layout has one watched column. A table with a label column has all its measurements watched. */
async function planFile({ config, file: { name, path, windows } }: FileTask) {
  const { profile } = await profileData(path, AS_WRITTEN);
  const named = profile.columns.find((column) => column.type === 'number' && /^value$/i.test(column.name));
  const first = (named ?? defaultValueColumn(profile))?.name;
  assertInput(
    first !== undefined && (!windows || profile.time !== undefined),
    `${name} needs ${windows ? 'timestamps and ' : ''}a column of numbers.`,
  );
  const { seed, threshold, detector, pooler, memory, labelColumn, wholeFileRange } = config;
  const plan = await planAnomaly(
    anomalySchema.parse({
      ...{ kind: 'anomaly', data: path, read: AS_WRITTEN, seed, threshold, detector, pooler, memory },
      ...(windows ? { field: first } : { allFields: true, labelColumn }),
      range: wholeFileRange ? rangeOf((await readColumns(path, profile, [first])).columns[0]) : undefined,
    }),
  );
  const label = windows ? undefined : plan.config.labelColumn;
  assertInput(
    windows !== undefined || label !== undefined,
    `${name} has no column of 0 and 1 that is named like a label. Name it with labelColumn.`,
  );
  const fields = watchedFields(plan.config);
  const table = await readColumns(path, profile, label ? [...fields, label] : fields);
  const labels = windows
    ? windowNumbers(table.times, windows)
    : table.columns.splice(-1)[0].map((value) => Number(value > 0));
  return { ...table, labels, fields, planned: { ...plan.config, labelColumn: undefined } };
}

/** Runs one file as `detect` would. The detector never sees the labels. */
export async function detectFile(task: FileTask, throwIfStopped: () => void): Promise<FileResult> {
  const { times, zoneMinutes, columns, labels, fields, planned } = await planFile(task);
  const model = new AnomalyModel(planned, fields);
  const places = ['raw_score', 'anomaly_score', 'novelty', 'episode'].map((name) =>
    model.columns.indexOf(name),
  );
  const results = places.map(() => new Float64Array(times.length));
  const row: StreamRow = { index: 0, time: NaN, wallClock: NaN, zoneMinutes: NaN, values: [] };
  const began = performance.now();
  for (let index = 0; index < times.length; index++) {
    if (index % ROWS_BETWEEN_STOPS === 0) throwIfStopped();
    row.index = index;
    row.time = times[index];
    row.zoneMinutes = zoneMinutes[index];
    row.wallClock = row.time + (row.zoneMinutes || 0) * MINUTE;
    columns.forEach((column, at) => (row.values[at] = column[index]));
    const cells = model.step(row);
    results.forEach((result, at) => (result[index] = Number(cells[places[at]])));
  }
  const modelMillis = performance.now() - began;
  const [rawScores, scores, novelty, episodes] = results;
  const result = { times, zoneMinutes, values: columns[0], rawScores, scores, windows: labels, modelMillis };
  if (task.file.windows) return result;
  const { warmUp } = streamsOf(planned)[0];
  const rowResults = measureRows({
    ...{ columns, episodes, warmUp, novelty: novelty.map((each) => each || 0) },
    ...{ windows: windowsOfRows(labels), from: task.file.train ?? warmUp },
  });
  return { ...result, novelty, episodes, rowResults };
}
