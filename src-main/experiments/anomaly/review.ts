import { z } from 'zod';
import { assertInput, InputError } from '../../common/errors';
import { formatNumber } from '../../common/format';
import type { Adjustment, ReviewChange, SavedRun } from '../../runner/kind';
import { RESULTS_FILE, REVIEW_FILE, type RunFolder } from '../../runs/run-folder';
import type { ControlValues } from '../../views/panels';
import { labelMetrics } from './labels/label-metrics';
import type { AnomalyConfig } from './schema';
import { sensitivityOf, thresholdOf } from './sensitivity';
import { isLabelled } from './streams';
import { Results } from './view/results';
import { resultsSummary } from './view/totals';

const reviewSchema = z.object({
  sensitivity: z.number().optional(),
  marks: z.array(
    z.object({ row: z.int().min(0), id: z.string(), score: z.number(), mark: z.enum(['real', 'false']) }),
  ),
});

/** The user's review of a run's alerts. It changes none of the run's other files. */
export type Review = z.infer<typeof reviewSchema>;

export function readReview(folder: RunFolder): Review {
  if (!folder.has(REVIEW_FILE)) return { marks: [] };
  const text = folder.readText(REVIEW_FILE);
  try {
    return reviewSchema.parse(JSON.parse(text));
  } catch {
    throw new InputError(
      `${folder.file(REVIEW_FILE)} is damaged. Mend it, or delete it with the marks and the kept sensitivity that it holds.`,
    );
  }
}

export async function saveReview(run: SavedRun<AnomalyConfig>, change: ReviewChange): Promise<void> {
  const { folder, config } = run;
  const { all } = await run.summary(resultsSummary(config));
  // Nothing is awaited from here on, so two quick changes cannot undo each other.
  const review = readReview(folder);
  if ('keep' in change) {
    const threshold = thresholdOf(config.threshold, review.sensitivity, change.keep);
    review.sensitivity = threshold === config.threshold ? undefined : sensitivityOf(threshold);
  } else {
    const { row, mark } = change;
    const line = all.read({ numbers: ['anomaly_score'], texts: ['id'] }, row, row + 1);
    const [[score], [id]] = [line.numbers('anomaly_score'), line.texts('id')];
    assertInput(score > 0, `Row ${formatNumber(row)} is no alert at any sensitivity.`);
    review.marks = review.marks.filter((each) => each.row !== row);
    if (mark) review.marks.push({ row, id, score, mark });
    review.marks.sort((a, b) => a.row - b.row);
  }
  folder.writeText(REVIEW_FILE, `${JSON.stringify(review, null, 2)}\n`);
}

/** No score depends on the threshold, so the results of another one follow from those that are saved. */
export async function adjustThreshold(
  run: SavedRun<AnomalyConfig>,
  controls: ControlValues,
): Promise<Adjustment | undefined> {
  const { folder, config } = run;
  const own = config.threshold;
  const threshold = thresholdOf(own, readReview(folder).sensitivity, controls);
  if (threshold === own || !folder.has(RESULTS_FILE)) return undefined;
  const results = new Results(await run.summary(resultsSummary(config)), config, threshold);
  return {
    config: { threshold },
    metrics: { ...(isLabelled(config) && labelMetrics(results.tally())), alerts: results.alertCount },
    note: `This is at sensitivity ${sensitivityOf(threshold)}, which is threshold ${threshold}. The run was made with threshold ${own}, and its own files keep that.`,
    setting: `sensitivity ${sensitivityOf(threshold)}`,
    suffix: `threshold-${threshold}`,
    results(header) {
      const [score, alert] = ['anomaly_score', 'alert'].map((name) => header.indexOf(name));
      return {
        // Episodes depend on more than the saved scores.
        header: header.map((name) => (name === 'episode' ? `episode_at_threshold_${own}` : name)),
        cells: (cells) => cells.with(alert, Number(cells[score]) >= threshold ? '1' : '0'),
      };
    },
  };
}
