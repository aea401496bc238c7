import { z } from 'zod';
import { positionOf, sumOf } from '../../../common/statistics';
import { WARM_UP } from '../../../models/detector/scorer';
import { RESULTS_FILE } from '../../../runs/run-folder';
import { axisTypeOf, extentOf, type Range, type Span } from '../../../runs/summary/series';
import type { Summary, SummaryPlan } from '../../../runs/summary/table-summary';
import type { TableLine } from '../../../runs/table-line';
import { sumTallies, type Tally, tallyAlerts } from '../labels/nab-score';
import type { AnomalyConfig } from '../schema';
import { fieldColumns, LEADING_COLUMNS, isLabelled, streamsOf, watchedFields } from '../streams';

// The slider moves the threshold without reading the rows again. So alerts are counted, as the rows come, for each
// threshold that it can take. A "level" is a place among those thresholds, which ascend.

/** Raise it when the totals change their meaning. */
const TOTALS_VERSION = 2;
export const MOST_LISTED = 500;
/** How many of its stream's rows a click shows on each side of an alert. */
const FOCUS_ROWS = 150;

export const SENSITIVITY = { min: 0, max: 90, step: 1 };

/** A sensitivity of 70 is the threshold 0.3. */
export const thresholdAt = (sensitivity: number) => (100 - sensitivity) / 100;

function thresholdsOf({ threshold }: AnomalyConfig): Float64Array {
  const offered = Array.from({ length: SENSITIVITY.max + 1 }, (_, sensitivity) => thresholdAt(sensitivity));
  return Float64Array.from(new Set([...offered, threshold])).sort();
}

const count = z.int().min(0);
const byLevel = z.array(z.number());
const markSchema = z.object({
  offset: count,
  series: count,
  position: count,
  score: z.number(),
  time: z.number().or(z.nan()),
});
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
  strongest: z.array(markSchema),
  cutoff: z.number(),
  /** The first alert at the run's own threshold. */
  first: markSchema.optional(),
});

type Totals = z.infer<typeof totalsSchema>;
type Mark = z.infer<typeof markSchema>;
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
function windowTally({ window, warmUp }: SeriesTotals, level: number): Tally {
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

function addMark(totals: Totals, mark: Mark): void {
  if (totals.strongest.push(mark) < 2 * MOST_LISTED) return;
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
    const mark = { offset: line.offset, series: place, position, score, time: span.latestTime };
    if (score >= config.threshold) totals.first ??= mark;
    if (score > totals.cutoff) addMark(totals, mark);
  }

  const drawn = watchedFields(config).flatMap((field) => {
    const { value, rawScore, score } = columnsOf(config, field);
    return [value, rawScore, score];
  });
  return {
    file: RESULTS_FILE,
    ids,
    peaks: [...new Set([...drawn, 'anomaly_score', 'novelty', 'episode', ...(labelled ? ['window'] : [])])],
    totals: {
      key: [TOTALS_VERSION, config.threshold],
      schema: totalsSchema.refine(({ series }) => series.length === (ids?.length ?? 1)),
      start: () => ({
        ...{ alerts: zeros(), patterns: zeros(), falseAlarms: zeros(), penalty: zeros() },
        ...{ hits: zeros(), reward: zeros(), windows: 0, strongest: [], cutoff: -1 },
        series: (ids ?? ['']).map(() => ({ warmUp: 0 })),
      }),
      add,
    },
  };
}

export interface Alert {
  /** Empty in a table that is not split. */
  id: string;
  field: string;
  row: number;
  time: number;
  value: number;
  score: number;
  reason: string;
  window: number;
  /** NaN or empty where the results have none. */
  expected: number;
  detail: string;
  span: number;
  nearest: number;
  /** Among its series' rows. */
  position: number;
  /** Where it lies on its stream's x axis, and about where its cause began. */
  x: number;
  start: number;
  /** The stretch of its stream's x axis around it. */
  surroundings: Range;
}

/** A run's results at one of the thresholds that the slider offers, or at its own. */
export class Results {
  readonly alertCount: number;
  /** Of the alerts, those for an unexpected pattern. */
  readonly patternCount: number;
  readonly warmUpRows: number;
  readonly watchedRows: number;
  /** The strongest alerts, in the order of the rows. */
  readonly listed: Alert[];
  private readonly level: number;

  constructor(
    private readonly summary: Summary<Totals>,
    private readonly config: AnomalyConfig,
    readonly threshold: number,
  ) {
    const { totals, spans } = summary;
    this.level = positionOf(thresholdsOf(config), threshold);
    this.alertCount = this.reaching(totals.alerts);
    this.patternCount = this.reaching(totals.patterns);
    this.warmUpRows = sumOf(totals.series.map(({ warmUp }) => warmUp));
    this.watchedRows = sumOf(spans.map(({ length }) => length)) - this.warmUpRows;
    this.listed = this.alertsOf(this.strongestAt(threshold, MOST_LISTED));
  }

  /** At the run's own threshold. */
  ownAlert(which: 'first' | 'strongest'): Alert | undefined {
    const { first } = this.summary.totals;
    return this.alertsOf(
      which === 'first' && first ? [first] : this.strongestAt(this.config.threshold, 1),
    )[0];
  }

  /** Alerts on rows that have no label are left out. */
  tally(): Tally {
    const { windows, hits, reward, falseAlarms, penalty, series } = this.summary.totals;
    const { level } = this;
    const mistakes = { falseAlarms: this.reaching(falseAlarms), penalty: this.reaching(penalty) };
    const earlier = { windows, hits: hits[level], reward: reward[level], ...mistakes };
    return sumTallies([earlier, ...series.map((each) => windowTally(each, level))]);
  }

  private reaching(counts: number[]): number {
    return sumOf(counts.slice(this.level));
  }

  private strongestAt(threshold: number, most: number): Mark[] {
    const marks = this.summary.totals.strongest.filter(({ score }) => score >= threshold);
    return strongest(marks, most, ({ score }) => score);
  }

  private alertsOf(marks: readonly Mark[]): Alert[] {
    const columns = {
      numbers: ['row', 'value', 'window', 'expected', 'span', 'nearest'],
      times: ['timestamp'],
      texts: ['id', 'field', 'reason', 'detail'],
    };
    const lines = this.summary.linesAt(
      marks.map(({ offset }) => offset),
      columns,
    );
    const [rows, values, windows, expected, spans, nearest, times] = [
      ...columns.numbers,
      ...columns.times,
    ].map(lines.numbers);
    const [ids, fields, reasons, details] = columns.texts.map(lines.texts);
    return marks.map(({ score, series, time, position }, at) => ({
      ...{ id: ids[at], field: fields[at] || watchedFields(this.config)[0], row: rows[at], time: times[at] },
      ...{ value: values[at], score, reason: reasons[at], window: windows[at] },
      ...{ expected: expected[at], detail: details[at], span: spans[at], nearest: nearest[at], position },
      ...placeOf(this.summary.spans[series], rows[at], time, spans[at] || 1),
    }));
  }
}

function placeOf(
  span: Span,
  row: number,
  time: number,
  rows: number,
): Pick<Alert, 'x' | 'start' | 'surroundings'> {
  const [first, last] = extentOf(span);
  const x = axisTypeOf(span) === 'row' ? row : Number.isNaN(time) ? first : time;
  const step = (last - first) / Math.max(1, span.length - 1);
  const reach = Math.round(Math.max(FOCUS_ROWS, rows) * step);
  return {
    x,
    start: x - (rows - 1) * step,
    surroundings: [Math.max(first, x - reach), Math.min(last, x + reach)],
  };
}
