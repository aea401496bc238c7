import { assertInput } from '../../common/errors';
import { Recent } from '../../common/recent';
import { positionOf } from '../../common/statistics';
import type { StreamRow } from '../../models/stream';
import type { SavedRun } from '../../runner/kind';
import type { Outline, Place, Replay, UnderWay } from '../../runner/replay';
import type { StreamConfig } from '../../runner/stream/gather-input';
import { InputStore } from '../../runner/stream/input-store';
import { rowsBySeries, seriesCheckpoints } from '../../runner/stream/series';
import type { StreamModel } from '../../runner/stream/stream-model';
import { type Summary, summaryKey, type SummaryPlan } from '../../runs/summary/table-summary';
import type { Frame } from '../../views/frame';
import { timeText } from './input-fields';
import { StreamReplay, type StreamSubject, assertRowExists, savedResults } from './stream-replay';

/** Each holds up to three models. */
const MOST_OPEN_SERIES = 3;

/** The replay of a streaming kind's run. */
export function replayStream<Config extends StreamConfig, Model extends StreamModel>(
  run: SavedRun<Config>,
  subject: StreamSubject<Config, Model>,
): Replay {
  const replay = run.config.splitBy ? new SplitReplay(run, subject) : new StreamReplay(run, subject);
  const saved = withKeptSummary(run);
  return {
    outline: (stream) => replay.outline(stream),
    prepareAround: (place, deadline) => replay.prepareAround(place, deadline),
    async frame(place, deadline) {
      const frame = await replay.frame(place, deadline);
      if ('reached' in frame) return frame;
      // The run may have ended since it was opened, and only then has it a future.
      if (saved.record.status !== 'finished') saved.record = run.folder.readRecord();
      return { ...frame, ...(await subject.explain(saved, frame, place)) };
    },
  };
}

/** Each summary is a copy, which is too dear to make for every step. One serves until its table grows. */
function withKeptSummary<Config>(run: SavedRun<Config>): SavedRun<Config> {
  let kept: { version: string; summary: Summary } | undefined;
  return {
    ...run,
    async summary<Totals>(plan: SummaryPlan<Totals>) {
      const version = `${run.folder.bytesOf(plan.file)} ${summaryKey(plan)}`;
      if (kept?.version !== version) kept = { version, summary: await run.summary(plan) };
      return kept.summary as Summary<Totals>;
    },
  };
}

/** Replays only the series of the row that is asked for, so the number of series does not matter. */
class SplitReplay<Config extends StreamConfig, Model extends StreamModel> implements Replay {
  private readonly series;
  private readonly open = new Recent<number, StreamReplay<Config, Model>>(MOST_OPEN_SERIES);
  /** By series, as far as the run's copy of its data went when it was last read. */
  private ownRows: Uint32Array[] = [];
  private input?: InputStore;
  private rows = 0;

  constructor(
    private readonly run: SavedRun<Config>,
    private readonly subject: StreamSubject<Config, Model>,
  ) {
    this.series = subject.experiment
      .series(run.config)
      .map((each) => ({ ...each, streams: subject.streams(each.config) }));
  }

  async outline(key?: string): Promise<Outline> {
    await this.catchUp();
    const ownRows = this.ownRows[this.seriesOf(key)];
    const streams = this.series.flatMap((each) => each.streams);
    return { rows: this.rows, streams, ownRows: ownRows?.slice(0, positionOf(ownRows, this.rows)) };
  }

  async frame(place: Place, deadline: number): Promise<Frame | UnderWay> {
    if (place.row >= this.rows) await this.catchUp();
    assertRowExists(place.row, this.rows);
    const { series, row, isOwn } = this.locate(place);
    const frame = await this.replayOf(series).frame({ ...place, row }, deadline);
    if ('reached' in frame) return { reached: this.ownRows[series][frame.reached] ?? place.row };
    return isOwn ? frame : passedOver(frame, this.input?.reader()(place.row));
  }

  prepareAround(place: Place, deadline: number): boolean {
    const { series, row } = this.locate(place);
    return this.replayOf(series).prepareAround({ ...place, row }, deadline);
  }

  private seriesOf(key?: string): number {
    return this.series.findIndex(({ streams }) => streams.some((stream) => stream.key === key));
  }

  /** A row that has no series is shown with the model of an earlier or later one. */
  private locate({ row, stream }: Place): { series: number; row: number; isOwn: boolean } {
    const owner = this.ownRows.findIndex((rows) => rows[positionOf(rows, row)] === row);
    const hasResults = (series: number) => this.ownRows[series]?.[0] < this.rows;
    const series = [owner, this.seriesOf(stream), ...this.series.keys()].find(hasResults);
    assertInput(series !== undefined, 'No series has a result yet.');
    return { series, row: Math.max(0, positionOf(this.ownRows[series], row + 1) - 1), isOwn: owner >= 0 };
  }

  private replayOf(series: number): StreamReplay<Config, Model> {
    const { run, subject, open } = this;
    const own = {
      config: this.series[series].config,
      checkpoints: seriesCheckpoints(run.folder, series),
      rowsIn: (input: InputStore) => this.index(input)[series],
    };
    return open.get(series) ?? open.set(series, new StreamReplay(run, subject, own));
  }

  private index(input: InputStore): Uint32Array[] {
    if (input.rows !== this.input?.rows)
      this.ownRows = rowsBySeries(
        input,
        this.run.config.splitBy ?? '',
        this.series.map(({ id }) => id),
      );
    this.input = input;
    return this.ownRows;
  }

  private async catchUp(): Promise<void> {
    this.rows = (await savedResults(this.run)).length;
    const input = this.rows > (this.input?.rows ?? 0) && InputStore.open(this.run.folder);
    if (input) this.index(input);
  }
}

function passedOver(frame: Frame, row?: StreamRow): Frame {
  const cells = frame.column.cells.map((cell) => ({
    ...cell,
    predicted: false,
    active: false,
    winner: false,
  }));
  return {
    ...frame,
    row: row?.index ?? frame.row,
    caption: row ? timeText(row) : '',
    bits: new Uint32Array(),
    columns: { right: [], wrong: [], bursting: [] },
    column: { ...frame.column, cells },
    expected: [],
    fields: frame.fields.map((field) => ({ ...field, value: '–' })),
    outcomes: frame.outcomes.map(({ chart, figures, ...outcome }) => ({
      ...outcome,
      figures: figures.map(({ label }) => ({ label, value: '–' })),
    })),
    skipped: 'The row belongs to no stream, so the model passed over this row.',
  };
}
