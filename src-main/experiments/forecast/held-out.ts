import { readRunConfig } from '../../runner/create-run';
import { firstLaterRow, type HeldOutScorer } from '../../runner/stream/held-out';
import { RESULTS_FILE } from '../../runs/run-folder';
import { TableReader } from '../../runs/table-reader';
import { type Measure, measureOf, metricKey, parseMetricKey } from './metric-keys';
import { type ForecastConfig, type PlannedConfig, seriesOf } from './schema';
import { errorBetween } from '../../models/forecaster/blend';

/** For each row, whether it is among the later ones of its own series. Nothing for a row that is not scored. */
function partsOf(
  ids: readonly string[],
  everySeries: PlannedConfig[],
  holdOut: number,
): (boolean | undefined)[] {
  const byId = new Map(everySeries.map(({ id = '', scoreFrom }) => [id, { scoreFrom, rows: 0 }]));
  const positions = ids.map((id) => {
    const series = byId.get(id);
    return series ? series.rows++ : NaN;
  });
  return positions.map((position, row) => {
    const series = byId.get(ids[row]);
    return series && position >= series.scoreFrom
      ? position >= firstLaterRow(series.rows, holdOut)
      : undefined;
  });
}

export const heldOut: HeldOutScorer<ForecastConfig> = {
  metrics({ steps, categorical }) {
    const main: Measure = categorical ? 'accuracy' : 'mae';
    return steps.flatMap((ahead) => [
      metricKey('', main, ahead),
      metricKey('htm', main, ahead),
      ...(categorical ? [] : [metricKey('', 'rmse', ahead)]),
    ]);
  },

  async score(folder, metric, holdOut) {
    const { method, measure, steps } = parseMetricKey(metric) ?? {};
    const [own, baseline] = [`${method || 'forecast'}_${steps}`, `baseline_${steps}`];
    const values = ['actual', own, baseline];
    const columns =
      measure === 'accuracy' ? { texts: ['id', ...values] } : { texts: ['id'], numbers: values };
    const table = await new TableReader(folder.file(RESULTS_FILE), columns).read();
    const isLater = partsOf(
      table.texts('id'),
      seriesOf(readRunConfig(folder).config as ForecastConfig),
      holdOut,
    );
    const scoreOf = (column: string, later: boolean) => {
      const categorical = measure === 'accuracy';
      const [actual, forecast] = ['actual', column].map((name) =>
        categorical ? table.texts(name) : table.numbers(name),
      );
      let [rows, errors, squares] = [0, 0, 0];
      isLater.forEach((part, row) => {
        const error = errorBetween(actual[row], forecast[row], categorical);
        if (part !== later || actual[row] === '' || forecast[row] === '' || Number.isNaN(error)) return;
        [rows, errors, squares] = [rows + 1, errors + error, squares + error * error];
      });
      return measureOf(measure, rows, errors, squares);
    };
    return { score: scoreOf(own, false), later: scoreOf(own, true), baseline: scoreOf(baseline, true) };
  },
};
