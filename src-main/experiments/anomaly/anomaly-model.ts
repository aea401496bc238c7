import { z } from 'zod';
import { formatCount, quote } from '../../common/format';
import type { StreamRow } from '../../models/stream-row';
import { traceCells, traceColumns } from '../../runner/stream/model-trace';
import type { StreamModel } from '../../runner/stream/stream-model';
import type { Metrics } from '../../runs/run-record';
import type { Cell } from '../../runs/table-writer';
import { AnomalyStream } from './anomaly-stream';
import { labelMetrics } from './labels/label-metrics';
import { sumTallies } from './labels/nab-score';
import { Scorecard } from './labels/scorecard';
import { resultColumns, WARM_UP } from './result-columns';
import { count, assertSound, parseState, part } from './saved-state';
import type { AnomalyConfig } from './schema';
import { idOf, inputColumns, isLabelled, streamsOf } from './streams';

const totalsSchema = z.object({
  alerts: count,
  values: count,
  missing: count,
  /** Rows that belong to no stream. */
  strays: count,
  rawSum: z.number(),
});

const stateSchema = z.object({ streams: z.array(part), scorecards: z.array(part), totals: totalsSchema });

/** The streams that share their rows: one for each field. */
interface Series {
  streams: AnomalyStream[];
  scorecard: Scorecard;
}

/** Hands each row to the streams of its id, and reports the one that scored highest. */
export class AnomalyModel implements StreamModel {
  readonly columns: readonly string[];
  readonly traceColumns: readonly string[];
  readonly streams: readonly AnomalyStream[];
  private readonly seriesById = new Map<string | undefined, Series>();
  /** Places among a row's values; -1 when there is no such value. */
  private readonly idAt: number;
  private readonly windowAt: number;
  private readonly cells: Cell[];
  private readonly totals: z.infer<typeof totalsSchema>;

  /** `state` is what `save` gave. */
  constructor(
    private readonly config: AnomalyConfig,
    state?: unknown,
  ) {
    const fields = inputColumns(config);
    const settings = streamsOf(config);
    const ids = [...new Set(settings.map((stream) => stream.id))];
    const saved = state === undefined ? undefined : parseState(stateSchema, state);
    assertSound(
      !saved || (saved.streams.length === settings.length && saved.scorecards.length === ids.length),
    );

    this.streams = settings.map(
      (stream, at) => new AnomalyStream(config, stream, fields, saved?.streams[at]),
    );
    ids.forEach((id, at) => {
      const streams = this.streams.filter((stream) => stream.settings.id === id);
      this.seriesById.set(id, { streams, scorecard: new Scorecard(saved?.scorecards[at]) });
    });
    this.totals = saved?.totals ?? { alerts: 0, values: 0, missing: 0, strays: 0, rawSum: 0 };
    this.idAt = config.splitBy === undefined ? -1 : fields.indexOf(config.splitBy);
    this.windowAt = isLabelled(config) ? fields.length : -1;
    this.columns = resultColumns(config);
    this.traceColumns = traceColumns(config);
    this.cells = this.columns.map(() => null);
  }

  /** The streams whose networks take a step on this row. */
  streamsFedBy(row: StreamRow): AnomalyStream[] {
    return this.seriesById.get(this.idIn(row))?.streams.filter((stream) => stream.hasValueIn(row)) ?? [];
  }

  step(row: StreamRow): readonly Cell[] {
    const { cells } = this;
    const id = this.idIn(row);
    const series = this.seriesById.get(id);
    if (!series) return this.passOver(id);
    const leader = this.stepStreams(series.streams, row);
    const isAlert = leader.score >= this.config.threshold;
    if (isAlert) this.totals.alerts++;

    // In the order of `resultColumns`.
    let at = 0;
    cells[at++] = leader.value;
    cells[at++] = leader.rawScore;
    cells[at++] = leader.score;
    cells[at++] = isAlert ? 1 : 0;
    cells[at++] = leader.reason;
    if (id !== undefined) cells[at++] = id;
    if (this.windowAt >= 0) {
      const window = row.values[this.windowAt] as number;
      series.scorecard.add(window, isAlert, leader.reason === WARM_UP);
      cells[at++] = Math.sign(window);
      cells[at++] = window;
    }
    if (series.streams.length === 1) return cells;
    cells[at++] = leader.settings.field;
    for (const stream of series.streams) {
      cells[at++] = stream.value;
      cells[at++] = stream.rawScore;
      cells[at++] = stream.score;
      cells[at++] = stream.reason;
    }
    return cells;
  }

  trace(): readonly Cell[] {
    const activities = this.streams.map((stream) => stream.activity);
    return traceCells(this.config, activities);
  }

  metrics(): Metrics {
    const { alerts, values, missing, rawSum } = this.totals;
    const tallies = [...this.seriesById.values()].map((series) => series.scorecard.tally());
    return {
      ...(this.windowAt >= 0 && labelMetrics(sumTallies(tallies))),
      alerts,
      meanRawScore: values > 0 ? rawSum / values : null,
      missingValues: missing,
    };
  }

  warnings(): string[] {
    const { missing, strays } = this.totals;
    const { splitBy = '', ids } = this.config;
    const warnings = this.streams.flatMap((stream) => stream.network.warnings());
    if (missing > 0)
      warnings.push(`Left out ${formatCount(missing, 'missing value')}, neither learned nor scored.`);
    if (strays > 0 && !ids) {
      warnings.push(
        `Left out ${formatCount(strays, 'row')} whose ${quote(splitBy)} is empty, or new since the run began.`,
      );
    }
    const unready = this.streams.filter((stream) => stream.isWarmingUp).map((stream) => quote(stream.name));
    if (unready.length > 0) {
      const others = unready.length > 1 ? ` and ${formatCount(unready.length - 1, 'other stream')}` : '';
      warnings.push(
        `The data ended during the warm-up of ${unready[0]}${others}, so no alert was possible there.`,
      );
    }
    return warnings;
  }

  save() {
    return {
      streams: this.streams.map((stream) => stream.save()),
      scorecards: [...this.seriesById.values()].map((series) => series.scorecard.save()),
      totals: { ...this.totals },
    };
  }

  private idIn(row: StreamRow): string | undefined {
    return this.idAt < 0 ? undefined : idOf(row.values[this.idAt]);
  }

  /** Returns the stream that speaks for the row. */
  private stepStreams(streams: readonly AnomalyStream[], row: StreamRow): AnomalyStream {
    const { totals } = this;
    let leader = streams[0];
    for (const stream of streams) {
      stream.step(row);
      if (Number.isNaN(stream.rawScore)) totals.missing++;
      else {
        totals.values++;
        totals.rawSum += stream.rawScore;
      }
      if (rank(stream) > rank(leader)) leader = stream;
    }
    return leader;
  }

  private passOver(id: string | undefined): readonly Cell[] {
    this.totals.strays++;
    this.cells.fill(null);
    this.cells[this.columns.indexOf('alert')] = 0;
    this.cells[this.columns.indexOf('id')] = id ?? null;
    return this.cells;
  }
}

/** A score comes before a missing value, and that before the warm-up. */
function rank({ score, reason }: AnomalyStream): number {
  return reason === WARM_UP ? -2 : score >= 0 ? score : -1;
}
