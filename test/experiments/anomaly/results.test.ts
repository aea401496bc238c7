import { expect, it } from 'vitest';
import { rowsReaching, tallyAlerts } from '../../../src-main/experiments/anomaly/labels/nab-score';
import { windowsOfRows } from '../../../src-main/experiments/anomaly/labels/windows';
import { thresholdAt } from '../../../src-main/experiments/anomaly/sensitivity';
import { Results } from '../../../src-main/experiments/anomaly/view/results';
import { resultsSummary } from '../../../src-main/experiments/anomaly/view/totals';
import { hash32 } from '../../../src-main/htm/random';
import { RunFolder } from '../../../src-main/runs/run-folder';
import { TableSummary } from '../../../src-main/runs/summary/table-summary';
import { TableWriter } from '../../../src-main/runs/table-writer';
import { scratchFolder } from '../../support/scratch';

it('gives at every sensitivity what a look at all the rows gives', async () => {
  const [length, probation] = [5050, 330];
  const scores = Array.from({ length }, (_, row) => (row < probation ? 0 : (hash32(row) % 1001) / 1000) ** 9);
  const windows = scores.map((_, row) =>
    row % 100 < 20 + (row % 700 > 99 ? 0 : 40) ? 1 + Math.floor(row / 100) : 0,
  );
  const reasons = scores.map((_, row) => (row < probation ? 'warm-up' : row % 3 ? 'range' : 'pattern'));
  const folder = new RunFolder(scratchFolder());
  const writer = new TableWriter(folder.file('results.csv'), ['row', 'anomaly_score', 'reason', 'window']);
  scores.forEach((score, row) => writer.write([row, score, reasons[row], windows[row]]));
  writer.flush();
  const config = { field: 'value', labelColumn: 'label', threshold: 0.555 };
  const summary = await new TableSummary(folder, resultsSummary(config)).read();

  for (const threshold of [config.threshold, ...[0, 1, 30, 70, 90].map(thresholdAt)]) {
    const alerts = rowsReaching(scores, threshold);
    const results = new Results(summary, config, threshold);
    const { reward, penalty, ...counts } = tallyAlerts(alerts, {
      windows: windowsOfRows(windows),
      probation,
    });
    expect(results.tally()).toEqual({
      ...counts,
      reward: expect.closeTo(reward, 8),
      penalty: expect.closeTo(penalty, 8),
    });
    expect(results).toMatchObject({
      alertCount: alerts.length,
      patternCount: alerts.filter((row) => reasons[row] === 'pattern').length,
      watchedRows: length - probation,
    });
    expect(results.leadingAlert()?.row).toBe(alerts.at(-1));
    const strongest = alerts.toSorted((a, b) => scores[b] - scores[a]).slice(0, 500);
    expect(results.listed.map(({ row }) => row)).toEqual(strongest.sort((a, b) => a - b));
  }
});
