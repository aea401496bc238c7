import { formatNumber } from '../../../common/format';
import { positionOf } from '../../../common/statistics';
import { WARM_UP } from '../../../models/detector/scorer';
import type { SavedRun } from '../../../runner/kind';
import { modelSection } from '../../../runner/stream/model-trace';
import { RESULTS_FILE } from '../../../runs/run-folder';
import type { Control, RunView, ViewRequest } from '../../../views/panels';
import { choiceControl } from '../../../views/samples';
import { type Range, type Sample, stepsBack } from '../../../runs/summary/series';
import type { LabelWindow } from '../labels/nab-score';
import { windowsOfRows } from '../labels/windows';
import { readReview, type Review } from '../review';
import type { AnomalyConfig } from '../schema';
import { SENSITIVITY, sensitivityOf, suggestSensitivity, thresholdOf } from '../sensitivity';
import { streamName, streamsOf, watchedFields } from '../streams';
import { aftermathsOf, leadingAftermath } from './aftermath';
import { alertTable, describeAlert, markTable, SHOWN_STREAM, streamKey } from './alert-table';
import { streamCharts } from './charts';
import { overviewTable } from './overview';
import { type Alert, Results } from './results';
import { stretchChart } from './stretch-chart';
import { summarise } from './summary';
import { columnsOf, resultsSummary } from './totals';

/** Of a long series, what followed is told for so many alerts. */
const MOST_TOLD = 5;

/** The alerts nearest to the middle of the zoom, or else the latest. */
function nearest(alerts: Alert[], range: Range | undefined, most: number): Alert[] {
  const distance = ({ x }: Alert) => (range ? Math.abs(x - (range[0] + range[1]) / 2) : -x);
  return alerts.sort((a, b) => distance(a) - distance(b)).slice(0, most);
}

function sensitivityControl({ threshold: own }: AnomalyConfig, review: Review, results: Results): Control {
  const { threshold, alertCount } = results;
  const [value, made] = [threshold, own].map(sensitivityOf);
  const kept = review.sensitivity ?? made;
  const suggestion = suggestSensitivity(review.marks, own, threshold);
  if (suggestion && suggestion.value !== value) {
    // It moves the unmarked alerts too.
    const then = results.alertCountAt(thresholdOf(own, suggestion.value));
    suggestion.text += ` Alerts go from ${formatNumber(alertCount)} to ${formatNumber(then)}.`;
  }
  return {
    type: 'slider',
    id: 'sensitivity',
    label: 'Sensitivity',
    help:
      threshold === own
        ? 'Higher gives more alerts.'
        : `Exports follow it, and so does Runs once it is kept. The run’s files and live notices stay at ${made}.`,
    value,
    ...SENSITIVITY,
    // No score reaches further, so the slider's travel goes to where it matters.
    min: Math.max(SENSITIVITY.min, Math.min(sensitivityOf(results.topScore()) - 1, value, kept, made)),
    kept,
    suggestion,
  };
}

/** Each is drawn from where the cause of its alerts began, which may be before the first of them came. */
function episodesOf(sample: Sample, alerts: readonly Alert[]): LabelWindow[] {
  const { x } = sample.axis;
  return windowsOfRows(sample.numbers('episode')).map(({ first, last }) => {
    const inside = alerts.filter((alert) => alert.x >= x[first] && alert.x <= x[last]);
    const starts = inside.map(({ start, reason }) =>
      reason === 'silence' ? first - 1 : positionOf(x, start),
    );
    return { first: Math.max(0, Math.min(first, ...starts)), last };
  });
}

export async function anomalyView(run: SavedRun<AnomalyConfig>, request: ViewRequest): Promise<RunView> {
  const { config } = run;
  const { range } = request;
  // Until it has results, a run's config may still lack the automatic choices.
  const summary = run.folder.has(RESULTS_FILE) ? await run.summary(resultsSummary(config)) : undefined;
  if (!summary?.all.length) return { figures: [], sections: [] };
  const review = readReview(run.folder);
  const threshold = thresholdOf(config.threshold, review.sensitivity, request.controls);
  const { status, live } = run.record;
  const resultsAt = (level: number) =>
    new Results(summary, config, level, status === 'finished' || live !== undefined);
  const results = resultsAt(threshold);
  const kept = thresholdOf(config.threshold, review.sensitivity);

  const streams = streamsOf(config).map((stream) => ({
    ...stream,
    key: streamKey(stream.id ?? '', stream.field),
    name: streamName(config, stream),
  }));
  // Unless one is chosen, the most pressing stream is shown. Neither the slider nor a live run changes it.
  const first = status === 'running' ? results.firstAlert() : undefined;
  const wanted = request.controls.stream ?? (first && describeAlert(config, first).key);
  const atKept = kept === threshold ? results : resultsAt(kept);
  const pressing = status === 'running' ? 0 : (atKept.ranking().at(0)?.place ?? 0);
  const shown = streams.find(({ key }) => key === wanted) ?? streams[pressing];
  if (!shown) return { figures: [], sections: [] };

  const isSeveral = streams.length > 1;
  const place = streams.indexOf(shown);
  const choices = streams.map(({ key, name }) => ({ value: key, label: name }));
  const scopes = [
    { value: 'all', label: 'All streams' },
    { value: SHOWN_STREAM, label: 'This stream' },
  ];
  const scope = choiceControl({ id: 'listed', label: 'Alerts of', choices: scopes }, request.controls);
  const controls: Control[] = [sensitivityControl(config, review, results)];
  if (isSeveral)
    controls.unshift({ type: 'choice', id: 'stream', label: 'Stream', value: shown.key, choices }, scope);
  const list =
    isSeveral && scope.value === SHOWN_STREAM
      ? { listed: results.listedOf(place), alertCount: results.ofStream(place).alertCount, of: shown.name }
      : results;
  const marks = new Map(review.marks.map(({ row, mark }) => [row, mark]));

  const series = await summary.series(shown.id);
  const leading = results.leadingAlert();
  const aftermath = aftermathsOf(config, series);
  const isShown = ({ id }: Alert) => id === (shown.id ?? '');
  const earlier = results.listed
    .filter(({ id, field, row }) => id === leading?.id && field === leading.field && row < leading.row)
    .slice(-MOST_TOLD);
  const tell =
    !leading || isShown(leading) ? aftermath : aftermathsOf(config, await summary.series(leading.id));
  const afterLeading = leading && leadingAftermath(tell, leading, earlier);
  // In a long series, each costs a read. A click on an alert zooms to it, and shows its series.
  const told = new Set(
    series.rowsPerBlock === 1 ? list.listed : nearest(list.listed.filter(isShown), range, MOST_TOLD),
  );
  const followed = (alert: Alert) => (told.has(alert) && isShown(alert) ? aftermath(alert)?.text : undefined);
  const stretch = series.zoom(range);
  const { value, rawScore, score, reason } = columnsOf(config, shown.field);
  const sample = stretch.sample({
    numbers: [...new Set([value, rawScore, score, 'anomaly_score', 'novelty', 'episode', 'window'])],
    texts: [reason, 'field'],
  });
  const alerts = results.listed.filter(isShown);
  const own = list === results ? alerts.filter(({ field }) => field === shown.field) : list.listed;
  // An alert for a combination is not among the scores of the field that it blames.
  const [leaders, leadingScores] = [sample.texts('field'), sample.numbers('anomaly_score')];
  const shape = stretchChart(series, { column: value, unit: shown.field, alerts: own, range });
  const ownScores = sample
    .numbers(score)
    .map((each, at) => (leaders[at] === shown.field ? leadingScores[at] : each));
  // The fields of a row share their episodes. One in which only other fields alerted says nothing of this one.
  const sharesEpisodes = watchedFields(config).length > 1;
  const concernsShown = ({ first: from, last }: LabelWindow) =>
    !sharesEpisodes || ownScores.slice(from, last + 1).some((each) => each >= threshold);
  const [values, scores, ...details] = streamCharts({
    values: sample.numbers(value).some(Number.isFinite) ? sample.numbers(value) : undefined,
    rawScores: sample.numbers(rawScore),
    scores: ownScores,
    novelty: sample.numbers('novelty').some(Number.isFinite) ? sample.numbers('novelty') : undefined,
    // They were counted at the run's own threshold, and do not hold at another.
    episodes: threshold === config.threshold ? episodesOf(sample, alerts).filter(concernsShown) : [],
    sharesEpisodes,
    stepsBack: stepsBack(series.span),
    warmUp: sample.texts(reason).lastIndexOf(WARM_UP) + 1,
    windows: windowsOfRows(sample.numbers('window')),
    isSample: sample.length < stretch.length,
    name: shown.name,
    unit: shown.field,
    axis: sample.axis,
    range,
    threshold,
  });
  return {
    ...summarise(config, results, afterLeading),
    subject: { stream: shown.key },
    sections: [
      ...(isSeveral ? [{ id: 'streams', panels: [overviewTable(streams, shown.key, results)] }] : []),
      {
        id: 'alerts',
        controls,
        panels: [
          values,
          { ...scores, help: `${scores.help} Click a point to ask why.` },
          alertTable(config, list, marks, followed),
        ],
      },
      ...(marks.size > 0
        ? [{ id: 'marks', panels: [markTable(config, summary.all, review.marks, threshold)] }]
        : []),
      { id: 'details', panels: [...(shape ? [shape] : []), ...details] },
      await modelSection(run, stretch, range),
    ],
  };
}
