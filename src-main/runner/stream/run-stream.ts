import { closeSync, openSync, readSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { InputError } from '../../common/errors';
import { loadState, isCount } from '../../common/saved-state';
import { formatTime } from '../../common/time';
import type { TableProfile } from '../../data/table/table-profile';
import { csvLine } from '../../data/text/csv-cell';
import { RESULTS_FILE } from '../../runs/run-folder';
import type { Cell } from '../../runs/table-writer';
import type { RunContext } from '../kind';
import { gatherInput, type StreamConfig } from './gather-input';
import type { InputStore } from './input-store';
import { SplitModel } from './split-model';
import {
  type StreamExperiment,
  type StreamModel,
  type ModelCheckpoint,
  TRACE_EVERY_ROWS,
  TRACE_FILE,
  assertCheckpoint,
} from './stream-model';

/** Model time between checkpoints, and so the most that a replay to any row takes. */
const CHECKPOINT_EVERY_MS = 400;
/** Saving a large model may take no more than this share of the run. */
const MAX_CHECKPOINT_SHARE = 0.15;
/** More than any line of results. */
const TAIL_BYTES = 1 << 20;
const FIRST_COLUMNS = ['row', 'timestamp'];

/** A split run shares its thread with the window, and lets it have a turn after this many rows. */
const ROWS_PER_TURN = 2000;

/** Each series of a split table, with its rows and metrics. It is written when the run finishes. */
export const SERIES_FILE = 'series.csv';

interface RunCheckpoint extends ModelCheckpoint {
  /** How long the two tables were then. */
  resultBytes: number;
  traceBytes: number;
  modelMillis: number;
}

/** The runner of every streaming kind. The details of its plan are the data's profile. Gives the closing lines. */
export async function runStream<Config extends StreamConfig>(
  experiment: StreamExperiment<Config>,
  config: Config,
  context: RunContext<TableProfile>,
): Promise<Cell[][]> {
  const input = await gatherInput(experiment, config, context);
  const open = (start?: ModelCheckpoint): StreamModel => {
    if (config.splitBy) return new SplitModel(experiment, config, input, context, start);
    return start ? experiment.restore(config, start.model) : experiment.create(config);
  };
  const start = context.checkpoints.latest(
    (state, position) => {
      assertCheckpoint(state, position);
      const checkpoint = { resultBytes: 0, traceBytes: 0, modelMillis: 0, rows: 0 };
      loadState(checkpoint, state, 'checkpoint');
      assertCovered(checkpoint, input, context);
      return { ...checkpoint, model: open(state) };
    },
    (problem) => context.warn(problem),
  );
  if (start) context.log(`Going on from the checkpoint at row ${start.rows}.`);
  const model = start?.model ?? open();
  if (!(model instanceof SplitModel)) {
    await streamRows(input, model, context, start);
    return model.closingLines?.() ?? [];
  }
  await streamRows(input, model, context, start).finally(() => model.close());
  const { reports } = model;
  const keys = [...new Set(reports.flatMap(({ metrics }) => Object.keys(metrics)))];
  const table = context.table(SERIES_FILE, ['id', 'rows', ...keys]);
  for (const { id, rows, metrics } of reports)
    table.write([id, rows, ...keys.map((key) => metrics[key] ?? null)]);
  return reports.flatMap(({ closingLines }) => closingLines);
}

function readBytes(file: string, from: number, to: number): Buffer {
  const bytes = Buffer.alloc(to - from);
  const handle = openSync(file, 'r');
  try {
    readSync(handle, bytes, 0, bytes.length, from);
  } finally {
    closeSync(handle);
  }
  return bytes;
}

/** Whether a table's first `bytes` end with the line of this row. A spreadsheet may have saved it in another way. */
function endsWithRow(file: string, bytes: number, row: number): boolean {
  const tail = readBytes(file, Math.max(0, bytes - TAIL_BYTES), bytes);
  return tail.at(-1) === '\n'.charCodeAt(0) && tail.includes(`\n${row},`) && !tail.includes(`\n${row + 1},`);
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

function assertCovered(
  { rows, resultBytes, traceBytes }: Omit<RunCheckpoint, 'model'>,
  input: InputStore,
  { folder }: RunContext,
): void {
  const covers = (name: string, bytes: number) =>
    isCount(bytes) && folder.has(name) && endsWithRow(folder.file(name), bytes, rows - 1);
  if (rows > input.rows || !covers(RESULTS_FILE, resultBytes) || !covers(TRACE_FILE, traceBytes)) {
    throw new InputError('The results before it are incomplete, or were changed.');
  }
}

async function streamRows(
  input: InputStore,
  model: StreamModel,
  context: RunContext,
  start?: RunCheckpoint,
): Promise<void> {
  const results = context.table(RESULTS_FILE, [...FIRST_COLUMNS, ...model.columns], start?.resultBytes);
  const width = start
    ? keptColumns(context.folder.file(RESULTS_FILE), start.resultBytes, model.columns)
    : model.columns.length;
  const split = model instanceof SplitModel ? model : undefined;
  const trace = context.table(
    TRACE_FILE,
    ['row', 'micros_per_row', ...model.traceColumns],
    start?.traceBytes,
  );
  const rowAt = input.reader();
  const metrics = () => model.metrics();
  let done = start?.rows ?? 0;
  let modelMillis = start?.modelMillis ?? 0;
  let savedAtMillis = modelMillis;
  const usualGap = context.checkpointEveryMs ?? CHECKPOINT_EVERY_MS;
  let checkpointEvery = usualGap;

  const checkpoint = () => {
    const began = performance.now();
    const lengths = { resultBytes: results.flush(), traceBytes: trace.flush() };
    context.checkpoints.save(done, { rows: done, ...lengths, modelMillis, model: model.save() }, split && 2);
    savedAtMillis = modelMillis;
    checkpointEvery = Math.max(usualGap, (performance.now() - began) / MAX_CHECKPOINT_SHARE);
  };

  let modelled = 0;
  const report = () =>
    context.progress({ done: Math.max(done, modelled), total: input.rows, unit: 'rows' }, metrics);

  /** Returns whether the rows came before the run was stopped. */
  const prepare = async (model: SplitModel<StreamConfig>, end: number) => {
    try {
      if (end % ROWS_PER_TURN === 0) await setImmediate();
      await model.prepare(done, end, () => {
        modelled = model.modelledRows;
        report();
      });
      return true;
    } catch (error) {
      if (context.stopRequested()) return false;
      throw error;
    }
  };

  while (done < input.rows && !context.stopRequested()) {
    const end = Math.min(input.rows, done - (done % TRACE_EVERY_ROWS) + TRACE_EVERY_ROWS);
    const count = end - done;
    if (split && !(await prepare(split, end))) break;
    let millis = 0;
    for (; done < end; done++) {
      const row = rowAt(done);
      const began = performance.now();
      const cells = model.step(row);
      millis += performance.now() - began;
      results.write(
        width < cells.length ? cells.slice(0, width) : cells,
        `${done},${Number.isNaN(row.time) ? '' : formatTime(row.time, row.zoneMinutes)},`,
      );
    }
    if (split) [millis, split.millis] = [split.millis, 0];
    modelMillis += millis;
    trace.write(model.trace(), `${done - 1},${Math.round((millis * 1e4) / count) / 10},`);
    report();
    if (modelMillis - savedAtMillis >= checkpointEvery) checkpoint();
  }

  if (done === input.rows) await split?.finish();
  const modelMicrosPerRow = done > 0 ? Number(((modelMillis * 1000) / done).toFixed(2)) : undefined;
  context.progress({ done, total: input.rows, unit: 'rows' });
  context.record({ metrics: metrics(), modelMicrosPerRow });
  if (done < input.rows) context.throwIfStopped();
  for (const warning of model.warnings()) context.warn(warning);
}
