import { csvLine } from '../../data/text/csv-cell';
import type { StreamRow } from '../../models/stream';
import type { LiveStatus } from '../../runs/run-record';
import type { RunContext } from '../kind';
import { Announcer } from '../stream/announcer';
import type { StreamConfig } from '../stream/gather-input';
import type { InputStore } from '../stream/input-store';
import { watchedNames } from '../stream/new-series';
import { latestCheckpoint, ResultsWriter } from '../stream/results-writer';
import { idOf } from '../stream/series';
import { seriesTable } from '../stream/split-reports';
import type { ModelCheckpoint, StreamExperiment, StreamModel } from '../stream/stream-model';
import { LiveSeries } from './live-series';
import { SilenceWatch } from './silence-watch';

/** The source, the listener and a request to stop have their turn after this much of the model's. */
const TURN_MS = 15;
/** While rows keep coming, the forecast beyond them is out of date at once, and waits this much longer. */
const BUSY_CLOSING_MS = 5000;
/** After a stop, the gaps between stamps are learned again from so many of the last rows. */
const RECALLED_ROWS = 50_000;

/** Work that can wait, and so takes no more than a share of the time. */
class Chore {
  private dueAt = performance.now();

  constructor(
    private readonly work: () => void,
    private readonly everyMs: number,
    private readonly share: number,
  ) {}

  doIfDue(delayMs = 0): void {
    const began = performance.now();
    if (began < this.dueAt + delayMs) return;
    this.work();
    const ended = performance.now();
    this.dueAt = ended + Math.max(this.everyMs, (ended - began) / this.share);
  }
}

/** Takes a live run's stored rows through its models, a few at a time. */
export class Learner {
  readonly silence: SilenceWatch;
  private readonly split?: LiveSeries;
  private readonly idAt: number;
  private readonly lateSeries = new Chore(() => this.split?.writeLateSeries(this.writer), 0, 0.1);
  private readonly closingTables = new Chore(() => this.writeClosingTables(), 500, 0.1);
  /** How many rows the closing tables stand for, and how many the reader knows. */
  closedRows = -1;
  private reader?: { rows: number; rowAt(index: number): StreamRow };

  private constructor(
    private readonly experiment: StreamExperiment<StreamConfig>,
    private readonly config: StreamConfig,
    private readonly input: InputStore,
    private readonly context: RunContext,
    private readonly model: StreamModel,
    private readonly writer: ResultsWriter,
    private readonly announcer: Announcer,
  ) {
    if (model instanceof LiveSeries) this.split = model;
    this.idAt = input.fields.indexOf(config.splitBy ?? '');
    this.silence = new SilenceWatch(watchedNames(config)[0]);
    const rowAt = input.reader();
    for (let row = Math.max(0, writer.done - RECALLED_ROWS); row < writer.done; row++) this.hear(rowAt(row));
  }

  static async open(
    experiment: StreamExperiment<StreamConfig>,
    config: StreamConfig,
    input: InputStore,
    context: RunContext,
    listed: StreamConfig['streams'],
  ): Promise<Learner> {
    const open = (start?: ModelCheckpoint): StreamModel => {
      if (config.splitBy) return new LiveSeries(experiment, config, input, context, listed, start);
      return start ? experiment.restore(config, start.model) : experiment.create(config);
    };
    const announcer = new Announcer(context, experiment.describer(config));
    const start = latestCheckpoint(input, context, open);
    const model = start?.model ?? open();
    if (model instanceof LiveSeries) await model.catchUp();
    return new Learner(
      experiment,
      config,
      input,
      context,
      model,
      new ResultsWriter(model, context, start),
      announcer,
    );
  }

  get done(): number {
    return this.writer.done;
  }

  get isBehind(): boolean {
    return this.writer.done < this.input.rows;
  }

  get isUnheard(): boolean {
    return this.announcer.isClosed;
  }

  get status(): Pick<LiveStatus, 'warmingUp' | 'silent'> {
    return { warmingUp: this.split?.warmingUp ?? 0, silent: this.silence.silent };
  }

  /** One turn. */
  async learn(): Promise<void> {
    const { writer, split, announcer, input } = this;
    if (this.reader?.rows !== input.rows) this.reader = { rows: input.rows, rowAt: input.reader() };
    const { rowAt } = this.reader;
    const began = performance.now();
    while (this.isBehind && performance.now() - began < TURN_MS) {
      const row = rowAt(writer.done);
      const ready = split?.meet(row);
      if (ready !== undefined) await split?.settle(ready, writer);
      announcer.addRow(row, writer.step(row), split?.isWarmingUp(row));
      this.hear(row);
      if (writer.done < writer.blockEnd) continue;
      writer.trace();
      // Told first, since a row that is in the results is not told of again after a kill.
      if (announcer.hasNews) await announcer.tell();
      if (!split?.isAhead) writer.checkpointIfDue();
    }
    await announcer.tell();
    if (!this.isBehind) writer.flush();
  }

  async watchSilence(): Promise<void> {
    const { split, model, announcer } = this;
    for (const alert of this.silence.check((id) => (split ? split.models.get(id)?.model : model))) {
      this.context.log(`${alert.stream} has fallen silent: ${alert.detail}.`);
      announcer.add(alert);
    }
    await announcer.tell();
  }

  /** `isBusy` says that the source may have more at hand. */
  tidy(isBusy: boolean): void {
    if (this.split?.isAhead) this.lateSeries.doIfDue();
    if (this.closedRows !== this.done) this.closingTables.doIfDue(isBusy ? BUSY_CLOSING_MS : 0);
  }

  report(): void {
    const { context, done, input, model, writer } = this;
    context.record({ metrics: model.metrics(), modelMicrosPerRow: writer.modelMicrosPerRow });
    context.progress({ done, total: input.rows, unit: 'rows' });
  }

  async settleAll(): Promise<void> {
    await this.split?.settleAll(this.writer);
  }

  warnings(): string[] {
    return this.model.warnings();
  }

  close(): void {
    this.writer.trace();
    this.split?.writeLateSeries(this.writer);
    this.writeClosingTables();
    this.report();
  }

  private hear(row: StreamRow): void {
    const id = this.split ? idOf(row.values[this.idAt]) : '';
    if (id !== undefined) this.silence.add(id, row);
  }

  /** What a run on a file writes at its end, such as the forecast beyond the last row. */
  private writeClosingTables(): void {
    const { experiment, config, split, model } = this;
    const reports = split?.reports(true);
    const lines = reports?.flatMap(({ closingLines }) => closingLines) ?? model.closingLines?.() ?? [];
    for (const table of [
      ...(experiment.closingTables?.(config, lines) ?? []),
      ...(reports ? [seriesTable(reports)] : []),
    ])
      this.context.folder.writeText(table.name, [table.columns, ...table.lines].map(csvLine).join(''));
    this.closedRows = this.done;
  }
}
