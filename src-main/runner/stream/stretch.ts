import { assertInput } from '../../common/errors';
import { RunFolder } from '../../runs/run-folder';
import type { Cell } from '../../runs/table-writer';
import { InputStore } from './input-store';
import { seriesCheckpoints } from './series';
import { type SeriesReport, type StreamExperiment, TRACE_EVERY_ROWS, assertCheckpoint } from './stream-model';

/** Some of one series' rows, for a worker thread to model. Plain data. */
export interface StretchTask<Config = unknown> {
  folder: string;
  /** The series' place among all, and its config. */
  series: number;
  config: Config;
  /** The numbers of the series' rows, up to the end of the stretch. */
  rows: Uint32Array;
  /** Where among those the stretch begins. */
  from: number;
  /** How many of the series' checkpoints to keep. With 0, none is saved. */
  checkpoints: number;
}

/** The results of a stretch, which wait in a file until it is their turn in `results.csv`. */
export interface Stretch {
  /** Row by row. A cell that is no number is the entry of `texts` that its code names. The code 0 names none. */
  numbers: Float64Array;
  codes: Uint32Array;
  texts: (string | null)[];
  /** One for each `TRACE_EVERY_ROWS`, and one at the end. */
  traces: Cell[][];
  millis: number;
}

export const PENDING_FOLDER = 'pending';
export const stretchFile = (series: number, from: number) => `${PENDING_FOLDER}/${series}-${from}.state`;

/** The `work` of a streaming kind. The model comes from the series' latest checkpoint, or from its first row. */
export async function modelStretch<Config>(
  experiment: StreamExperiment<Config>,
  { series, config, rows, from, ...task }: StretchTask<Config>,
  throwIfStopped: () => void,
): Promise<{ report: SeriesReport; problems: string[] }> {
  const folder = new RunFolder(task.folder);
  const input = InputStore.open(folder, true);
  assertInput(input !== undefined, "The run's copy of its data is missing.");
  const checkpoints = seriesCheckpoints(folder, series);
  const problems: string[] = [];
  const start = checkpoints.latest(
    (state, position) => {
      assertCheckpoint(state, position);
      return { position, model: experiment.restore(config, state.model, input.fields) };
    },
    (problem) => problems.push(problem),
    from,
  );
  const model = start?.model ?? experiment.create(config, input.fields);
  const rowAt = input.reader(rows);
  const size = (rows.length - from) * model.columns.length;
  const stretch: Stretch = {
    numbers: new Float64Array(size),
    codes: new Uint32Array(size),
    texts: [null],
    traces: [],
    millis: 0,
  };
  const codes = new Map<Cell, number>();
  let filled = 0;

  for (let position = start?.position ?? 0; position < rows.length; position++) {
    if (position % TRACE_EVERY_ROWS === 0) throwIfStopped();
    const row = rowAt(position);
    const began = performance.now();
    const cells = model.step(row);
    if (position < from) continue;
    stretch.millis += performance.now() - began;
    for (let at = 0; at < cells.length; at++, filled++) {
      const cell = cells[at];
      if (typeof cell === 'number') stretch.numbers[filled] = cell;
      else {
        if (!codes.has(cell)) codes.set(cell, stretch.texts.push(cell) - 1);
        stretch.codes[filled] = codes.get(cell) ?? 0;
      }
    }
    if (endsTrace(position, rows.length)) stretch.traces.push([...model.trace()]);
  }

  if (size > 0) folder.writeState(stretchFile(series, from), stretch);
  if (task.checkpoints > 0)
    checkpoints.save(rows.length, { rows: rows.length, model: model.save() }, task.checkpoints);
  const closingLines = model.closingLines?.() ?? [];
  return {
    report: { rows: rows.length, metrics: model.metrics(), warnings: model.warnings(), closingLines },
    problems,
  };
}

/** Whether a trace is taken after the row at this position, in a stretch that ends before `end`. */
export const endsTrace = (position: number, end: number) =>
  (position + 1) % TRACE_EVERY_ROWS === 0 || position + 1 === end;
