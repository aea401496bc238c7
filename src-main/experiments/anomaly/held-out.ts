import { sumOf } from '../../common/statistics';
import { WARM_UP } from '../../models/detector/scorer';
import { firstLaterRow, type HeldOutScorer } from '../../runner/stream/held-out';
import { RESULTS_FILE } from '../../runs/run-folder';
import { TableReader } from '../../runs/table-reader';
import { LABEL_METRICS, labelMetrics } from './labels/label-metrics';
import { sumTallies } from './labels/nab-score';
import { Scorecard } from './labels/scorecard';
import type { AnomalyConfig } from './schema';
import { isLabelled } from './streams';

export const heldOut: HeldOutScorer<AnomalyConfig> = {
  metrics: (config) => [...(isLabelled(config) ? Object.keys(LABEL_METRICS) : []), 'meanRawScore', 'alerts'],

  async score(folder, metric, holdOut) {
    const columns = { numbers: ['raw_score', 'alert', 'window'], texts: ['reason', 'id'] };
    const table = await new TableReader(folder.file(RESULTS_FILE), columns).read();
    const [rawScores, alerts, windows] = columns.numbers.map((name) => table.numbers(name));
    const [reasons, ids] = columns.texts.map((name) => table.texts(name));
    const scoreOf = (from: number, to: number) => {
      if (metric === 'meanRawScore') return meanOver(from, to, (row) => rawScores[row]);
      if (metric === 'alerts') return sumOf(alerts.subarray(from, to));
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

/** Leaves out the rows that give NaN. */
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
