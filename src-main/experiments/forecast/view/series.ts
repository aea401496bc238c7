import { RESULTS_FILE } from '../../../runs/run-folder';
import { streamAxis, type StreamAxis } from '../../../views/charts/stream-chart';
import type { SavedRun } from '../../../runner/kind';
import type { PlannedConfig } from '../schema';

/** One horizon's results. Categories are positions in `categories`. */
export interface ForecastSeries {
  axis: StreamAxis;
  actual: Float64Array;
  forecast: Float64Array;
  htm: Float64Array;
  baseline: Float64Array;
  interval?: { low: Float64Array; high: Float64Array };
  categories?: string[];
}

export async function readSeries(run: SavedRun<PlannedConfig>, steps: number): Promise<ForecastSeries> {
  const values = ['actual', `forecast_${steps}`, `htm_${steps}`, `baseline_${steps}`];
  const bounds = [`low_${steps}`, `high_${steps}`];
  const { categorical } = run.config;
  const table = await run.table(RESULTS_FILE, {
    times: ['timestamp'],
    ...(categorical ? { texts: values } : { numbers: [...values, ...bounds] }),
  });
  const axis = streamAxis(table.numbers('timestamp'));
  if (!categorical) {
    const [actual, forecast, htm, baseline, low, high] = [...values, ...bounds].map(table.numbers);
    return { axis, actual, forecast, htm, baseline, interval: { low, high } };
  }
  const positions = new Map<string, number>();
  const [actual, forecast, htm, baseline] = values.map((column) => numbered(table.texts(column), positions));
  return { axis, actual, forecast, htm, baseline, categories: [...positions.keys()] };
}

function numbered(texts: readonly string[], positions: Map<string, number>): Float64Array {
  const numbers = new Float64Array(texts.length).fill(NaN);
  for (let row = 0; row < texts.length; row++) {
    const text = texts[row];
    if (text !== '') numbers[row] = positions.get(text) ?? positions.set(text, positions.size).size - 1;
  }
  return numbers;
}
