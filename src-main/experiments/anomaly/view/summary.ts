import { formatCount, formatNumber, formatSpan, listSome } from '../../../common/format';
import type { Figure, RunView, Verdict } from '../../../views/panels';
import { describeCatch, formatScore } from '../labels/label-metrics';
import { nabScore, type Tally } from '../labels/nab-score';
import type { AnomalyConfig } from '../schema';
import { hasSeveralStreams, isLabelled, streamName, streamsOf } from '../streams';
import type { Aftermath } from './aftermath';
import { describeAlert, expectationText, momentText, reasonText, whenOf } from './alert-table';
import type { Alert, Results } from './results';

const MOST_NAMED = 3;

/** `after` is what followed the leading alert. */
export function summarise(
  config: AnomalyConfig,
  results: Results,
  after?: Aftermath,
): Pick<RunView, 'verdict' | 'figures'> {
  const { alertCount, threshold, warmUpRows: warmUp, watchedRows: watched } = results;
  const tally = isLabelled(config) ? results.tally() : undefined;
  const alertFigure = {
    label: 'Alerts',
    value: formatNumber(alertCount),
    note: `at threshold ${formatNumber(threshold)}`,
    help: 'Rows whose anomaly score reaches the threshold.',
  };
  const rowsFigure = {
    label: 'Rows watched',
    value: formatNumber(watched),
    note: `after ${formatCount(warmUp, 'row')} of warm-up`,
    help: 'During the warm-up the model only learns, and raises no alert.',
  };
  const figures = tally ? labelFigures(tally) : [rowsFigure, patternFigure(results)];
  const { text, tone } = verdict(config, results, tally);
  const stopped = stoppedText(config, results);
  const alert = leadingText(config, results, after);
  const isOpen = !tally && (after?.lasts || (stopped && !alert));
  return {
    verdict: {
      answer: alert ?? stopped,
      text: [text, alert && stopped].filter(Boolean).join(' '),
      tone: isOpen ? 'bad' : tone,
    },
    figures: [alertFigure, ...figures],
  };
}

const causeOf = ({ reason }: Alert) => reasonText(reason, '').split(':')[0].toLowerCase();

function leadingText(config: AnomalyConfig, results: Results, after?: Aftermath): string | undefined {
  const alert = results.leadingAlert();
  if (!alert) return undefined;
  const { value, expected, text, rowsSince, timeSince, isRecent, reason, detail } = alert;
  const isSeveral = hasSeveralStreams(config);
  const gap = timeSince > 0 ? formatSpan(timeSince) : formatCount(rowsSince, 'row');
  const age = rowsSince === 0 ? 'the last row' : `${gap} before ${isSeveral ? 'its' : 'the'} end`;
  const opening = isSeveral
    ? `Look first at ${describeAlert(config, alert).stream}. It has the ${isRecent ? 'strongest recent' : 'latest'} alert, at`
    : 'The latest alert is at';
  const came =
    reason === 'silence' ? detail && `There was ${detail}` : expectationText(value, expected, text);
  return [
    `${opening} ${whenOf(alert)}, ${age}: ${causeOf(alert)}.`,
    !after?.hasPeak && came && `${came}.`,
    after?.text,
    after?.caveat,
  ]
    .filter(Boolean)
    .join(' ');
}

/** Names the streams whose rows end long before the table's, the latest to stop first. */
function stoppedText(config: AnomalyConfig, results: Results): string | undefined {
  const streams = streamsOf(config);
  const stopped = results
    .ranking()
    .flatMap(({ endedAt, place, isDaily }) => (endedAt === undefined ? [] : { endedAt, place, isDaily }))
    .sort((a, b) => b.endedAt - a.endedAt)
    .map(
      ({ endedAt, place, isDaily }) =>
        `${streamName(config, streams[place])} (${momentText(endedAt, 0, isDaily)})`,
    );
  if (stopped.length === 0) return undefined;
  return `${formatNumber(stopped.length)} of ${formatCount(streams.length, 'stream')} stopped reporting before the table ends: ${listSome(stopped, MOST_NAMED)}.`;
}

function patternFigure({ alertCount, patternCount: found }: Results): Figure {
  return {
    label: 'Raised by HTM',
    value: formatNumber(found),
    note: `and ${formatNumber(alertCount - found)} by other triggers`,
    help: 'Alerts for an unexpected pattern come from the HTM model. The others come from statistics of the values, their shapes and their times.',
  };
}

function labelFigures(tally: Tally): Figure[] {
  const { windows, hits, falseAlarms } = tally;
  return [
    {
      label: 'Hits',
      value: formatNumber(hits),
      note: `of ${formatNumber(windows)} labelled`,
      help: 'Labelled anomalies with at least one alert inside. Those within the warm-up do not count.',
    },
    {
      label: 'Misses',
      note: 'labelled, with no alert',
      value: formatNumber(windows - hits),
      help: 'Labelled anomalies without an alert.',
    },
    {
      label: 'False alarms',
      note: 'outside the labels',
      value: formatNumber(falseAlarms),
      help: 'Alerts outside every labelled anomaly.',
    },
    {
      label: 'NAB score',
      value: formatScore(nabScore(tally, 'standard')),
      note: 'silence scores 0, perfect 100',
      help: "NAB's standard profile: early hits earn most, and one miss costs as much as eighteen false alarms.",
    },
  ];
}

function verdict(config: AnomalyConfig, results: Results, tally?: Tally): Verdict {
  const { alertCount, listed, watchedRows: watched } = results;
  if (watched === 0)
    return {
      text: 'Every row so far lies in the warm-up, where no alert is raised. It takes more rows.',
      tone: 'neutral',
    };
  if (tally && tally.windows > 0) {
    const score = nabScore(tally, 'standard') ?? 0;
    return {
      text: `The alerts ${describeCatch(tally)}.`,
      tone: score >= 50 ? 'good' : score > 0 ? 'neutral' : 'bad',
    };
  }
  const rows = formatCount(watched, 'row');
  if (alertCount === 0) return { text: `Nothing stood out in the ${rows} after the warm-up.`, tone: 'good' };
  const top = listed.reduce((best, alert) => (alert.score > best.score ? alert : best));
  // Of several streams, the answer names one, and another here would be a rival to it.
  const strongest =
    alertCount === 1 || hasSeveralStreams(config)
      ? ''
      : `; the strongest is at ${whenOf(top)} (${causeOf(top)})`;
  return { text: `${formatCount(alertCount, 'alert')} in ${rows}${strongest}.`, tone: 'neutral' };
}
