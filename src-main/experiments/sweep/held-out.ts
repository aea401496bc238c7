import { WARM_UP } from '../../models/detector/scorer';
import { readRunConfig } from '../../runner/create-run';
import type { BaseConfig } from '../../runner/kind';
import { RESULTS_FILE, type RunFolder } from '../../runs/run-folder';
import { TableReader } from '../../runs/table-reader';
import { LABEL_METRICS, labelMetrics } from '../anomaly/labels/label-metrics';
import { sumTallies } from '../anomaly/labels/nab-score';
import { Scorecard } from '../anomaly/labels/scorecard';
import type { AnomalyConfig } from '../anomaly/schema';
import { isLabelled } from '../anomaly/streams';
import { metricKey, parseMetricKey, type Measure } from '../forecast/metric-keys';
import type { PlannedConfig } from '../forecast/schema';

/** A metric on the two parts of a stream. Null where a part gives it no value. */
interface SplitScore {
  /** On the earlier rows. */
  score: number | null;
  later: number | null;
  /** What the trial's baselines reached on the later rows. */
  baseline?: number | null;
}

/** Scores a streaming kind's runs on a part of their rows, from `results.csv` alone. */
interface StreamScorer {
  /** The metrics that it can score for this planned config. The main one is first. */
  metrics(config: BaseConfig): string[];
  score(folder: RunFolder, metric: string, holdOut: number): Promise<SplitScore>;
}

const firstLaterRow = (rows: number, holdOut: number) => rows - Math.round(rows * holdOut);

function meanOver(from: number, to: number, valueAt: (row: number) => number): number | null {
  let [sum, count] = [0, 0];
  for (let row = from; row < to; row++) {
    const value = valueAt(row);
    if (Number.isNaN(value)) continue;
    sum += value;
    count++;
  }
  return Number.isFinite(sum / count) ? sum / count : null;
}

const forecastScorer: StreamScorer = {
  metrics(config) {
    const { steps, categorical } = config as PlannedConfig;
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

const anomalyScorer: StreamScorer = {
  metrics: (config) => [
    ...(isLabelled(config as AnomalyConfig) ? Object.keys(LABEL_METRICS) : []),
    'meanRawScore',
    'alerts',
  ],

  async score(folder, metric, holdOut) {
    const columns = { numbers: ['raw_score', 'alert', 'window'], texts: ['reason', 'id'] };
    const table = await new TableReader(folder.file(RESULTS_FILE), columns).read();
    const [rawScores, alerts, windows] = columns.numbers.map((name) => table.numbers(name));
    const [reasons, ids] = columns.texts.map((name) => table.texts(name));
    const scoreOf = (from: number, to: number) => {
      if (metric === 'meanRawScore') return meanOver(from, to, (row) => rawScores[row]);
      if (metric === 'alerts') return alerts.subarray(from, to).reduce((sum, alert) => sum + alert, 0);
      const cards = new Map<string, Scorecard>();
      for (let row = 0; row < to; row++) {
        const card = cards.get(ids[row]) ?? new Scorecard();
        cards.set(ids[row], card);
        card.add(windows[row], alerts[row] === 1, row < from || reasons[row] === WARM_UP);
      }
      return labelMetrics(sumTallies([...cards.values()].map((card) => card.tally())))[metric];
    };
    // A labelled anomaly belongs to one part as a whole.
    let split = firstLaterRow(table.length, holdOut);
    while (windows[split] > 0 && windows[split] === windows[split - 1]) split++;
    return { score: scoreOf(0, split), later: scoreOf(split, table.length) };
  },
};

/** By kind. The other kinds have no rows in time, and so nothing to hold out. */
export const STREAM_SCORERS = new Map([
  ['forecast', forecastScorer],
  ['anomaly', anomalyScorer],
]);
