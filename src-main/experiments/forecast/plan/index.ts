import { assertInput } from '../../../common/errors';
import { formatCount, quote, formatBytes } from '../../../common/format';
import { typicalStep } from '../../../common/statistics';
import { likelyIdColumn } from '../../../data/series/column-roles';
import type { TableProfile } from '../../../data/table/table-profile';
import { findColumn, type RowBatch } from '../../../data/table/table-rows';
import { BUCKETS } from '../../../models/forecaster/bucket-scale';
import { MAX_CLASSIC_BUCKETS } from '../../../models/forecaster/classic-readout';
import { CELL_INPUTS } from '../../../models/forecaster/patterns';
import { planRegion, type RegionPlan } from '../../../models/region/layout';
import type { Plan } from '../../../runner/kind';
import { completeEncoder, type EncoderConfig } from '../../../runner/settings/encoder';
import { aggregationWarnings, readAggregatedRows } from '../../../runner/stream/aggregate';
import { bitShareSection } from '../../../runner/stream/bit-shares';
import { assertEncodable } from '../../../runner/stream/encodable-columns';
import { profileData } from '../../../runner/stream/profile-data';
import { readWarmUp } from '../../../runner/stream/warm-up';
import { ChosenMetrics } from '../chosen-metrics';
import type { ForecastConfig, PlannedConfig } from '../schema';
import { chooseColumns } from './columns';
import { calendarEncoder, changeEncoder, classicCalendarEncoder, levelEncoder, usualRange } from './encoders';
import { calendarSeasons, findCycle } from './seasons';

const MAX_CLASSIFIER_BYTES = 1500 * 2 ** 20;

type Column = RowBatch['columns'][number];
type Columns = ReturnType<typeof chooseColumns>;

export async function planForecast(given: ForecastConfig): Promise<Plan<ForecastConfig, TableProfile>> {
  const { profile, source } = await profileData(given.data, given.read);
  const columns = chooseColumns(given, profile, source.name);
  const { field, inputs, categorical } = columns;
  const warmUp = await readWarmUp(
    readAggregatedRows(given.data, profile, [field, ...inputs], given.aggregate),
  );
  const rowSeconds = given.rowSeconds ?? typicalStep(warmUp.time) / 1000;
  const values = asNumbers(warmUp.columns[0]);
  const config: PlannedConfig = {
    ...given,
    ...columns,
    read: profile.reading,
    scoreFrom: given.scoreFrom ?? warmUp.length,
    rowSeconds,
    seasons: given.seasons ?? chooseSeasons(values, categorical, rowSeconds * 1000),
    usualRange: categorical ? undefined : (given.usualRange ?? usualRange(values)),
    encoders: chooseEncoders(given, columns, profile, warmUp, rowSeconds * 1000),
  };
  const network = planRegion(config, profile.rows);
  // Making them refuses those that cannot work.
  new ChosenMetrics(config.metrics, config.steps);

  const automatic = Object.entries(reasons(config, warmUp.length));
  return {
    config,
    data: source,
    reasons: Object.fromEntries(
      automatic.filter(
        ([key]) => Reflect.get(given, key) === undefined && Reflect.get(config, key) !== undefined,
      ),
    ),
    warnings: [
      ...profile.warnings,
      ...aggregationWarnings(profile, given.aggregate),
      ...network.warnings,
      ...warnings(config, profile, values),
    ],
    estimatedBytes: network.estimatedBytes + classifierBytes(config, network, profile),
    preview: [bitShareSection([network])],
    details: profile,
  };
}

/** Text is numbered by where it first appears. */
function asNumbers(column: Column): Float64Array {
  return Array.isArray(column)
    ? Float64Array.from(column, (text) => (text === null ? NaN : column.indexOf(text)))
    : column;
}

function chooseSeasons(values: Float64Array, categorical: boolean, step: number): number[] {
  const seasons = calendarSeasons(step);
  const cycle = findCycle(values, categorical, seasons);
  return cycle ? [...seasons, cycle] : seasons;
}

/** Encoders that the config gives stay as they are. An extra input that none of them reads gets one. */
function chooseEncoders(
  given: ForecastConfig,
  { field, inputs, categorical }: Columns,
  profile: TableProfile,
  warmUp: RowBatch,
  step: number,
): EncoderConfig[] {
  const classic = given.preset === 'nupic';
  const encoderFor = (name: string, column: Column, asCategories = false) =>
    Array.isArray(column) || asCategories
      ? completeEncoder({ type: 'hashedCategory', field: name })
      : levelEncoder(name, column, classic ? 'rdse' : 'hashed');
  const [target, ...others] = warmUp.columns;
  const automatic = () => [
    encoderFor(field, target, categorical),
    !categorical && !classic && changeEncoder(field, asNumbers(target)),
    profile.time && (classic ? classicCalendarEncoder : calendarEncoder)(profile.time.column, step),
  ];
  assertEncodable(given.encoders ?? [], profile);
  const underFileName = (encoder: EncoderConfig) =>
    encoder.type === 'date' ? encoder : { ...encoder, field: findColumn(profile, encoder.field).name };
  const encoders =
    given.encoders?.map(underFileName) ?? automatic().filter((encoder) => typeof encoder === 'object');
  const isRead = (name: string) => encoders.some((encoder) => encoder.field === name);
  return [...encoders, ...inputs.flatMap((name, at) => (isRead(name) ? [] : encoderFor(name, others[at])))];
}

function reasons(
  { field, categorical, rowSeconds, seasons, encoders }: PlannedConfig,
  warmUpRows: number,
): Record<string, string> {
  const warmUp = `the first ${formatCount(warmUpRows, 'row')}`;
  const hasDates = encoders.some((encoder) => encoder.type === 'date');
  const calendar = hasDates ? ' The calendar fields suit the time between rows.' : '';
  return {
    field: `${quote(field)} is the first column of measurements.`,
    categorical: categorical ? 'The column holds text.' : 'The column holds numbers.',
    scoreFrom: `The settings come from ${warmUp}, so those are not scored.`,
    rowSeconds:
      rowSeconds > 0
        ? `The median time between ${warmUp}.`
        : `The stamps of ${warmUp} are absent or mostly the same, so rows are counted instead.`,
    seasons:
      seasons.length > 0
        ? `The calendar's cycles for this time between rows, and any other plain cycle in ${warmUp}.`
        : `No calendar applies, and ${warmUp} show no plain cycle.`,
    usualRange: `From the 1st to the 99th percentile of ${warmUp}.`,
    encoders: `${categorical ? 'Each category gets bits of its own.' : `A number's resolution is a hundredth of its range in ${warmUp}.`}${calendar}`,
  };
}

function warnings(
  { field, inputs, encoders, rowSeconds, steps, categorical, scoreFrom, aggregate }: PlannedConfig,
  profile: TableProfile,
  values: Float64Array,
): string[] {
  const present = values.filter(Number.isFinite);
  const longest = Math.max(...steps);
  const ids = likelyIdColumn(profile, [field, ...inputs]);
  const checks: [boolean, string][] = [
    [
      ids !== undefined && aggregate.every === undefined,
      `If ${quote(ids?.name ?? '')} tells several streams apart, they are forecast as one here. Give each a file of its own, or set aggregate.`,
    ],
    [
      scoreFrom > profile.rows,
      `scoreFrom is ${scoreFrom}, but the data has ${formatCount(profile.rows, 'row')}, so none is scored.`,
    ],
    [
      !encoders.some((encoder) => encoder.field === field),
      `No encoder reads ${quote(field)}, so the model does not see the values that it forecasts. To have them chosen afresh, remove encoders, seasons and usualRange.`,
    ],
    [
      profile.time !== undefined && rowSeconds === 0 && profile.rows > 1,
      'The first stamps are mostly the same, so the calendar is not used. To combine such rows, set aggregate.',
    ],
    [
      !categorical && present.every((value) => value === present[0]),
      `${quote(field)} ${present.length > 0 ? 'does not vary' : 'has no values'} in the first ${formatCount(values.length, 'row')}, so its encoders' scale is a guess.`,
    ],
    [
      longest >= profile.rows,
      `The data has ${formatCount(profile.rows, 'row')}, too few to check a forecast ${formatCount(longest, 'row')} ahead.`,
    ],
  ];
  return checks.filter(([applies]) => applies).map(([, text]) => text);
}

function classifierBytes(
  { classifier, categorical, field, steps, memory }: PlannedConfig,
  { inputBits, columns }: RegionPlan,
  profile: TableProfile,
): number {
  const { distinct } = findColumn(profile, field);
  const soft = classifier.type === 'soft';
  const inputs = soft ? inputBits + columns + CELL_INPUTS : columns * (memory.cellsPerColumn + 2);
  const buckets = soft && !categorical ? 2 * BUCKETS : Math.min(distinct, MAX_CLASSIC_BUCKETS);
  const bytes = inputs * buckets * steps.length * Float32Array.BYTES_PER_ELEMENT;
  // The SDR classifier takes memory only for the cells and buckets that occur, which are far fewer.
  assertInput(
    !soft || bytes <= MAX_CLASSIFIER_BYTES,
    `The classifier would need ${formatBytes(bytes)}, and the most is ${formatBytes(MAX_CLASSIFIER_BYTES)}. Use fewer steps, categories or input bits.`,
  );
  return bytes;
}
