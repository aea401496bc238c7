import { setImmediate } from 'node:timers/promises';
import { quote } from '../../common/format';
import { sumOf } from '../../common/statistics';
import type { StreamRow } from '../../models/stream';
import { MAX_CHECKPOINTS } from '../../runs/checkpoints';
import type { Metrics } from '../../runs/run-record';
import type { Cell } from '../../runs/table-writer';
import type { RunContext } from '../kind';
import type { StreamConfig } from '../stream/gather-input';
import type { InputStore } from '../stream/input-store';
import { LIVE_WARM_UP, NewSeries } from '../stream/new-series';
import type { ResultsWriter } from '../stream/results-writer';
import { idOf, rowsBySeries, seriesCheckpoints } from '../stream/series';
import { type NamedReport, pooledTrace, seriesWarnings } from '../stream/split-reports';
import {
  assertCheckpoint,
  type ModelCheckpoint,
  type SplitTotals,
  type StreamExperiment,
  type StreamModel,
  TRACE_EVERY_ROWS,
} from '../stream/stream-model';

const ROWS_PER_TURN = 200;

interface Series {
  id: string;
  model: StreamModel;
  /** How many of its rows the model has taken, and how many its checkpoint has. */
  rows: number;
  saved: number;
  trace?: readonly Cell[];
}

/**
 * The models of a split live run, all alive in this thread. The rows of an id that is still gathering its warm-up
 * are passed over, so that it holds no other back. Once it has a model, their lines in the results are replaced.
 */
export class LiveSeries implements StreamModel {
  readonly columns: readonly string[];
  readonly traceColumns: readonly string[];
  private readonly series: Series[] = [];
  private readonly byId = new Map<string | undefined, Series>();
  private readonly fresh: NewSeries<StreamConfig>;
  private readonly idAt: number;
  private readonly warmUp: number;
  private totals: SplitTotals;
  private savedConfig: StreamConfig;
  /** By row, the lines that have yet to be put in the results. */
  private readonly lateLines = new Map<number, string>();
  private rows: number;

  /** `listed` are settings that the user gave for series that have not come yet. Call `catchUp` next. */
  constructor(
    private readonly experiment: StreamExperiment<StreamConfig>,
    private config: StreamConfig,
    private readonly input: InputStore,
    private readonly context: RunContext,
    private readonly listed: StreamConfig['streams'],
    start?: ModelCheckpoint,
  ) {
    this.savedConfig = config;
    this.totals = experiment.totals(config, start && (start.model ?? null));
    ({ columns: this.columns, traceColumns: this.traceColumns } = this.totals);
    this.idAt = input.fields.indexOf(config.splitBy ?? '');
    this.warmUp = config.warmUp ?? LIVE_WARM_UP;
    this.fresh = new NewSeries(experiment, config, input, context, this.warmUp);
    this.rows = start?.rows ?? 0;
  }

  /** `config.yaml` and the results lack a series, so no checkpoint may be saved. */
  get isAhead(): boolean {
    return this.config !== this.savedConfig;
  }

  get warmingUp(): number {
    return this.fresh.waiting.size;
  }

  get models(): ReadonlyMap<string | undefined, { model: StreamModel }> {
    return this.byId;
  }

  isWarmingUp({ values }: StreamRow): boolean {
    return this.fresh.waiting.has(idOf(values[this.idAt]) ?? '');
  }

  /** Brings each series to the run's checkpoint, from its own or from its first row. */
  async catchUp(): Promise<void> {
    const { experiment, config, input, context } = this;
    const all = experiment.series(config);
    const ownRows = rowsBySeries(
      input,
      config.splitBy ?? '',
      all.map(({ id }) => id),
    );
    for (const [at, { id, config: own }] of all.entries()) {
      const rows = ownRows[at].filter((row) => row < this.rows);
      const start = seriesCheckpoints(context.folder, at).latest(
        (state, position) => {
          assertCheckpoint(state, position);
          return { position, model: experiment.restore(own, state.model, input.fields) };
        },
        (problem) => context.warn(problem),
        rows.length,
      );
      const series = this.add(id, start?.model ?? experiment.create(own, input.fields), start?.position ?? 0);
      const rowAt = input.reader(rows);
      for (; series.rows < rows.length; series.rows++) {
        series.model.step(rowAt(series.rows));
        if (series.rows % ROWS_PER_TURN > 0) continue;
        await setImmediate();
        context.throwIfStopped();
      }
    }
    const rowAt = input.reader();
    for (let row = 0; row < this.rows; row++) {
      const { values } = rowAt(row);
      this.fresh.add(idOf(values[this.idAt]), row, values);
    }
  }

  /** Call it before `step`. Gives the row's id if the row completes its warm-up. */
  meet({ index, values }: StreamRow): string | undefined {
    const id = idOf(values[this.idAt]);
    return this.fresh.add(id, index, values)?.lacking === 0 ? id : undefined;
  }

  /** Gives an id its model, which takes the rows that were passed over. */
  async settle(id: string, writer: ResultsWriter): Promise<void> {
    const { experiment, input, warmUp } = this;
    const passed = Uint32Array.from(this.fresh.waiting.get(id)?.rows ?? []).filter((row) => row < this.rows);
    const streams = await this.fresh.settle(id, { ...this.config, warmUp, streams: this.listed });
    if (streams.length === 0) return;
    const [own] = experiment.series({ ...this.config, streams });
    this.config = { ...this.config, streams: [...(this.config.streams ?? []), ...streams] };
    this.totals = experiment.totals(this.config, this.totals.save());
    const series = this.add(id, experiment.create(own.config, input.fields), 0);
    const rowAt = input.reader(passed);
    while (series.rows < passed.length) {
      const row = rowAt(series.rows);
      this.lateLines.set(row.index, writer.lineOf(row, this.stepSeries(series, row)));
    }
    this.context.log(`The series ${quote(id)} has its own model from now on.`);
  }

  /** At the end of the source, a series is settled from the rows that it has, as in a file. */
  async settleAll(writer: ResultsWriter): Promise<void> {
    for (const id of [...this.fresh.waiting.keys()]) await this.settle(id, writer);
  }

  /** In this order, a kill at any point leaves only checkpoints that fit the config and the results. */
  writeLateSeries(writer: ResultsWriter): void {
    const { lateLines, context } = this;
    if (!this.isAhead) return;
    context.checkpoints.dropAfter([...lateLines.keys()].reduce((a, b) => Math.min(a, b), Infinity));
    context.saveConfig((this.savedConfig = this.config));
    if (lateLines.size > 0) writer.replace(lateLines);
    lateLines.clear();
  }

  step(row: StreamRow): readonly Cell[] {
    this.rows++;
    const id = idOf(row.values[this.idAt]);
    const series = this.byId.get(id);
    return series ? this.stepSeries(series, row) : this.totals.passOver(row, id);
  }

  trace(): readonly Cell[] {
    return pooledTrace(this.traceColumns, this.series);
  }

  /** Closing lines take time, so they are made only when asked for. */
  reports(withClosingLines = false): NamedReport[] {
    return this.series.map(({ id, model, rows }) => ({
      ...{ id, rows, metrics: model.metrics(), warnings: model.warnings() },
      closingLines: (withClosingLines && model.closingLines?.()) || [],
    }));
  }

  metrics(): Metrics {
    return this.totals.metrics(this.reports());
  }

  warnings(): string[] {
    const strays = this.rows - sumOf(this.series.map(({ rows }) => rows));
    return [...this.totals.warnings(), ...seriesWarnings(this.config, this.reports(), strays)];
  }

  /** With each of the run's checkpoints, one series saves its own. Saving all would hold the alerts up. */
  save(): object {
    const { series } = this;
    const unsaved = ({ rows, saved }: Series) => rows - saved;
    const next = series.reduce((most, other) => (unsaved(other) > unsaved(most) ? other : most));
    const { rows, model } = next;
    const kept = Math.max(2, Math.ceil(MAX_CHECKPOINTS / series.length));
    seriesCheckpoints(this.context.folder, series.indexOf(next)).save(
      rows,
      { rows, model: model.save() },
      kept,
    );
    next.saved = rows;
    return this.totals.save();
  }

  private add(id: string, model: StreamModel, rows: number): Series {
    const series = { id, model, rows, saved: rows };
    this.series.push(series);
    this.byId.set(id, series);
    return series;
  }

  private stepSeries(series: Series, row: StreamRow): readonly Cell[] {
    const cells = series.model.step(row);
    if (++series.rows % TRACE_EVERY_ROWS === 0) series.trace = [...series.model.trace()];
    this.totals.add(cells);
    return cells;
  }
}
