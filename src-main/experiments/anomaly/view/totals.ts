import { z } from 'zod';
import { positionOf } from '../../../common/statistics';
import { WARM_UP } from '../../../models/detector/scorer';
import { RESULTS_FILE } from '../../../runs/run-folder';
import type { Span } from '../../../runs/summary/series';
import type { SummaryPlan } from '../../../runs/summary/table-summary';
import type { TableLine } from '../../../runs/table-line';
import { type Tally, tallyAlerts } from '../labels/nab-score';
import type { AnomalyConfig } from '../schema';
import { SENSITIVITY, thresholdAt } from '../sensitivity';
import {
  fieldColumns,
  hasSeveralStreams,
  LEADING_COLUMNS,
  isLabelled,
  streamsOf,
  watchedFields,
} from '../streams';

// The slider moves the threshold without reading the rows again. So alerts are counted, as the rows come, for each
// threshold that it can take. A "level" is a place among those thresholds, which ascend.

/** Raise it when the totals change their meaning. */
const TOTALS_VERSION = 4;
export const MOST_LISTED = 500;
/** The streams of a run share so many places for their own strongest rows. */
const STREAM_PLACES = 5000;

export function thresholdsOf({ threshold }: AnomalyConfig): Float64Array {
  const offered = Array.from({ length: SENSITIVITY.max + 1 }, (_, sensitivity) => thresholdAt(sensitivity));
  return Float64Array.from(new Set([...offered, threshold])).sort();
}

const count = z.int().min(0);
const byLevel = z.array(z.number());
const scoredRowSchema = z.object({
  offset: count,
  series: count,
  position: count,
  score: z.number(),
  time: z.number().or(z.nan()),
});
const scoredRows = z.array(scoredRowSchema);
const windowSchema = z.object({
  number: z.number(),
  first: count,
  last: count,
  /** For each level, the position of the first alert inside. */
  firstAlerts: z.array(count),
});

const totalsSchema = z.object({
  /** Rows are counted at the highest level that they reach. */
  alerts: byLevel,
  patterns: byLevel,
  falseAlarms: byLevel,
  penalty: byLevel,
  /** Of the windows before each series' latest, at every level. */
  hits: byLevel,
  reward: byLevel,
  windows: count,
  series: z.array(z.object({ warmUp: count, window: windowSchema.optional() })),
  /** The rows that score highest, in their order, and the score that it takes to join them. */
  strongest: scoredRows,
  cutoff: z.number(),
  /** Where there is one stream: the rows whose level no later row reaches. The latest alert at any level is one. */
  latest: scoredRows,
  /** Where there are several, for each stream: the rows that it leads, its strongest (strongest first) and its latest. */
  streams: z.array(z.object({ alerts: byLevel, strongest: scoredRows, latest: scoredRows })),
  /** The first alert at the run's own threshold. */
  first: scoredRowSchema.optional(),
});

export type Totals = z.infer<typeof totalsSchema>;
export type ScoredRow = z.infer<typeof scoredRowSchema>;
type SeriesTotals = Totals['series'][number];

/** Of too many, those with the highest scores, in their order. */
export function strongest<Item>(
  items: readonly Item[],
  most: number,
  scoreOf: (item: Item) => number,
): Item[] {
  const cutoff = Float64Array.from(items, scoreOf).sort().at(-most) ?? -Infinity;
  let ties = most - items.filter((item) => scoreOf(item) > cutoff).length;
  return items.filter((item) => scoreOf(item) > cutoff || (scoreOf(item) === cutoff && ties-- > 0));
}

/** What a series' latest window earns at a level. */
export function windowTally({ window, warmUp }: SeriesTotals, level: number): Tally {
  const alerts = window?.firstAlerts.slice(level, level + 1) ?? [];
  return tallyAlerts(alerts, { windows: window ? [window] : [], probation: warmUp });
}

/** `level` is the highest that the row reaches, or -1. */
function addLabel(
  totals: Totals,
  series: SeriesTotals,
  number: number,
  position: number,
  level: number,
): void {
  let { window } = series;
  if (number === 0 && level >= 0) {
    totals.falseAlarms[level]++;
    totals.penalty[level] += tallyAlerts([position], {
      windows: window ? [window] : [],
      probation: 0,
    }).penalty;
  }
  if (!(number > 0)) return;
  if (window?.number !== number || window.last !== position - 1) {
    totals.windows += windowTally(series, 0).windows;
    window?.firstAlerts.forEach((_, reached) => {
      totals.hits[reached]++;
      totals.reward[reached] += windowTally(series, reached).reward;
    });
    window = series.window = { number, first: position, last: position, firstAlerts: [] };
  }
  window.last = position;
  while (window.firstAlerts.length <= level) window.firstAlerts.push(position);
}

function addStrongest(totals: Totals, row: ScoredRow): void {
  if (totals.strongest.push(row) < 2 * MOST_LISTED) return;
  totals.strongest = strongest(totals.strongest, MOST_LISTED, ({ score }) => score);
  totals.cutoff = Math.min(...totals.strongest.map(({ score }) => score));
}

/** The columns that hold one field's results. */
export const columnsOf = (config: AnomalyConfig, field: string) =>
  watchedFields(config).length > 1 ? fieldColumns(field) : LEADING_COLUMNS;

function idsOf(config: AnomalyConfig): string[] | undefined {
  return config.splitBy === undefined ? undefined : [...new Set(streamsOf(config).map(({ id = '' }) => id))];
}

export function resultsSummary(config: AnomalyConfig): SummaryPlan<Totals> {
  const thresholds = thresholdsOf(config);
  const [ids, labelled] = [idsOf(config), isLabelled(config)];
  const fields = watchedFields(config);
  const streamCount = hasSeveralStreams(config) ? (ids?.length ?? 1) * fields.length : 0;
  const mostOfStream = Math.min(MOST_LISTED, Math.ceil(STREAM_PLACES / streamCount));
  const zeros = () => Array.from(thresholds, () => 0);

  function add(totals: Totals, line: TableLine, place: number, span: Span): void {
    const series = totals.series[place];
    const position = span.length - 1;
    if (series.warmUp === position && line.text('reason') === WARM_UP) series.warmUp++;
    const score = line.number('anomaly_score');
    const above = score >= thresholds[0] ? positionOf(thresholds, score) : -1;
    const level = above < 0 || thresholds[above] === score ? above : above - 1;
    if (labelled)
      addLabel(totals, series, line.number('window'), position, position < series.warmUp ? -1 : level);
    if (level < 0) return;
    totals.alerts[level]++;
    if (line.text('reason') === 'pattern') totals.patterns[level]++;
    const row = { offset: line.offset, series: place, position, score, time: span.latestTime };
    if (score >= config.threshold) totals.first ??= row;
    if (score > totals.cutoff) addStrongest(totals, row);
    const stream = totals.streams.at(place * fields.length + Math.max(0, fields.indexOf(line.text('field'))));
    const { latest } = stream ?? totals;
    latest.length = 1 + latest.findLastIndex((each) => each.score >= thresholds[level + 1]);
    latest.push(row);
    if (!stream) return;
    stream.alerts[level]++;
    stream.strongest.splice(stream.strongest.findLastIndex((each) => each.score >= score) + 1, 0, row);
    if (stream.strongest.length > mostOfStream) stream.strongest.pop();
  }

  const drawn = fields.flatMap((field) => {
    const { value, rawScore, score } = columnsOf(config, field);
    return [value, rawScore, score];
  });
  return {
    file: RESULTS_FILE,
    ids,
    peaks: [...new Set([...drawn, 'anomaly_score', 'novelty', 'episode', ...(labelled ? ['window'] : [])])],
    thumbnails: streamCount > 0 ? fields.map((field) => columnsOf(config, field).value) : undefined,
    totals: {
      key: [TOTALS_VERSION, config.threshold],
      schema: totalsSchema.refine(
        ({ series, streams }) => series.length === (ids?.length ?? 1) && streams.length === streamCount,
      ),
      start: () => ({
        ...{ alerts: zeros(), patterns: zeros(), falseAlarms: zeros(), penalty: zeros() },
        ...{ hits: zeros(), reward: zeros(), windows: 0, strongest: [], cutoff: -1, latest: [] },
        series: (ids ?? ['']).map(() => ({ warmUp: 0 })),
        streams: Array.from({ length: streamCount }, () => ({ alerts: zeros(), strongest: [], latest: [] })),
      }),
      add,
    },
  };
}
