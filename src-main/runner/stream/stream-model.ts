import type { TableProfile } from '../../data/table/table-profile';
import type { RowBatch } from '../../data/table/table-rows';
import type { StreamRow } from '../../models/stream-row';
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
  save(): unknown;
}

/** What a streaming kind gives to `runStream`, and to whatever replays its runs. */
export interface StreamExperiment<Config, Model extends StreamModel = StreamModel> {
  /** The data columns that the model reads. */
  fields(config: Config): string[];
  /** The rows of those columns, after any filter or aggregation. */
  rows(config: Config, file: string, profile: TableProfile): AsyncIterable<RowBatch>;
  create(config: Config): Model;
  /** Throws when the state is damaged. */
  restore(config: Config, state: unknown): Model;
}
