import { formatCount, formatNumber, listSome } from '../../../common/format';
import type { SavedRun } from '../../../runner/kind';
import type { Panel } from '../../../views/panels';
import { readReview } from '../review';
import type { AnomalyConfig } from '../schema';
import { sensitivityOf } from '../sensitivity';
import { hasSeveralStreams } from '../streams';
import { describeAlert, expectationText, whenOf } from './alert-table';
import { type Alert, Results } from './results';
import { MOST_LISTED, resultsSummary } from './totals';

/** Two runs' alerts are the same one if they lie within so many rows of their series. */
const SAME_ROWS = 12;
const MOST_NAMED = 3;

/** The alerts of each run that have no partner in the other. The nearest are paired first. */
function unpaired(before: Alert[], after: Alert[]): Alert[][] {
  const left = new Set([...before, ...after]);
  const pairs = before
    .flatMap((one) => after.map((other) => ({ one, other, gap: Math.abs(one.position - other.position) })))
    .filter(({ one, other, gap }) => gap <= SAME_ROWS && one.id === other.id)
    .sort((a, b) => a.gap - b.gap);
  for (const { one, other } of pairs) if (left.has(other) && left.delete(one)) left.delete(other);
  return [before, after].map((alerts) => alerts.filter((alert) => left.has(alert)));
}

/** Which alerts the second run lost and gained, each run at its own threshold. */
export async function contrastAlerts(
  runs: SavedRun<AnomalyConfig>[],
  names: string[],
): Promise<{ text: string; panels: Panel[] }> {
  const results = await Promise.all(
    runs.map(
      async (run) =>
        new Results(await run.summary(resultsSummary(run.config)), run.config, run.config.threshold),
    ),
  );
  const reviews = runs.map(({ folder }) => readReview(folder));
  const kept = reviews.flatMap(({ sensitivity }, at) =>
    sensitivity === undefined
      ? []
      : `Here ${names[at]} is at the sensitivity that it ran with, ${sensitivityOf(runs[at].config.threshold)}, not the ${sensitivity} that you kept.`,
  );
  if (results.some(({ alertCount }) => alertCount > MOST_LISTED))
    return { text: [`Over ${MOST_LISTED} alerts are too many to pair.`, ...kept].join(' '), panels: [] };

  const { config } = runs[0];
  const isSeveral = hasSeveralStreams(config);
  const [lost, gained] = unpaired(results[0].listed, results[1].listed);
  const named = (alerts: Alert[]) => {
    const places = alerts.map(
      (alert) => whenOf(alert) + (isSeveral ? ` in ${describeAlert(config, alert).stream}` : ''),
    );
    return alerts.length === 0 ? 'none' : `${formatNumber(alerts.length)} (${listSome(places, MOST_NAMED)})`;
  };
  const rows = [lost, gained].flatMap((alerts, at) =>
    alerts.map((alert) => {
      const { stream, reason } = describeAlert(config, alert);
      const mark = reviews[at].marks.find(({ row }) => row === alert.row)?.mark ?? null;
      const came = expectationText(alert.value, alert.expected, alert.text);
      return {
        cells: [
          at === 0 ? 'Lost' : 'Gained',
          whenOf(alert),
          ...(isSeveral ? [stream] : []),
          came,
          reason,
          mark,
        ],
      };
    }),
  );
  if (rows.length === 0) return { text: [`No alert was lost or gained.`, ...kept].join(' '), panels: [] };
  const shared = formatCount(results[0].alertCount - lost.length, 'alert');
  return {
    text: [
      `Against ${names[0]}, ${names[1]} kept ${shared}, lost ${named(lost)} and gained ${named(gained)}.`,
      ...kept,
    ].join(' '),
    panels: [
      {
        type: 'table',
        id: 'alert-changes',
        title: 'Alerts lost and gained',
        help: `From ${names[0]} to ${names[1]}. An alert that moved by up to ${SAME_ROWS} rows counts as kept.`,
        columns: ['Change', 'When', ...(isSeveral ? ['Stream'] : []), 'What came', 'Reason', 'Your mark'].map(
          (title) => ({ title }),
        ),
        rows,
      },
    ],
  };
}
