import { positionOf, sumOf } from '../../../common/statistics';
import { DAY } from '../../../common/time';
import { axisTypeOf, extentOf, type Range, type Span } from '../../../runs/summary/series';
import type { Summary } from '../../../runs/summary/table-summary';
import { sumTallies, type Tally } from '../labels/nab-score';
import type { AnomalyConfig } from '../schema';
import { watchedFields } from '../streams';
import { type ScoredRow, MOST_LISTED, strongest, thresholdsOf, type Totals, windowTally } from './totals';

/** How many of its stream's rows a click shows on each side of an alert. */
const FOCUS_ROWS = 150;

export interface Alert {
  /** Empty in a table that is not split. */
  id: string;
  field: string;
  row: number;
  time: number;
  value: number;
  /** The same as it is written, which is all that a category has. */
  text: string;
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
  /** Its stream's rows are about a day or more apart. */
  isDaily: boolean;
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

  /** At another of the thresholds that the slider offers. */
  alertCountAt(threshold: number): number {
    return sumOf(this.summary.totals.alerts.slice(positionOf(thresholdsOf(this.config), threshold)));
  }

  /** At the run's own threshold. */
  firstAlert(): Alert | undefined {
    const { first } = this.summary.totals;
    return first && this.alertsOf([first])[0];
  }

  /** Of all streams: by the clock, or without one by the rows that have come since. Of equals, the strongest. */
  latestAlert(threshold = this.threshold): (Alert & { rowsSince: number; timeSince: number }) | undefined {
    const { totals, spans } = this.summary;
    const rowsSince = ({ series, position }: ScoredRow) => spans[series].length - 1 - position;
    const [row] = [totals, ...totals.streams]
      .flatMap(({ latest }) => latest.findLast(({ score }) => score >= threshold) ?? [])
      .sort((a, b) => b.time - a.time || rowsSince(a) - rowsSince(b) || b.score - a.score);
    if (!row) return undefined;
    const span = spans[row.series];
    const timeSince = axisTypeOf(span) === 'time' ? span.latestTime - row.time : NaN;
    return { ...this.alertsOf([row])[0], rowsSince: rowsSince(row), timeSince };
  }

  /** One of several streams, by its place in `streamsOf`. `positions` are those of its strongest alerts. */
  ofStream(place: number) {
    const { totals, spans, thumbnails } = this.summary;
    const fields = watchedFields(this.config).length;
    const series = Math.floor(place / fields);
    const { alerts, strongest: rows, latest } = totals.streams[place];
    const last = latest.findLast(({ score }) => score >= this.threshold);
    return {
      alertCount: this.reaching(alerts),
      rowsSince: last ? spans[series].length - 1 - last.position : null,
      topScore: rows[0]?.score ?? 0,
      positions: rows.filter(({ score }) => score >= this.threshold).map(({ position }) => position),
      ...{ thumbnail: thumbnails[series], column: place % fields, length: spans[series].length },
    };
  }

  /** The strongest alerts of such a stream, in the order of the rows. */
  listedOf(place: number): Alert[] {
    const rows = this.summary.totals.streams[place].strongest.filter(({ score }) => score >= this.threshold);
    return this.alertsOf(rows.sort((a, b) => a.position - b.position));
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

  private strongestAt(threshold: number, most: number): ScoredRow[] {
    const marks = this.summary.totals.strongest.filter(({ score }) => score >= threshold);
    return strongest(marks, most, ({ score }) => score);
  }

  private alertsOf(marks: readonly ScoredRow[]): Alert[] {
    const columns = {
      numbers: ['row', 'value', 'window', 'expected', 'span', 'nearest'],
      times: ['timestamp'],
      texts: ['id', 'field', 'reason', 'detail', 'value'],
    };
    const lines = this.summary.linesAt(
      marks.map(({ offset }) => offset),
      columns,
    );
    const [rows, values, windows, expected, spans, nearest, times] = [
      ...columns.numbers,
      ...columns.times,
    ].map(lines.numbers);
    const [ids, fields, reasons, details, texts] = columns.texts.map(lines.texts);
    return marks.map(({ score, series, time, position }, at) => ({
      ...{ id: ids[at], field: fields[at] || watchedFields(this.config)[0], row: rows[at], time: times[at] },
      ...{ value: values[at], text: texts[at], score, reason: reasons[at], window: windows[at] },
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
): Pick<Alert, 'x' | 'start' | 'surroundings' | 'isDaily'> {
  const [first, last] = extentOf(span);
  const x = axisTypeOf(span) === 'row' ? row : Number.isNaN(time) ? first : time;
  const step = (last - first) / Math.max(1, span.length - 1);
  const reach = Math.round(Math.max(FOCUS_ROWS, rows) * step);
  return {
    x,
    isDaily: axisTypeOf(span) === 'time' && step >= DAY,
    start: x - (rows - 1) * step,
    surroundings: [Math.max(first, x - reach), Math.min(last, x + reach)],
  };
}
