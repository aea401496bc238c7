import { formatCount, formatNumber, formatSpan } from '../../../common/format';
import type { Figure, RunView, Verdict } from '../../../views/panels';
import { describeCatch, formatScore } from '../labels/label-metrics';
import { nabScore, type Tally } from '../labels/nab-score';
import type { AnomalyConfig } from '../schema';
import { hasSeveralStreams, isLabelled } from '../streams';
import { describeAlert, expectationText } from './alert-table';
import type { Alert, Results } from './results';

export function summarise(config: AnomalyConfig, results: Results): Pick<RunView, 'verdict' | 'figures'> {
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
  return {
    verdict: { answer: latestText(config, results), ...verdict(config, results, tally) },
    figures: [alertFigure, ...figures],
  };
}

function placeAndCause(config: AnomalyConfig, alert: Alert): [place: string, cause: string] {
  const { time, stream, reason } = describeAlert(config, alert);
  const when = time.replace(/(\d\d:\d\d):00$/, '$1') || `row ${formatNumber(alert.row)}`;
  return [`${when}${hasSeveralStreams(config) ? ` in ${stream}` : ''}`, reason.split(':')[0].toLowerCase()];
}

function latestText(config: AnomalyConfig, results: Results): string | undefined {
  const alert = results.latestAlert();
  if (!alert) return undefined;
  const { value, expected, text, rowsSince, timeSince } = alert;
  const [place, cause] = placeAndCause(config, alert);
  const gap = timeSince > 0 ? formatSpan(timeSince) : formatCount(rowsSince, 'row');
  const age = rowsSince === 0 ? 'the last row' : `${gap} before the end`;
  return `The latest alert is at ${place}, ${age}: ${cause}. ${expectationText(value, expected, text)}.`;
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
  const [place, cause] = placeAndCause(config, top);
  const strongest = alertCount === 1 ? '' : `; the strongest is at ${place} (${cause})`;
  return { text: `${formatCount(alertCount, 'alert')} in ${rows}${strongest}.`, tone: 'neutral' };
}
