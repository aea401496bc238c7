import { assertInput } from '../../common/errors';
import { MINUTE } from '../../common/time';
import { defaultValueColumn } from '../../data/series/default-column';
import { readRows } from '../../data/table/table-rows';
import type { StreamRow } from '../../models/stream';
import { profileData } from '../../runner/stream/profile-data';
import { FieldDetector } from '../../models/detector/field-detector';
import { windowNumbers } from '../anomaly/labels/windows';
import { planAnomaly } from '../anomaly/plan';
import { anomalySchema } from '../anomaly/schema';
import { streamsOf } from '../anomaly/streams';
import type { FileResult } from './file-result';
import type { CorpusFile } from './plan';
import type { BenchmarkConfig } from './schema';

export interface FileTask {
  config: BenchmarkConfig;
  file: CorpusFile;
}

const ROWS_BETWEEN_STOPS = 100;
/** A corpus is scored row by row against its labels, so its rows and values stay as they are. */
const AS_WRITTEN = { sort: false, split: false, missingCodes: false } as const;

async function readSeries({ name, path }: CorpusFile) {
  const { profile } = await profileData(path, AS_WRITTEN);
  const named = profile.columns.find((column) => column.type === 'number' && /^value$/i.test(column.name));
  const field = (named ?? defaultValueColumn(profile))?.name;
  assertInput(
    field !== undefined && profile.time !== undefined,
    `${name} needs timestamps and a column of numbers.`,
  );
  const [times, zoneMinutes, values] = Array.from({ length: 3 }, () => new Float64Array(profile.rows));
  let done = 0;
  for await (const batch of readRows(path, profile, [field])) {
    times.set(batch.time, done);
    zoneMinutes.set(batch.zoneMinutes, done);
    values.set(batch.columns[0] as Float64Array, done);
    done += batch.length;
  }
  return { field, times, zoneMinutes, values };
}

function rangeOf(values: Float64Array) {
  const sorted = values.filter(Number.isFinite).sort();
  return sorted.length > 0 ? { min: sorted[0], max: sorted[sorted.length - 1] } : undefined;
}

/** Runs one file as `detect` would. The detector never sees the labels. */
export async function detectFile(
  { config, file }: FileTask,
  throwIfStopped: () => void,
): Promise<FileResult> {
  const { field, times, zoneMinutes, values } = await readSeries(file);
  const { seed, detector, pooler, memory } = config;
  const range = config.wholeFileRange ? rangeOf(values) : undefined;
  const plan = await planAnomaly(
    anomalySchema.parse({
      kind: 'anomaly',
      data: file.path,
      read: AS_WRITTEN,
      field,
      range,
      seed,
      detector,
      pooler,
      memory,
    }),
  );
  const stream = new FieldDetector(plan.config, streamsOf(plan.config)[0], [field]);
  const [rawScores, scores] = [values.slice(), values.slice()];
  const row: StreamRow = { index: 0, time: NaN, wallClock: NaN, zoneMinutes: NaN, values: [NaN] };
  const began = performance.now();
  for (let index = 0; index < values.length; index++) {
    if (index % ROWS_BETWEEN_STOPS === 0) throwIfStopped();
    row.index = index;
    row.time = times[index];
    row.zoneMinutes = zoneMinutes[index];
    row.wallClock = row.time + (row.zoneMinutes || 0) * MINUTE;
    row.values[0] = values[index];
    stream.step(row);
    rawScores[index] = stream.rawScore;
    scores[index] = stream.score;
  }
  const modelMillis = performance.now() - began;
  return {
    times,
    zoneMinutes,
    values,
    rawScores,
    scores,
    windows: windowNumbers(times, file.windows),
    modelMillis,
  };
}
