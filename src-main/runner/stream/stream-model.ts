import { assertInput } from '../../common/errors';
import { type RawConfig, isRecord } from '../../common/key-paths';
import type { TableProfile } from '../../data/table/table-profile';
import type { RowBatch } from '../../data/table/table-rows';
import type { StreamRow } from '../../models/stream';
import type { Metrics } from '../../runs/run-record';
import type { Cell } from '../../runs/table-writer';

/** A model that learns row by row. It sees nothing but its config and the rows so far. */
export interface StreamModel {
  /** The columns of `results.csv` after `row` and `timestamp`. */
  readonly columns: readonly string[];
  /** The columns of `trace.csv` after `row` and `micros_per_row`. */
  readonly traceColumns: readonly string[];
  /** This row's results. Round numbers to a useful precision: long ones are slow to write and to read. */
  step(row: StreamRow): readonly Cell[];
  /** The model's size and running figures, asked for every few rows. It must not change any result. */
  trace(): readonly Cell[];
  metrics(): Metrics;
  /** Asked for at the end. */
  warnings(): string[];
  /** Its lines of what the kind writes at the end, such as the forecast beyond the last row. */
  closingLines?(): Cell[][];
  /** How many milliseconds of its stamps may pass after the latest row before that is an alert. */
  allowedSilence?(): number;
  save(): unknown;
}

/** What a streaming kind gives to `runStream`, and to whatever replays its runs. */
export interface StreamExperiment<Config, Model extends StreamModel = StreamModel> {
  /** The data columns that the model reads. */
  fields(config: Config): string[];
  /** The rows of those columns, after any filter or aggregation. */
  rows(config: Config, file: string, profile: TableProfile): AsyncIterable<RowBatch>;
  /** `fields` is the run's, when the config is that of one series. */
  create(config: Config, fields?: string[]): Model;
  /** Throws when the state is damaged. */
  restore(config: Config, state: unknown, fields?: string[]): Model;
  /** Of a table that is split, each series with a config that holds just its own settings. */
  series(config: Config): { id: string; config: Config }[];
  /** `state` is what the totals' `save` gave. */
  totals(config: Config, state?: unknown): SplitTotals;
  /** `rows` for a live source, if they are more than its `fields` as they are read. */
  rowsFrom?(config: Config, read: ReadRows, table: SeriesColumns): AsyncIterable<RowBatch>;
  /**
   * The entries of `streams` for the series that `config.ids` names, chosen from their first rows as the plan
   * chooses them. A series that cannot be modelled has none.
   */
  settle(config: Config, read: ReadRows, table: SeriesColumns): Promise<{ id?: string }[]>;
  /** Returns a function that tells what a row's results say. */
  describer(config: Config): (cells: readonly Cell[]) => RowReport;
  /** The files that the models' closing lines make. */
  closingTables?(config: Config, lines: Cell[][]): ClosingTable[];
}

export type ReadRows = (names: string[]) => AsyncIterable<RowBatch>;

/** What the choice of a series' settings needs to know of its table. */
export interface SeriesColumns {
  columns: TableProfile['columns'];
  time?: { column: string };
}

export interface ClosingTable {
  name: string;
  columns: readonly string[];
  lines: Cell[][];
}

/** What `--emit` prints of a row, beside its number and time. A kind may add keys. */
export interface RowReport {
  stream: string;
  value: Cell;
  expected: Cell;
  reason: Cell;
  alert: boolean;
  [key: string]: Cell | boolean;
}

/** `row` is null for a silence, which is an alert without a row. */
export type StreamEvent = RowReport & { time: string | null; row: number | null };

/** What a series of a split table has come to. */
export interface SeriesReport {
  rows: number;
  metrics: Metrics;
  warnings: string[];
  closingLines: Cell[][];
}

/** Makes one run of the results of a split table's series. */
export interface SplitTotals extends Pick<StreamModel, 'columns' | 'traceColumns'> {
  /** Takes the results of each row that has a series, in the table's order. */
  add(cells: readonly Cell[]): void;
  /** The results of a row that has none. */
  passOver(row: StreamRow, id: string | undefined): readonly Cell[];
  metrics(reports: SeriesReport[]): Metrics;
  /** Those that are not about one series. */
  warnings(): string[];
  save(): object;
}

/** A model's state after some of its rows. */
export interface ModelCheckpoint {
  rows: number;
  model: unknown;
}

export function assertCheckpoint(
  state: unknown,
  position: number,
): asserts state is ModelCheckpoint & RawConfig {
  assertInput(isRecord(state) && state.rows === position, 'It is not a checkpoint of this run.');
}

/** A few figures of the model, sampled every `TRACE_EVERY_ROWS`. */
export const TRACE_FILE = 'trace.csv';
export const TRACE_EVERY_ROWS = 20;
