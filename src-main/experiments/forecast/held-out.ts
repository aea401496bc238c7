import { readRunConfig } from '../../runner/create-run';
import { firstLaterRow, type HeldOutScorer, meanOver } from '../../runner/stream/held-out';
import { RESULTS_FILE } from '../../runs/run-folder';
import { TableReader } from '../../runs/table-reader';
import { type Measure, metricKey, parseMetricKey } from './metric-keys';
import type { ForecastConfig, PlannedConfig } from './schema';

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
    const { scoreFrom } = readRunConfig(folder).config as PlannedConfig;
    const [own, baseline] = [`${method || 'forecast'}_${steps}`, `baseline_${steps}`];
    const columns = { [measure === 'accuracy' ? 'texts' : 'numbers']: ['actual', own, baseline] };
    const table = await new TableReader(folder.file(RESULTS_FILE), columns).read();
    const scoreOf = (column: string, from: number, to: number) => {
      if (measure === 'accuracy') {
        const [actual, forecast] = [table.texts('actual'), table.texts(column)];
        const isHit = (row: number) =>
          actual[row] && forecast[row] ? Number(actual[row] === forecast[row]) : NaN;
        return meanOver(from, to, isHit);
      }
      const [actual, forecast] = [table.numbers('actual'), table.numbers(column)];
      const error = (row: number) => Math.abs(actual[row] - forecast[row]);
      if (measure === 'mae') return meanOver(from, to, error);
      const meanSquare = meanOver(from, to, (row) => error(row) * error(row));
      return meanSquare && Math.sqrt(meanSquare);
    };
    const split = Math.max(scoreFrom, firstLaterRow(table.length, holdOut));
    return {
      score: scoreOf(own, scoreFrom, Math.min(split, table.length)),
      later: scoreOf(own, split, table.length),
      baseline: scoreOf(baseline, split, table.length),
    };
  },
};
