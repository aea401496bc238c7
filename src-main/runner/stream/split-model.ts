import { rmSync } from 'node:fs';
import { isRecord, valueAt } from '../../common/key-paths';
import { assertState } from '../../common/saved-state';
import { clamp, positionOf, sumOf } from '../../common/statistics';
import type { StreamRow } from '../../models/stream';
import { MAX_CHECKPOINTS } from '../../runs/checkpoints';
import type { Metrics } from '../../runs/run-record';
import type { Cell } from '../../runs/table-writer';
import type { RunContext } from '../kind';
import type { StreamConfig } from './gather-input';
import type { InputStore } from './input-store';
import { pooledTrace, seriesWarnings } from './split-reports';
import { idOf, rowsBySeries } from './series';
import type {
  ModelCheckpoint,
  SeriesReport,
  SplitTotals,
  StreamExperiment,
  StreamModel,
} from './stream-model';
import type { modelStretch } from './stretch';
import { type Stretch, PENDING_FOLDER, type StretchTask, endsTrace, stretchFile } from './stretch';

/** Saving and restoring a model between stretches costs as much as some hundreds of rows. */
const [SHORTEST_STRETCH, LONGEST_STRETCH] = [1000, 8000];
/** Interleaved series each have a stretch in memory. */
const HELD_ROWS = 1_000_000;

interface Series<Config> {
  id: string;
  config: Config;
  rows: Uint32Array;
  // How many of its rows have been modelled, and how many of those are in the results.
  modelled: number;
  written: number;
  isBusy: boolean;
  /** As of the modelled rows. */
  report?: SeriesReport;
  trace?: Cell[];
  /** The one that is being written. */
  stretch?: Stretch & { from: number; end: number };
}

/**
 * The models of a split table. Worker threads take the series a stretch at a time, so only one model per thread is
 * alive, and no result depends on the number of threads. `step` gives their results back in the table's order.
 */
export class SplitModel<Config extends StreamConfig> implements StreamModel {
  readonly columns: readonly string[];
  readonly traceColumns: readonly string[];
  /** The models' time for the rows that `step` has given. */
  millis = 0;
  private readonly series: Series<Config>[];
  private readonly positions: Map<string | undefined, number>;
  private readonly totals: SplitTotals;
  private readonly idAt: number;
  private readonly stretchRows: number;
  private readonly cells: Cell[];
  private readonly underWay = new Set<Promise<void>>();
  private readonly lookAhead: (index: number) => StreamRow;
  private strays = 0;
  private failure?: { error: unknown };
  private isClosed = false;

  /** `start` is a checkpoint of the run. Its series are rebuilt from their own checkpoints, or their first rows. */
  constructor(
    experiment: StreamExperiment<Config>,
    private readonly config: Config,
    input: InputStore,
    private readonly context: RunContext,
    start?: ModelCheckpoint,
  ) {
    const { splitBy = '' } = config;
    const series = experiment.series(config);
    const rows = rowsBySeries(
      input,
      splitBy,
      series.map(({ id }) => id),
    );
    this.totals = experiment.totals(config, start && (start.model ?? null));
    this.series = series.map((each, at) => {
      const written = positionOf(rows[at], start?.rows ?? 0);
      return { ...each, rows: rows[at], modelled: written, written, isBusy: false };
    });
    this.strays = (start?.rows ?? 0) - sumOf(this.series.map(({ written }) => written));
    this.positions = new Map(series.map(({ id }, at) => [id, at]));
    this.idAt = input.fields.indexOf(splitBy);
    this.lookAhead = input.reader();
    this.stretchRows = clamp(Math.ceil(HELD_ROWS / series.length), SHORTEST_STRETCH, LONGEST_STRETCH);
    ({ columns: this.columns, traceColumns: this.traceColumns } = this.totals);
    this.cells = this.columns.map(() => null);
    if (start) this.load(valueAt(start.model, ['series']));
  }

  /** The rows that are done, though some may still wait for their turn. */
  get modelledRows(): number {
    return this.series.reduce((sum, { modelled }) => sum + modelled, this.strays);
  }

  get reports(): (SeriesReport & { id: string })[] {
    return this.series.flatMap(({ id, report }) => (report ? { ...report, id } : []));
  }

  /** Waits until `step` can give these rows. `onWork` is called as stretches end. Throws what a model threw. */
  async prepare(from: number, to: number, onWork: () => void): Promise<void> {
    for (let row = from; row < to; row++) {
      const series = this.series[this.positions.get(idOf(this.lookAhead(row).values[this.idAt])) ?? -1];
      while (series && series.rows[series.modelled] <= row) await this.work().then(onWork);
    }
  }

  /** Waits until every series has its report. */
  async finish(): Promise<void> {
    while (this.series.some(({ rows, report }) => report?.rows !== rows.length)) await this.work();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all(this.underWay);
    rmSync(this.context.folder.file(PENDING_FOLDER), { recursive: true, force: true });
  }

  step(row: StreamRow): readonly Cell[] {
    const id = idOf(row.values[this.idAt]);
    const at = this.positions.get(id);
    if (at === undefined) {
      this.strays++;
      return this.totals.passOver(row, id);
    }
    const { cells } = this;
    const series = this.series[at];
    const { numbers, codes, texts, traces, millis, from, end } = (series.stretch ??= this.takeStretch(at));
    for (let cell = 0, place = (series.written - from) * cells.length; cell < cells.length; cell++, place++)
      cells[cell] = codes[place] === 0 ? numbers[place] : texts[codes[place]];
    this.millis += millis / (end - from);
    if (endsTrace(series.written, end)) series.trace = traces.shift();
    if (++series.written === end) series.stretch = undefined;
    this.totals.add(cells);
    return cells;
  }

  trace(): readonly Cell[] {
    return pooledTrace(this.traceColumns, this.series);
  }

  metrics(): Metrics {
    return this.totals.metrics(this.reports);
  }

  warnings(): string[] {
    return [...this.totals.warnings(), ...seriesWarnings(this.config, this.reports, this.strays)];
  }

  save(): object {
    const series = this.series.map(({ written, report, trace = null }) => ({
      report: report?.rows === written ? report : null,
      trace,
    }));
    return { ...this.totals.save(), series };
  }

  /** Format 1 saved the models instead, and a live run saves neither. */
  private load(saved: unknown): void {
    if (saved === undefined) return;
    assertState(Array.isArray(saved) && saved.length <= this.series.length && saved.every(isRecord), 'run');
    // Series may have been added since.
    this.series.slice(0, saved.length).forEach((series, at) => {
      const { report, trace } = saved[at] as Pick<Series<Config>, 'report' | 'trace'>;
      assertState(!trace || Array.isArray(trace), 'run');
      assertState(
        !report || (isRecord(report.metrics) && [report.warnings, report.closingLines].every(Array.isArray)),
        'run',
      );
      Object.assign(series, { report: report ?? undefined, trace });
    });
  }

  private takeStretch(at: number): NonNullable<Series<Config>['stretch']> {
    const { folder } = this.context;
    const from = this.series[at].written;
    const stretch = folder.readState(stretchFile(at, from)) as Stretch;
    rmSync(folder.file(stretchFile(at, from)));
    return { ...stretch, from, end: from + stretch.numbers.length / this.columns.length };
  }

  /** Waits for any stretch to end. */
  private async work(): Promise<void> {
    this.handOut();
    if (!this.failure) await Promise.race(this.underWay);
    if (this.failure) throw this.failure.error;
  }

  /** Keeps each thread busy, with the stretches whose results are needed first. */
  private handOut(): void {
    const { workers, folder } = this.context;
    const nextRow = ({ rows, modelled }: Series<Config>) => rows[modelled] ?? Infinity;
    while (this.underWay.size < workers.size && !this.failure && !this.isClosed) {
      const idle = this.series.filter(({ isBusy, rows, report }) => !isBusy && report?.rows !== rows.length);
      if (idle.length === 0) return;
      const series = idle.reduce((first, other) => (nextRow(other) < nextRow(first) ? other : first));
      const { config, rows, modelled: from } = series;
      const end = Math.min(rows.length, from + this.stretchRows);
      const task: StretchTask = {
        folder: folder.path,
        series: this.series.indexOf(series),
        config,
        rows: rows.slice(0, end),
        from,
        checkpoints: end < rows.length ? Math.ceil(MAX_CHECKPOINTS / this.series.length) : 0,
      };
      series.isBusy = true;
      const done: Promise<void> = workers
        .work(task)
        .then((result) => {
          const { report, problems } = result as Awaited<ReturnType<typeof modelStretch>>;
          Object.assign(series, { report, modelled: end, isBusy: false });
          for (const problem of problems) this.context.warn(problem);
        })
        .catch((error: unknown) => void (this.failure ??= { error }))
        .finally(() => {
          this.underWay.delete(done);
          this.handOut();
        });
      this.underWay.add(done);
    }
  }
}
