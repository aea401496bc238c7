import { closeSync, openSync, readSync } from 'node:fs';
import type { TableProfile } from '../../data/table/table-profile';
import { formatTime } from '../../common/time';
import { InputError } from '../../common/errors';
import { RESULTS_FILE } from '../../runs/run-folder';
import type { RunContext } from '../kind';
import { gatherInput, type StreamConfig } from './gather-input';
import type { InputStore } from './input-store';
import { parseStreamCheckpoint, type StreamCheckpoint } from './stream-checkpoint';
import type { StreamExperiment, StreamModel } from './stream-model';

/** A few figures of the model, sampled every `TRACE_EVERY_ROWS`. */
export const TRACE_FILE = 'trace.csv';
const TRACE_EVERY_ROWS = 20;

/** Model time between checkpoints, and so the most that a replay to any row takes. */
const CHECKPOINT_EVERY_MS = 400;
/** Saving a large model may take no more than this share of the run. */
const MAX_CHECKPOINT_SHARE = 0.15;
/** More than any line of results. */
const TAIL_BYTES = 1 << 20;

/** The runner of every streaming kind. The details of its plan are the data's profile. */
export async function runStream<Config extends StreamConfig>(
  experiment: StreamExperiment<Config>,
  config: Config,
  context: RunContext<TableProfile>,
): Promise<void> {
  const input = await gatherInput(experiment, config, context);
  const start = context.checkpoints.latest(
    (state, position) => {
      const checkpoint = parseStreamCheckpoint(state, position);
      assertCovered(checkpoint, input, context);
      return { ...checkpoint, model: experiment.restore(config, checkpoint.model) };
    },
    (problem) => context.warn(problem),
  );
  if (start) context.log(`Going on from the checkpoint at row ${start.rows}.`);
  streamRows(input, start?.model ?? experiment.create(config), context, start);
}

/** Whether a table's first `bytes` end with the line of this row. A spreadsheet may have saved it in another way. */
function endsWithRow(file: string, bytes: number, row: number): boolean {
  const tail = Buffer.alloc(Math.min(bytes, TAIL_BYTES));
  const handle = openSync(file, 'r');
  try {
    readSync(handle, tail, 0, tail.length, bytes - tail.length);
  } finally {
    closeSync(handle);
  }
  return tail.at(-1) === '\n'.charCodeAt(0) && tail.includes(`\n${row},`) && !tail.includes(`\n${row + 1},`);
}

function assertCovered(
  { rows, resultBytes, traceBytes }: StreamCheckpoint,
  input: InputStore,
  { folder }: RunContext,
): void {
  const covers = (name: string, bytes: number) =>
    folder.has(name) && endsWithRow(folder.file(name), bytes, rows - 1);
  if (rows > input.rows || !covers(RESULTS_FILE, resultBytes) || !covers(TRACE_FILE, traceBytes)) {
    throw new InputError('The results before it are incomplete, or were changed.');
  }
}

function streamRows(
  input: InputStore,
  model: StreamModel,
  context: RunContext,
  start?: StreamCheckpoint,
): void {
  const results = context.table(RESULTS_FILE, ['row', 'timestamp', ...model.columns], start?.resultBytes);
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
    context.checkpoints.save(done, { rows: done, ...lengths, modelMillis, model: model.save() });
    savedAtMillis = modelMillis;
    checkpointEvery = Math.max(usualGap, (performance.now() - began) / MAX_CHECKPOINT_SHARE);
  };

  while (done < input.rows && !context.stopRequested()) {
    const end = Math.min(input.rows, done - (done % TRACE_EVERY_ROWS) + TRACE_EVERY_ROWS);
    const count = end - done;
    let millis = 0;
    for (; done < end; done++) {
      const row = rowAt(done);
      const began = performance.now();
      const cells = model.step(row);
      millis += performance.now() - began;
      results.write(cells, `${done},${Number.isNaN(row.time) ? '' : formatTime(row.time, row.zoneMinutes)},`);
    }
    modelMillis += millis;
    trace.write(model.trace(), `${done - 1},${Math.round((millis * 1e4) / count) / 10},`);
    context.progress({ done, total: input.rows, unit: 'rows' }, metrics);
    if (modelMillis - savedAtMillis >= checkpointEvery) checkpoint();
  }

  const modelMicrosPerRow = done > 0 ? Number(((modelMillis * 1000) / done).toFixed(2)) : undefined;
  context.progress({ done, total: input.rows, unit: 'rows' });
  context.record({ metrics: metrics(), modelMicrosPerRow });
  if (done < input.rows) context.throwIfStopped();
  for (const warning of model.warnings()) context.warn(warning);
}
