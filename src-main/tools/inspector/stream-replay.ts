import { assertInput } from '../../common/errors';
import { formatCount, formatNumber } from '../../common/format';
import { Recent } from '../../common/recent';
import { positionOf } from '../../common/statistics';
import type { Region } from '../../models/region/region';
import type { StreamRow } from '../../models/stream';
import type { BaseConfig, SavedRun } from '../../runner/kind';
import { kindNamed } from '../../runner/registry';
import {
  DIFFERS_FROM_RESULTS,
  type Outline,
  type Place,
  type Replay,
  type UnderWay,
} from '../../runner/replay';
import { InputStore } from '../../runner/stream/input-store';
import type { StreamExperiment, StreamModel } from '../../runner/stream/stream-model';
import { Checkpoints } from '../../runs/checkpoints';
import { RESULTS_FILE } from '../../runs/run-folder';
import type { Series } from '../../runs/summary/series';
import type { Frame, Outcome } from '../../views/frame';
import { inputFields, occasionOf, timeText } from './input-fields';
import type { Observation } from './lookalikes';
import { observeStep, tellingColumn } from './observe-step';
import { type Cursor, Rewinder } from './rewinder';

// A frame needs its column chosen before the step, and the columns of the rows before it. So a scout goes first and
// leaves a trail of each row's active columns; then a second model, from a snapshot, takes the step under observation.
//
//   checkpoint ... | trail: REMEMBERED_ROWS | snapshot ... | block, with the row | ... next snapshot
const REMEMBERED_ROWS = 500;
const SNAPSHOT_ROWS = 256;
const BLOCK_ROWS = 16;
const MOST_TRAIL_ROWS = 20_000;
const MOST_FRAMES = 256;

/** What a streaming kind tells the inspector. Streams are named by their place among a model's. */
export interface StreamSubject<Config, Model extends StreamModel> {
  experiment: StreamExperiment<Config, Model>;
  /** Of the run's config, or of one series'. */
  streams(config: Config): Outline['streams'];
  poolerLearns: boolean;
  /** A column of results.csv that depends on the model's state. The replay is checked against it. */
  witness: string;
  region(model: Model, stream: number): Region;
  /** The streams that took a step on the row just taken, the most telling first. */
  stepped(model: Model): number[];
  /** Of the row just taken. `rowAt` gives any row that the data has. */
  outcomes(
    model: Model,
    stream: number,
    row: number,
    rowAt: (index: number) => StreamRow | undefined,
  ): Outcome[];
  /** What to add to a frame that is asked for, from the saved results around its row. */
  explain(run: SavedRun<Config>, frame: Frame, place: Place): Promise<Partial<Frame>>;
}

interface Footprint {
  stream: number;
  columns: Uint32Array;
  tellingColumn: number;
}

const floorTo = (row: number, multiple: number) => row - (row % multiple);

/** One series of a split table. The replay then counts that series' rows alone. */
export interface ReplayedSeries<Config> {
  config: Config;
  checkpoints: Checkpoints;
  /** The numbers of its rows in the table. */
  rowsIn(input: InputStore): Uint32Array;
}

/** The replay of one series of any streaming kind. It follows a run that is still being written. */
export class StreamReplay<Config, Model extends StreamModel> implements Replay {
  private readonly rewinder: Rewinder<Model>;
  private readonly frames = new Recent<string, Frame>(MOST_FRAMES);
  private readonly trail = new Map<number, Footprint[]>();
  private readonly fields: string[];
  private readonly streams: Outline['streams'];
  private ownRows?: Uint32Array;
  /** How many of its rows have results. */
  private rows = 0;
  private saved?: Series;
  private inputRows = 0;
  private latestRow = 0;
  private isSteppingBack = false;
  /** Two readers, so that a look at another row does not cost the replay its block. */
  private readers: ((index: number) => StreamRow)[] = [];

  constructor(
    private readonly run: SavedRun<Config>,
    private readonly subject: StreamSubject<Config, Model>,
    private readonly series?: ReplayedSeries<Config>,
  ) {
    const { experiment } = subject;
    const { config, checkpoints = new Checkpoints(run.folder) } = series ?? { config: run.config };
    this.streams = subject.streams(config);
    this.fields = experiment.fields(run.config);
    this.rewinder = new Rewinder({
      checkpoints,
      create: () => experiment.create(config, this.fields),
      restore: (state) => experiment.restore(config, state, this.fields),
      rowAt: (index) => this.readers[0](index),
    });
  }

  async outline(): Promise<Outline> {
    await this.catchUp();
    return { rows: this.rows, streams: this.streams };
  }

  async frame(place: Place, deadline: number): Promise<Frame | UnderWay> {
    if (place.row >= this.rows) await this.catchUp();
    assertRowExists(place.row, this.rows);
    const { row } = place;
    if (row !== this.latestRow)
      this.isSteppingBack = row < this.latestRow && row >= this.latestRow - BLOCK_ROWS;
    this.latestRow = row;
    // Going back takes a restore. The rows on the way are captured too, so that one restore serves them all.
    const first = this.isSteppingBack && !this.frames.get(keyOf(place)) ? floorTo(row, BLOCK_ROWS) : row;
    const frame = this.captureRows(place, first, row, deadline) && this.frameAt(place, deadline);
    if (!frame) return { reached: this.rewinder.reached };
    return { ...frame, warnings: [...this.rewinder.problems, ...frame.warnings] };
  }

  prepareAround(place: Place, deadline: number): boolean {
    const block = floorTo(place.row, BLOCK_ROWS);
    const onward = this.isSteppingBack ? -BLOCK_ROWS : BLOCK_ROWS;
    for (const first of [block, block + onward, block - onward]) {
      if (!this.captureRows(place, first, first + BLOCK_ROWS, deadline)) return false;
    }
    return place.row < SNAPSHOT_ROWS || this.approach(place.row - SNAPSHOT_ROWS, deadline);
  }

  private async catchUp(): Promise<void> {
    const saved = await savedResults(this.run);
    if (saved.length > this.inputRows) {
      const input = InputStore.open(this.run.folder);
      const fits = input && input.rows >= saved.length && input.fields.length === this.fields.length;
      assertInput(
        fits === true,
        "The run's copy of its data is missing, or does not fit its config and results.",
      );
      this.inputRows = input.rows;
      this.ownRows = this.series?.rowsIn(input);
      this.readers = [input.reader(this.ownRows), input.reader(this.ownRows)];
    }
    this.saved = saved;
    this.rows = this.ownRows ? positionOf(this.ownRows, saved.length) : saved.length;
  }

  private savedWitness(row: number): number {
    const { witness } = this.subject;
    return this.saved?.read({ numbers: [witness] }, row, row + 1).numbers(witness)[0] ?? NaN;
  }

  private lookAt(row: number): StreamRow {
    return this.readers[1](row);
  }

  private streamWith(key?: string): number {
    return this.streams.findIndex((stream) => stream.key === key);
  }

  /** Makes the frames of a stretch of rows, its end excluded. Returns whether there was time. */
  private captureRows(place: Place, from: number, to: number, deadline: number): boolean {
    for (let row = Math.max(0, from); row < Math.min(this.rows, to); row++) {
      if (this.frames.get(keyOf({ ...place, row }))) continue;
      if (!this.frameAt({ ...place, row }, deadline) || performance.now() > deadline) return false;
    }
    return true;
  }

  private frameAt(place: Place, deadline: number): Frame | undefined {
    const known = this.frames.get(keyOf(place));
    if (known) return known;
    const { row } = place;
    const blockEnd = Math.min(this.rows, floorTo(row, BLOCK_ROWS) + BLOCK_ROWS);
    const scouted =
      this.approach(row, deadline) && this.scout(floorTo(row, SNAPSHOT_ROWS), blockEnd, deadline);
    const cursor = scouted && this.rewinder.seek(row, deadline);
    return cursor ? this.frames.set(keyOf(place), this.capture(cursor, place)) : undefined;
  }

  /** Makes the snapshot before a row, and the trail that leads up to it. */
  private approach(row: number, deadline: number): boolean {
    if (this.trail.size > MOST_TRAIL_ROWS) this.trail.clear();
    const start = floorTo(row, SNAPSHOT_ROWS);
    return (
      this.scout(Math.max(0, start - REMEMBERED_ROWS), start, deadline) && this.rewinder.keep(start, deadline)
    );
  }

  private scout(from: number, to: number, deadline: number): boolean {
    const { rewinder, subject, trail } = this;
    let cursor: Cursor<Model> | undefined;
    for (let row = from; row < to; row++) {
      if (trail.has(row)) continue;
      if (cursor && rewinder.isLate(cursor, deadline)) return false;
      if (cursor?.row !== row) cursor = rewinder.seek(row, deadline);
      if (!cursor) return false;
      const { model } = cursor;
      rewinder.step(cursor);
      const footprints = subject.stepped(model).map((stream) => {
        const { memory, activeColumns } = subject.region(model, stream);
        const columns = activeColumns.clone().indices;
        return { stream, columns, tellingColumn: tellingColumn(memory, activeColumns) };
      });
      trail.set(row, footprints);
    }
    return true;
  }

  private capture(cursor: Cursor<Model>, place: Place): Frame {
    const { subject, fields } = this;
    const { model, row } = cursor;
    const input = structuredClone(this.lookAt(row));
    const footprints = this.trail.get(row) ?? [];
    const asked = this.streamWith(place.stream);
    const stream = asked >= 0 ? asked : (footprints[0]?.stream ?? 0);
    const footprint = footprints.find((each) => each.stream === stream);
    const region = subject.region(model, stream);
    const observations = this.observationsBefore(row, stream, region);
    const labelled = inputFields(region, fields, input);
    let replayed: unknown;

    const detail = observeStep({
      memory: region.memory,
      pooler: region.pooler,
      poolerLearns: subject.poolerLearns,
      inputSize: region.encoder.size,
      column: Math.min(place.column ?? footprint?.tellingColumn ?? 0, region.memory.columnCount - 1),
      observations,
      previous: observations.at(-1),
      step: () => {
        replayed = this.rewinder.step(cursor)[model.columns.indexOf(subject.witness)];
        return footprint && { bits: region.encoding, columns: region.activeColumns };
      },
    });

    const agrees = typeof replayed !== 'number' || isClose(replayed, this.savedWitness(input.index));
    return {
      ...detail,
      row: input.index,
      caption: timeText(input),
      stream: this.streams[stream].key,
      fields: labelled,
      previous: observations.at(-1)?.describe(),
      skipped: footprint ? undefined : 'The value is missing, so the model passed over this row.',
      outcomes: subject.outcomes(model, stream, row, (at) =>
        at < (this.ownRows?.length ?? this.inputRows) ? this.lookAt(at) : undefined,
      ),
      warnings: agrees ? [] : [DIFFERS_FROM_RESULTS],
    };
  }

  private observationsBefore(row: number, stream: number, region: Region): Observation[] {
    const observations: Observation[] = [];
    for (let earlier = Math.max(0, row - REMEMBERED_ROWS); earlier < row; earlier++) {
      const footprint = this.trail.get(earlier)?.find((each) => each.stream === stream);
      const describe = () => occasionOf(region, this.fields, this.lookAt(earlier));
      if (footprint) observations.push({ columns: footprint.columns, describe });
    }
    return observations;
  }
}

const keyOf = ({ row, stream, column }: Place) => `${row} ${column} ${stream}`;

/** The quick reader of results may be off in a number's last digit. Two missing numbers agree. */
function isClose(replayed: number, saved: number): boolean {
  return Number.isFinite(replayed)
    ? Math.abs(replayed - saved) <= 1e-12 * Math.abs(replayed)
    : Number.isNaN(saved);
}

export function assertRowExists(row: number, rows: number): void {
  assertInput(row < rows, `There is no row ${formatNumber(row)}: the run has ${formatCount(rows, 'row')}.`);
}

export async function savedResults<Config>(run: SavedRun<Config>): Promise<Series> {
  const [plan = { file: RESULTS_FILE }] =
    kindNamed(run.record.kind).summaries?.(run.config as BaseConfig) ?? [];
  return (await run.summary(plan)).all;
}
