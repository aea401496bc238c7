import { InputError } from '../../common/errors';
import { isCount, loadState } from '../../common/saved-state';
import { formatTime } from '../../common/time';
import { csvLine } from '../../data/text/csv-cell';
import type { StreamRow } from '../../models/stream';
import { readBytes } from '../../runs/replace-lines';
import { RESULTS_FILE } from '../../runs/run-folder';
import { type Cell, lineOf, type TableWriter } from '../../runs/table-writer';
import type { RunContext } from '../kind';
import { CheckpointPlan } from './checkpoint-plan';
import type { InputStore } from './input-store';
import {
  assertCheckpoint,
  type ModelCheckpoint,
  type StreamModel,
  TRACE_EVERY_ROWS,
  TRACE_FILE,
} from './stream-model';

/** More than any line of results. */
const TAIL_BYTES = 1 << 20;
const FIRST_COLUMNS = ['row', 'timestamp'];

interface RunCheckpoint<Model = unknown> extends ModelCheckpoint {
  model: Model;
  /** How long the two tables were then. */
  resultBytes: number;
  traceBytes: number;
  modelMillis: number;
}

/** The run's latest sound checkpoint, with what `open` makes of it as its model. */
export function latestCheckpoint<Model>(
  input: InputStore,
  context: RunContext,
  open: (start: ModelCheckpoint) => Model,
): RunCheckpoint<Model> | undefined {
  const { folder } = context;
  const start = context.checkpoints.latest(
    (state, position) => {
      assertCheckpoint(state, position);
      const checkpoint = { resultBytes: 0, traceBytes: 0, modelMillis: 0, rows: 0 };
      loadState(checkpoint, state, 'checkpoint');
      const { rows, resultBytes, traceBytes } = checkpoint;
      const covers = (name: string, bytes: number) =>
        isCount(bytes) && folder.has(name) && endsWithRow(folder.file(name), bytes, rows - 1);
      if (rows > input.rows || !covers(RESULTS_FILE, resultBytes) || !covers(TRACE_FILE, traceBytes))
        throw new InputError('The results before it are incomplete, or were changed.');
      return { ...checkpoint, model: open(state) };
    },
    (problem) => context.warn(problem),
  );
  if (start) context.log(`Going on from the checkpoint at row ${start.rows}.`);
  return start;
}

const tailOf = (file: string, bytes: number) => readBytes(file, Math.max(0, bytes - TAIL_BYTES), bytes);

/** Whether a table's first `bytes` end with the line of this row. A spreadsheet may have saved it in another way. */
function endsWithRow(file: string, bytes: number, row: number): boolean {
  const tail = tailOf(file, bytes);
  return tail.at(-1) === '\n'.charCodeAt(0) && tail.includes(`\n${row},`) && !tail.includes(`\n${row + 1},`);
}

/** How many rows an earlier go has written results for. */
export function writtenRows({ folder }: RunContext): number {
  if (!folder.has(RESULTS_FILE)) return 0;
  const lastLine = tailOf(folder.file(RESULTS_FILE), folder.resultBytes()).toString().split('\n').at(-2);
  return parseInt(lastLine ?? '') + 1 || 0;
}

/** How many of the model's columns the results have. Those that an earlier release began lack the last ones. */
function keptColumns(file: string, bytes: number, columns: readonly string[]): number {
  const head = readBytes(file, 0, Math.min(bytes, TAIL_BYTES)).toString();
  return (
    columns.findLastIndex((_, last) =>
      head.startsWith(csvLine([...FIRST_COLUMNS, ...columns.slice(0, last + 1)])),
    ) + 1 || columns.length
  );
}

const leadOf = ({ index, time, zoneMinutes }: StreamRow) =>
  `${index},${Number.isNaN(time) ? '' : formatTime(time, zoneMinutes)},`;

/** Steps a model, and writes its results, its trace and its checkpoints. */
export class ResultsWriter {
  /** How many rows have results. */
  done: number;
  /** The model's time since the last line of the trace. */
  millis = 0;
  private readonly results: TableWriter;
  private readonly traceTable: TableWriter;
  private readonly width: number;
  private readonly plan: CheckpointPlan;
  private traced: number;
  private modelMillis: number;

  /** `totalRows` spaces a long file's checkpoints evenly. */
  constructor(
    private readonly model: StreamModel,
    private readonly context: RunContext,
    start?: RunCheckpoint,
    totalRows?: number,
  ) {
    const { columns, traceColumns } = model;
    this.results = context.table(RESULTS_FILE, [...FIRST_COLUMNS, ...columns], start?.resultBytes);
    this.width = start
      ? keptColumns(context.folder.file(RESULTS_FILE), start.resultBytes, columns)
      : columns.length;
    this.traceTable = context.table(
      TRACE_FILE,
      ['row', 'micros_per_row', ...traceColumns],
      start?.traceBytes,
    );
    this.done = this.traced = start?.rows ?? 0;
    this.modelMillis = start?.modelMillis ?? 0;
    this.plan = new CheckpointPlan(
      { rows: this.done, modelMillis: this.modelMillis },
      context.checkpointEveryMs,
      totalRows,
    );
  }

  /** Where the next line of the trace is due. */
  get blockEnd(): number {
    return this.traced - (this.traced % TRACE_EVERY_ROWS) + TRACE_EVERY_ROWS;
  }

  get modelMicrosPerRow(): number | undefined {
    return this.traced > 0 ? Number(((this.modelMillis * 1000) / this.traced).toFixed(2)) : undefined;
  }

  /** Takes the next row, and gives its results. */
  step(row: StreamRow): readonly Cell[] {
    const began = performance.now();
    const cells = this.model.step(row);
    this.millis += performance.now() - began;
    this.results.write(this.kept(cells), leadOf(row));
    this.done++;
    return cells;
  }

  lineOf(row: StreamRow, cells: readonly Cell[]): string {
    return lineOf(this.kept(cells), leadOf(row));
  }

  replace(lines: Map<number, string>): void {
    this.results.replace(lines);
  }

  flush(): void {
    this.results.flush();
  }

  trace(): void {
    const { done, millis, traced } = this;
    if (done === traced) return;
    this.traceTable.write(
      this.model.trace(),
      `${done - 1},${Math.round((millis * 1e4) / (done - traced)) / 10},`,
    );
    this.modelMillis += millis;
    [this.traced, this.millis] = [done, 0];
  }

  /** Call it right after `trace`. */
  checkpointIfDue(most = Infinity): void {
    if (this.plan.isDue(this.done, this.modelMillis)) this.checkpoint(most);
  }

  /** A long file's checkpoints lie far apart, so a run that is stopped saves one more to resume from. */
  checkpointOnStop(): void {
    if (this.plan.isLong && this.done > 0) this.checkpoint(Infinity);
  }

  private checkpoint(most: number): void {
    const { done, modelMillis, model, plan } = this;
    const began = performance.now();
    const lengths = { resultBytes: this.results.flush(), traceBytes: this.traceTable.flush() };
    const state = { rows: done, ...lengths, modelMillis, model: model.save() };
    const bytes = this.context.checkpoints.save(
      done,
      state,
      Math.min(most, plan.kept(done, modelMillis)),
      plan.isLong,
    );
    plan.noteSaved(done, modelMillis, { millis: performance.now() - began, bytes });
  }

  private kept(cells: readonly Cell[]): readonly Cell[] {
    return this.width < cells.length ? cells.slice(0, this.width) : cells;
  }
}
