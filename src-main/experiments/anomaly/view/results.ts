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
/** An alert is recent within this last share of its stream's rows, or within its last day. */
const RECENT_SHARE = 0.1;
/** A stream has stopped early if the table goes on for more than so many of its steps. */
const STOPPED_STEPS = 20;

const meanStep = (span: Span) => (extentOf(span)[1] - extentOf(span)[0]) / Math.max(1, span.length - 1);

/** Its rows are about a day or more apart. */
export const isDaily = (span: Span) => axisTypeOf(span) === 'time' && meanStep(span) >= DAY;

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
  private ranked?: Stream[];
  private readonly isAlert = ({ score }: ScoredRow) => score >= this.threshold;

  /** `isWhole`: no further rows are waiting to be read, so a stream that lags behind has stopped. */
  constructor(
    private readonly summary: Summary<Totals>,
    private readonly config: AnomalyConfig,
    readonly threshold: number,
    private readonly isWhole = true,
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

  /** The highest score of all, or 0. */
  topScore(): number {
    return Math.max(0, ...this.summary.totals.strongest.map(({ score }) => score));
  }

  /** At the run's own threshold. */
  firstAlert(): Alert | undefined {
    const { first } = this.summary.totals;
    return first && this.alertsOf([first])[0];
  }

  /** The alert to look at first: the latest of a lone stream, or that by which a stream leads the `ranking`, if any. */
  leadingAlert(): (Alert & { rowsSince: number; timeSince: number; isRecent: boolean }) | undefined {
    const { totals, spans } = this.summary;
    const leader = this.ranking().at(0);
    const row = leader ? (leader.recent ?? leader.last) : totals.latest.findLast(this.isAlert);
    if (!row || leader?.endedAt !== undefined) return undefined;
    const span = spans[row.series];
    return {
      ...this.alertsOf([row])[0],
      rowsSince: span.length - 1 - row.position,
      timeSince: axisTypeOf(span) === 'time' ? span.latestTime - row.time : NaN,
      isRecent: leader?.recent !== undefined,
    };
  }

  /** Several streams, the most pressing first: by their strongest recent alert, then their stopping, then their latest. */
  ranking(): readonly Stream[] {
    if (this.ranked) return this.ranked;
    const streams = this.summary.totals.streams.map((_, place) => this.ofStream(place));
    const rowsSince = ({ last, length }: Stream) => length - (last?.position ?? 0);
    return (this.ranked = streams.sort(
      (a, b) =>
        (b.recent?.score ?? 0) - (a.recent?.score ?? 0) ||
        (b.endedAt ?? -Infinity) - (a.endedAt ?? -Infinity) ||
        Number(!a.last) - Number(!b.last) ||
        (a.last && b.last && (b.last.time - a.last.time || rowsSince(a) - rowsSince(b))) ||
        b.topScore - a.topScore,
    ));
  }

  /** One of several streams, by its place in `streamsOf`. `positions` are those of its strongest alerts. */
  ofStream(place: number) {
    const { totals, spans, thumbnails, all } = this.summary;
    const fields = watchedFields(this.config).length;
    const series = Math.floor(place / fields);
    const span = spans[series];
    const { alerts, strongest: rows, latest } = totals.streams[place];
    const hasClock = axisTypeOf(span) === 'time';
    const hasEnded =
      this.isWhole && hasClock && all.span.latestTime - span.latestTime > STOPPED_STEPS * meanStep(span);
    const isRecent = ({ position, time }: ScoredRow) =>
      !hasEnded &&
      (position >= (1 - RECENT_SHARE) * span.length || (hasClock && span.latestTime - time < DAY));
    return {
      place,
      alertCount: this.reaching(alerts),
      last: latest.findLast(this.isAlert),
      // `latest` descends in score, so this is the strongest of them.
      recent: latest.find((row) => this.isAlert(row) && isRecent(row)),
      endedAt: hasEnded ? span.latestTime : undefined,
      topScore: rows[0]?.score ?? 0,
      positions: rows.filter(this.isAlert).map(({ position }) => position),
      ...{
        thumbnail: thumbnails[series],
        column: place % fields,
        length: span.length,
        isDaily: isDaily(span),
      },
    };
  }

  /** The strongest alerts of such a stream, in the order of the rows. */
  listedOf(place: number): Alert[] {
    const rows = this.summary.totals.streams[place].strongest.filter(this.isAlert);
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
  const step = meanStep(span);
  const reach = Math.round(Math.max(FOCUS_ROWS, rows) * step);
  return {
    x,
    isDaily: isDaily(span),
    start: x - (rows - 1) * step,
    surroundings: [Math.max(first, x - reach), Math.min(last, x + reach)],
  };
}

type Stream = ReturnType<Results['ofStream']>;
