import { setImmediate } from 'node:timers/promises';
import type { TableProfile } from '../../data/table/table-profile';
import type { Cell } from '../../runs/table-writer';
import type { RunContext } from '../kind';
import { Announcer } from './announcer';
import { gatherInput, type StreamConfig } from './gather-input';
import type { InputStore } from './input-store';
import { withFurtherSeries } from './new-series';
import { latestCheckpoint, ResultsWriter } from './results-writer';
import { SplitModel } from './split-model';
import { seriesTable } from './split-reports';
import type { ModelCheckpoint, StreamExperiment, StreamModel } from './stream-model';

/** A run may share its thread with the window or the terminal, and lets them have a turn this often. */
const TURN_EVERY_MS = 50;

/** The runner of every streaming kind. The details of its plan are the data's profile. Gives the closing lines. */
export async function runStream<Config extends StreamConfig>(
  experiment: StreamExperiment<Config>,
  planned: Config,
  context: RunContext<TableProfile>,
): Promise<Cell[][]> {
  const input = await gatherInput(experiment, planned, context);
  const config = await withFurtherSeries(experiment, planned, input, context);
  const open = (start?: ModelCheckpoint): StreamModel => {
    if (config.splitBy) return new SplitModel(experiment, config, input, context, start);
    return start ? experiment.restore(config, start.model) : experiment.create(config);
  };
  const announcer = new Announcer(context, experiment.describer(config));
  const start = latestCheckpoint(input, context, open);
  const model = start?.model ?? open();
  const writer = new ResultsWriter(model, context, start, config.splitBy ? undefined : input.rows);
  const streaming = streamRows(input, model, writer, announcer, context);
  if (!(model instanceof SplitModel)) {
    await streaming;
    return model.closingLines?.() ?? [];
  }
  await streaming.finally(() => model.close());
  const { reports } = model;
  const { name, columns, lines } = seriesTable(reports);
  const table = context.table(name, columns);
  for (const line of lines) table.write(line);
  return reports.flatMap(({ closingLines }) => closingLines);
}

async function streamRows(
  input: InputStore,
  model: StreamModel,
  writer: ResultsWriter,
  announcer: Announcer,
  context: RunContext,
): Promise<void> {
  const split = model instanceof SplitModel ? model : undefined;
  const rowAt = input.reader();
  const metrics = () => model.metrics();
  let modelled = 0;
  const report = () =>
    context.progress({ done: Math.max(writer.done, modelled), total: input.rows, unit: 'rows' }, metrics);

  /** Returns whether the rows came before the run was stopped. */
  const prepare = async (model: SplitModel<StreamConfig>, end: number) => {
    try {
      await model.prepare(writer.done, end, () => {
        modelled = model.modelledRows;
        report();
      });
      return true;
    } catch (error) {
      if (context.stopRequested()) return false;
      throw error;
    }
  };

  let turnAt = performance.now() + TURN_EVERY_MS;
  while (writer.done < input.rows && !context.stopRequested()) {
    const end = Math.min(input.rows, writer.blockEnd);
    if (split && !(await prepare(split, end))) break;
    while (writer.done < end) {
      const row = rowAt(writer.done);
      announcer.addRow(row, writer.step(row));
    }
    if (split) [writer.millis, split.millis] = [split.millis, 0];
    writer.trace();
    if (announcer.hasNews) await announcer.tell();
    report();
    writer.checkpointIfDue(split && 2);
    if (performance.now() < turnAt) continue;
    await setImmediate();
    turnAt = performance.now() + TURN_EVERY_MS;
  }

  const { done, modelMicrosPerRow } = writer;
  if (done === input.rows) await split?.finish();
  else writer.checkpointOnStop();
  context.progress({ done, total: input.rows, unit: 'rows' });
  context.record({ metrics: metrics(), modelMicrosPerRow });
  if (done < input.rows) context.throwIfStopped();
  for (const warning of model.warnings()) context.warn(warning);
}
