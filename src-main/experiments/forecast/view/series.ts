import { z } from 'zod';
import { RESULTS_FILE } from '../../../runs/run-folder';
import type { Sample, StreamAxis } from '../../../runs/summary/series';
import type { SummaryPlan } from '../../../runs/summary/table-summary';
import type { TableLine } from '../../../runs/table-line';
import type { TableColumns } from '../../../runs/table-reader';
import type { ForecastConfig } from '../schema';

/** So many categories keep their place on the y axis while the user zooms. */
const MOST_PLACED_CATEGORIES = 100;

/** Some rows of one horizon's results. Categories are positions in `categories`. */
export interface ForecastSeries {
  axis: StreamAxis;
  actual: Float64Array;
  forecast: Float64Array;
  interval?: { low: Float64Array; high: Float64Array };
  categories?: string[];
}

/** Its means are the errors of the forecast columns, by their names. Its totals are the first categories. */
export function resultsSummary({
  steps,
  categorical,
  splitBy,
  streams,
}: ForecastConfig): SummaryPlan<string[]> {
  const missedPercent = (line: TableLine, column: string) => {
    const [actual, forecast] = [line.text('actual'), line.text(column)];
    return actual && forecast ? 100 * Number(actual !== forecast) : NaN;
  };
  const errorOf = (column: string) => (line: TableLine) =>
    categorical ? missedPercent(line, column) : Math.abs(line.number('actual') - line.number(column));
  const forecasts = steps.flatMap((ahead) =>
    ['forecast', 'htm', 'baseline'].map((name) => `${name}_${ahead}`),
  );
  return {
    file: RESULTS_FILE,
    ids: splitBy ? streams?.map(({ id }) => String(id)) : undefined,
    peaks: categorical ? [] : ['actual', ...steps.map((ahead) => `forecast_${ahead}`)],
    thumbnails: splitBy ? [categorical ? `probability_${steps[0]}` : 'actual'] : undefined,
    means: Object.fromEntries(forecasts.map((column) => [column, errorOf(column)])),
    totals: {
      key: categorical,
      schema: z.array(z.string()),
      start: () => [],
      add(categories, line) {
        const actual = categorical && categories.length < MOST_PLACED_CATEGORIES && line.text('actual');
        if (actual && !categories.includes(actual)) categories.push(actual);
      },
    },
  };
}

/** `read` gives the rows. `categories` is absent for numbers. */
export function readSeries(
  read: (columns: TableColumns) => Sample,
  steps: number,
  categories?: readonly string[],
): ForecastSeries {
  const values = ['actual', `forecast_${steps}`];
  if (!categories) {
    const numbers = [...values, `low_${steps}`, `high_${steps}`];
    const sample = read({ numbers });
    const [actual, forecast, low, high] = numbers.map(sample.numbers);
    return { axis: sample.axis, actual, forecast, interval: { low, high } };
  }
  const sample = read({ texts: values });
  const positions = new Map(categories.map((text, position) => [text, position]));
  const positionOf = (text: string) =>
    text === '' ? NaN : (positions.get(text) ?? positions.set(text, positions.size).size - 1);
  const [actual, forecast] = values.map((column) => Float64Array.from(sample.texts(column), positionOf));
  return { axis: sample.axis, actual, forecast, categories: [...positions.keys()] };
}
