import { availableParallelism } from 'node:os';
import { assertInput } from '../../../common/errors';
import { formatCount, quote, formatBytes, quoteAll } from '../../../common/format';
import { withDefaults } from '../../../common/options';
import type { TableProfile } from '../../../data/table/table-profile';
import { findColumn } from '../../../data/table/table-rows';
import { asNumbers } from '../../../models/cycles';
import { BUCKETS } from '../../../models/forecaster/bucket-scale';
import { chooseSettings } from '../../../models/forecaster/choose-settings';
import { MAX_CLASSIC_BUCKETS } from '../../../models/forecaster/classic-readout';
import { CELL_INPUTS } from '../../../models/forecaster/patterns';
import type { SeriesSettings } from '../../../models/forecaster/settings';
import type { EncoderConfig } from '../../../models/region/encoders';
import { planRegion, type RegionPlan } from '../../../models/region/layout';
import { FEWEST_WARM_UP_ROWS } from '../../../models/warm-up';
import type { Plan } from '../../../runner/kind';
import { aggregationWarnings, readAggregatedRows } from '../../../runner/stream/aggregate';
import { bitShareSection } from '../../../runner/stream/bit-shares';
import { counterReason } from '../../../runner/stream/counter';
import { assertEncodable, withDataSpelling } from '../../../runner/stream/encodable-columns';
import { profileSeries } from '../../../runner/stream/profile-data';
import { chooseResets } from '../../../runner/stream/resets';
import type { ReadRows, SeriesColumns } from '../../../runner/stream/stream-model';
import { type SeriesHead, readWarmUps } from '../../../runner/stream/warm-up';
import { ChosenMetrics } from '../chosen-metrics';
import { type ForecastConfig, type PlannedConfig, SERIES_KEYS, seriesOf } from '../schema';
import { chooseColumns } from './columns';
import { chooseKnownInputs } from './known-inputs';
import { choosePath } from './path';

const MAX_CLASSIFIER_BYTES = 1500 * 2 ** 20;

export async function planForecast(given: ForecastConfig): Promise<Plan<ForecastConfig, TableProfile>> {
  const { profile, source } = await profileSeries(given);
  const columns = chooseColumns(given, profile);
  const resets = chooseResets(given, profile);
  const known = await chooseKnownInputs({ ...given, ...columns }, profile);
  const shared = { ...given, ...columns, ...known.settings, ...resets.settings, read: profile.reading };
  const { field, inputs, splitBy } = shared;
  const names = [field, ...inputs, ...(splitBy ? [splitBy] : [])];
  const heads = await readWarmUps(
    readAggregatedRows(given.data, profile, names, given.aggregate, splitBy),
    shared,
  );
  const leftOut = splitBy ? dropShortSeries(heads, given.steps) : [];
  const streams = [...heads].map(([id, head]) => ({
    id: id ?? '',
    ...settleSeries(shared, id, head, profile),
  }));
  const settled = withSeries(shared, streams);
  const rows = [...heads.values()].map((head) => (splitBy ? head.rows : profile.rows));
  const path = await choosePath(given, profile, {
    series: seriesOf(settled),
    heads: [...heads.values()],
    rows,
    rowsAhead: known.rowsAhead,
  });
  const config = { ...settled, ...path.settings };
  const series = seriesOf(config);
  const regions = series.map((own, at) => planRegion(own, rows[at]));
  // Constructed only to validate the config's metrics.
  new ChosenMetrics(config.metrics, config.steps);

  const [head] = heads.values();
  const warmUp = splitBy ? "each series' first rows" : `the first ${formatCount(head.times.length, 'row')}`;
  const automatic = Object.entries(reasons(series[0], warmUp));
  const counters = series.filter(({ counter }) => counter).length;
  const isCounterChosen = counters > 0 && given.counter === undefined && !given.streams;
  const counterWarmUp = splitBy ? `the first rows of ${counters} of the ${series.length} series` : warmUp;
  const isChosen = (key: string) =>
    Reflect.get(given, key) === undefined && Reflect.get(series[0], key) !== undefined;
  const bytes = regions.map(
    (region, at) => region.estimatedBytes + classifierBytes(series[at], region, profile),
  );
  return {
    config,
    data: source,
    reasons: {
      ...profile.decisions,
      ...Object.fromEntries(automatic.filter(([key]) => isChosen(key))),
      ...resets.reasons,
      ...(isCounterChosen && { counter: counterReason(field, counterWarmUp) }),
      ...known.reasons,
      ...path.reasons,
    },
    warnings: [
      ...new Set([
        ...profile.warnings,
        ...aggregationWarnings(profile, given.aggregate),
        ...leftOut,
        ...known.warnings,
        ...path.warnings,
        ...regions.flatMap((region) => region.warnings),
        ...warnings(series[0], profile, splitBy ? undefined : asNumbers(head.columns[0])),
      ]),
    ],
    // A thread holds one series at a time.
    estimatedBytes: Math.max(...bytes) * Math.min(series.length, availableParallelism()),
    preview: [bitShareSection([regions[0]], splitBy && `This is the series ${quote(streams[0].id)}.`)],
    details: profile,
  };
}

/** Chooses the settings of the ids that first appear after the run's original rows. */
export async function settleFurtherSeries(config: ForecastConfig, read: ReadRows, table: SeriesColumns) {
  const { field = '', categorical = false, inputs, splitBy = '' } = config;
  const heads = await readWarmUps(read([field, ...inputs, splitBy]), config);
  dropShortSeries(heads, config.steps);
  const shared = { ...config, field, categorical, splitBy };
  return Array.from(heads, ([id, head]) => ({ id, ...settleSeries(shared, id, head, table) }));
}

/** Removes the series that leave nothing to check a forecast on, and gives a warning that names them. */
function dropShortSeries(heads: Map<string | undefined, SeriesHead>, steps: number[]): string[] {
  const fewest = Math.max(FEWEST_WARM_UP_ROWS, ...steps) + 1;
  const short = [...heads].filter(([, head]) => head.values < fewest).map(([id]) => id ?? '');
  assertInput(
    short.length < heads.size,
    `No series has the ${fewest} values that this forecast needs. Check splitBy, or forecast fewer rows ahead.`,
  );
  for (const id of short) heads.delete(id);
  return short.length > 0
    ? [`Too short to forecast, with fewer than ${fewest} values, and left out: ${quoteAll(short)}.`]
    : [];
}

/** What is set for all series wins, then what is set for this one. The rest is chosen from its warm-up. */
function settleSeries(
  config: ForecastConfig & ReturnType<typeof chooseColumns>,
  id: string | undefined,
  { times, columns }: SeriesHead,
  profile: SeriesColumns,
): SeriesSettings {
  const given = withDefaults(config.streams?.find((stream) => String(stream.id) === id) ?? {}, config);
  assertEncodable(given.encoders ?? [], profile);
  const underFileName = (encoder: EncoderConfig) => withDataSpelling(encoder, profile);
  return chooseSettings(
    { ...given, encoders: given.encoders?.map(underFileName), classic: config.preset === 'nupic' },
    {
      time: profile.time && { name: profile.time.column, values: times },
      columns: [config.field, ...config.inputs].map((name, at) => ({
        name,
        isText: findColumn(profile, name).type !== 'number',
        values: columns[at],
      })),
    },
  );
}

function withSeries(config: ForecastConfig, streams: (SeriesSettings & { id: string })[]): ForecastConfig {
  const [{ id, ...first }] = streams;
  if (!config.splitBy) return { ...config, ...first, streams: undefined };
  const forAll = SERIES_KEYS.filter((key) => config[key] !== undefined);
  return {
    ...config,
    ...Object.fromEntries(forAll.map((key) => [key, first[key]])),
    streams: streams.map((stream) => ({
      ...stream,
      ...Object.fromEntries(forAll.map((key) => [key, undefined])),
    })),
  };
}

function reasons(
  { categorical, rowSeconds, seasons, encoders }: PlannedConfig,
  warmUp: string,
): Record<string, string> {
  const hasDates = encoders.some((encoder) => encoder.type === 'date');
  const calendar = hasDates ? ' The calendar fields suit the time between rows.' : '';
  return {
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
  { field, encoders, rowSeconds, steps, categorical, scoreFrom, splitBy }: PlannedConfig,
  profile: TableProfile,
  /** The warm-up's, unless the table is split. */
  values?: Float64Array,
): string[] {
  const present = values?.filter(Number.isFinite) ?? new Float64Array();
  const longest = Math.max(...steps);
  const checks: [boolean, string][] = [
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
      !splitBy && !categorical && present.every((value) => value === present[0]),
      `${quote(field)} ${present.length > 0 ? 'does not vary' : 'has no values'} in the first ${formatCount(values?.length ?? 0, 'row')}, so its encoders' scale is a guess.`,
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
