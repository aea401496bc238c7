import { assertInput } from '../../../common/errors';
import { formatCount, quote } from '../../../common/format';
import type { TableProfile } from '../../../data/table/table-profile';
import { findColumn } from '../../../data/table/table-rows';
import { isCounter } from '../../../models/counter';
import { asNumbers } from '../../../models/cycles';
import { chooseEncoders } from '../../../models/detector/choose-encoders';
import { encodedColumns, type EncoderConfig } from '../../../models/region/encoders';
import { type RegionPlan, planRegion } from '../../../models/region/layout';
import { warmUpLength } from '../../../models/warm-up';
import type { Plan } from '../../../runner/kind';
import { aggregationWarnings, readAggregatedRows } from '../../../runner/stream/aggregate';
import { bitShareSection } from '../../../runner/stream/bit-shares';
import { counterReason } from '../../../runner/stream/counter';
import { assertEncodable, withDataSpelling } from '../../../runner/stream/encodable-columns';
import { profileSeries } from '../../../runner/stream/profile-data';
import { chooseResets } from '../../../runner/stream/resets';
import type { ReadRows, SeriesColumns } from '../../../runner/stream/stream-model';
import type { Section } from '../../../views/panels';
import { readLabels } from '../labels/windows';
import { type AnomalyConfig, anomalySchema } from '../schema';
import { hasSeveralStreams, streamName, type StreamSettings, watchedFields } from '../streams';
import { chooseColumns, type Notes } from './choose-columns';
import { withRoute } from './route';
import { readStreamHeads, type StreamHead } from './stream-heads';

/** Of many streams, only the first are explained and shown. */
const MAX_DESCRIBED_STREAMS = 20;
/** Two histories, each in order of arrival and of size. */
const BYTES_PER_HISTORY_ROW = 32;
/** The stores of shapes and the calendar's values fill by this much, for about this many rows. */
const [SHAPE_BYTES_PER_ROW, SHAPE_ROWS] = [180, 10_000];

export async function planAnomaly(given: AnomalyConfig): Promise<Plan<AnomalyConfig, TableProfile>> {
  const { profile, source } = await profileSeries(given);
  const notes: Notes = {
    reasons: profile.decisions,
    warnings: [...profile.warnings, ...aggregationWarnings(profile, given.aggregate)],
  };
  const resets = chooseResets(given, profile);
  Object.assign(notes.reasons, resets.reasons);
  const routed = await withRoute(given, profile, notes);
  const config = chooseColumns({ ...routed, ...resets.settings, read: profile.reading }, profile, notes);
  await checkWindows(config, profile, notes);

  const isSeveral = hasSeveralStreams(config);
  const heads = await readStreamHeads(config, (names) =>
    readAggregatedRows(config.data, profile, names, config.aggregate, config.splitBy),
  );
  const streams = heads.map((head, at) =>
    settleStream(config, profile, head, (key, reason) => {
      if (at < MAX_DESCRIBED_STREAMS) notes.reasons[isSeveral ? `streams.${at}.${key}` : key] = reason;
    }),
  );
  const regions = streams.map(({ encoders }, at) =>
    planRegion({ ...config, encoders }, config.splitBy === undefined ? profile.rows : heads[at].length),
  );
  const rows = (profile.rows * watchedFields(config).length) / streams.length;
  const detectorBytes =
    Math.min(rows, config.detector.history) * BYTES_PER_HISTORY_ROW +
    Math.min(rows, SHAPE_ROWS) * SHAPE_BYTES_PER_ROW;
  return {
    // Parsed again, so that the chosen keys stand in their usual places.
    config: anomalySchema.parse(withStreams(config, streams)),
    data: source,
    reasons: notes.reasons,
    warnings: [...new Set([...notes.warnings, ...regions.flatMap((region) => region.warnings)])],
    estimatedBytes: regions.reduce((sum, region) => sum + region.estimatedBytes + detectorBytes, 0),
    preview: [bitsSection(config, streams, regions)],
    details: profile,
  };
}

async function checkWindows(
  config: AnomalyConfig,
  { time }: TableProfile,
  { warnings }: Notes,
): Promise<void> {
  const { windows: common = [], byId, warnings: doubts } = await readLabels(config);
  const windows = [common, ...(byId?.values() ?? [])].flat();
  warnings.push(...doubts);
  const outside = windows.filter(([from, to]) => !time || to < time.earliest || from > time.latest).length;
  if (outside > 0)
    warnings.push(`Not scored: ${formatCount(outside, 'labelled window')} outside the time of the data.`);
}

/** Chooses the settings of the ids that first appear after the run's original rows. */
export async function settleFurtherStreams(config: AnomalyConfig, read: ReadRows, table: SeriesColumns) {
  const heads = await readStreamHeads(config, read);
  return heads.map((head) => settleStream(config, table, head, () => undefined));
}

/** What is set for all streams wins, then what is set for this one. The rest is chosen from its warm-up. */
function settleStream(
  config: AnomalyConfig,
  profile: SeriesColumns,
  { field, id, length, values, times }: StreamHead,
  explain: (key: keyof StreamSettings, reason: string) => void,
): StreamSettings {
  const own = config.streams?.find((stream) => stream.field === field && stream.id?.toString() === id);
  let warmUp = config.warmUp ?? own?.warmUp;
  if (warmUp === undefined) {
    warmUp = Math.max(1, warmUpLength(length));
    explain('warmUp', 'It is the first 15% of the values, but no fewer than 10 and no more than 750.');
  }
  const first = { values: values.slice(0, warmUp), times: times.slice(0, warmUp) };
  const isText = findColumn(profile, field).type === 'text';
  let encoders = config.encoders ?? own?.encoders;
  let counter = config.counter ?? own?.counter;
  assertInput(!(counter && isText), `${quote(field)} holds text, and so cannot be a counter.`);
  // Given encoders are meant for the values as they are, and the presets stay as Numenta's were.
  if (
    counter === undefined &&
    !encoders &&
    !isText &&
    config.detector.type === 'triggers' &&
    config.detector.silence
  ) {
    counter = isCounter(asNumbers(first.values));
    if (counter)
      explain('counter', counterReason(field, `the first ${formatCount(first.values.length, 'value')}`));
  }
  if (!encoders) {
    const choice = chooseEncoders(config, field, isText, first, counter);
    encoders = choice.encoders;
    explain('encoders', choice.reason);
  }
  return { field, id, warmUp, counter, encoders: checkedEncoders(encoders, field, config, profile) };
}

/** Spelt as the data spells its columns. */
function checkedEncoders(
  given: EncoderConfig[],
  field: string,
  { labelColumn }: AnomalyConfig,
  profile: SeriesColumns,
): EncoderConfig[] {
  assertEncodable(given, profile);
  const encoders = given.map((encoder) => withDataSpelling(encoder, profile));
  const inputs = encodedColumns(encoders);
  assertInput(
    inputs.includes(field),
    `No encoder reads the watched column ${quote(field)}. Remove the encoders to have them chosen.`,
  );
  assertInput(
    !inputs.some((name) => name === labelColumn),
    `${quote(labelColumn ?? '')} is the label column, and so cannot be an input.`,
  );
  return encoders;
}

function withStreams(config: AnomalyConfig, streams: StreamSettings[]): AnomalyConfig {
  const [{ warmUp, counter, encoders }] = streams;
  if (!hasSeveralStreams(config)) return { ...config, warmUp, counter, encoders, streams: undefined };
  return {
    ...config,
    encoders: config.encoders && encoders,
    streams: streams.map((stream) => ({
      ...stream,
      warmUp: config.warmUp === undefined ? stream.warmUp : undefined,
      counter: config.counter === undefined ? stream.counter : undefined,
      encoders: config.encoders ? undefined : stream.encoders,
    })),
  };
}

function bitsSection(config: AnomalyConfig, streams: StreamSettings[], regions: RegionPlan[]): Section {
  const shown = streams
    .slice(0, MAX_DESCRIBED_STREAMS)
    .map((stream, at) => ({ stream: streamName(config, stream), fields: regions[at].fields }));
  const isCut = shown.length < streams.length;
  return bitShareSection(
    shown,
    isCut ? `These are the first ${shown.length} of ${streams.length} streams.` : '',
  );
}
