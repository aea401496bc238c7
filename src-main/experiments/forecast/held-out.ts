import { readRunConfig } from '../../runner/create-run';
import { firstLaterRow, type HeldOutScorer, meanOver } from '../../runner/stream/held-out';
import { RESULTS_FILE } from '../../runs/run-folder';
import { TableReader } from '../../runs/table-reader';
import { type Measure, metricKey, parseMetricKey } from './metric-keys';
import { type ForecastConfig, type PlannedConfig, seriesOf } from './schema';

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
      const mean = (valueAt: (row: number) => number) =>
        meanOver(0, table.length, (row) => (isLater[row] === later ? valueAt(row) : NaN));
      if (measure === 'accuracy') {
        const [actual, forecast] = [table.texts('actual'), table.texts(column)];
        return mean((row) => (actual[row] && forecast[row] ? Number(actual[row] === forecast[row]) : NaN));
      }
      const [actual, forecast] = [table.numbers('actual'), table.numbers(column)];
      const error = (row: number) => Math.abs(actual[row] - forecast[row]);
      if (measure === 'mae') return mean(error);
      const meanSquare = mean((row) => error(row) * error(row));
      return meanSquare && Math.sqrt(meanSquare);
    };
    return { score: scoreOf(own, false), later: scoreOf(own, true), baseline: scoreOf(baseline, true) };
  },
};
