import { z } from 'zod';
import type { TableProfile } from '../../data/table/table-profile';
import { MAX_HORIZON } from '../../models/forecaster/horizon-length';
import { forecastFields } from '../../models/forecaster/settings';
import type { RunContext } from '../../runner/kind';
import { readAggregatedRows } from '../../runner/stream/aggregate';
import { runStream } from '../../runner/stream/run-stream';
import type { StreamExperiment } from '../../runner/stream/stream-model';
import type { RunFolder } from '../../runs/run-folder';
import { describer } from './describer';
import { ForecastModel } from './forecast-model';
import { settleFurtherSeries } from './plan';
import { closingColumns } from './result-columns';
import { type RowsAhead, withoutRowsAhead } from './rows-ahead';
import { type ForecastConfig, type RunningConfig, seriesOf } from './schema';
import { forecastTotals } from './totals';

/** The columns that the models read. The one to forecast comes first. */
function fields(config: ForecastConfig): string[] {
  return [
    ...new Set([...seriesOf(config).flatMap(forecastFields), ...(config.splitBy ? [config.splitBy] : [])]),
  ];
}

export const forecastExperiment: StreamExperiment<ForecastConfig, ForecastModel> = {
  fields,
  rows: (config, file, profile) =>
    readAggregatedRows(file, profile, fields(config), config.aggregate, config.splitBy),
  create: (config, names = fields(config)) => new ForecastModel(seriesOf(config)[0], names),
  restore: (config, state, names = fields(config)) =>
    new ForecastModel(seriesOf(config)[0], names, state ?? null),
  series: (config) => seriesOf(config).map((own) => ({ id: own.id ?? '', config: own })),
  totals: forecastTotals,
  settle: settleFurtherSeries,
  describer,
  closingTables: (config, lines) =>
    Object.entries(closingColumns(config)).map(([name, columns]) => ({
      name,
      columns,
      lines: lines.filter(([file]) => file === name).map((line) => line.slice(1)),
    })),
};

/** The rows after the last value wait here, apart from the run's rows, since further rows will take their place. */
const ROWS_AHEAD_FILE = 'rows-ahead.state';

/** The experiment for a run with known inputs. Each reading of a file renews the rows ahead. */
function withRowsAhead(folder: RunFolder): typeof forecastExperiment {
  const running = (config: ForecastConfig): RunningConfig => ({
    ...config,
    rowsAhead: folder.readValidState(ROWS_AHEAD_FILE, rowsAheadSchema),
  });
  const { create, restore, series } = forecastExperiment;
  return {
    ...forecastExperiment,
    async *rows(config, file, profile) {
      const ahead: RowsAhead = new Map();
      const idAt = fields(config).indexOf(config.splitBy ?? '');
      yield* withoutRowsAhead(forecastExperiment.rows(config, file, profile), idAt, ahead);
      folder.writeState(
        ROWS_AHEAD_FILE,
        Array.from(ahead, ([id, rows]) => [id, rows.slice(0, MAX_HORIZON)]),
      );
    },
    create: (config) => create(running(config)),
    restore: (config, state) => restore(running(config), state),
    series: (config) => series(running(config)),
  };
}

const numberOrNaN = z.union([z.number(), z.nan()]);
const rowsAheadSchema = z.array(
  z.tuple([
    z.string(),
    z.array(z.object({ time: numberOrNaN, values: z.array(z.union([numberOrNaN, z.string(), z.null()])) })),
  ]),
);

export async function runForecast(config: ForecastConfig, context: RunContext<TableProfile>): Promise<void> {
  const tables = new Map(
    Object.entries(closingColumns(config)).map(([file, columns]) => [file, context.table(file, columns)]),
  );
  const experiment = config.known?.length ? withRowsAhead(context.folder) : forecastExperiment;
  for (const [file, ...line] of await runStream(experiment, config, context))
    tables.get(String(file))?.write(line);
}
