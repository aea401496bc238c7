import type { RowReport } from '../../runner/stream/stream-model';
import type { Cell } from '../../runs/table-writer';
import { forecastColumns } from './result-columns';
import type { ForecastConfig } from './schema';

/** Tells what a row's results say, for `--emit`. What was expected is the forecast of the shortest horizon. */
export function describer(config: ForecastConfig): (cells: readonly Cell[]) => RowReport {
  const columns = forecastColumns(config);
  const steps = Math.min(...config.steps);
  const names = ['id', 'actual', `forecast_${steps}`, `low_${steps}`, `high_${steps}`];
  const [id, actual, forecast, low, high] = names.map((name) => columns.indexOf(name));
  return (cells) => ({
    stream: String((id < 0 ? config.field : cells[id]) ?? ''),
    value: cells[actual],
    expected: cells[forecast],
    reason: null,
    alert: false,
    low: cells[low],
    high: cells[high],
  });
}
