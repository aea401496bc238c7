import { formatNumber, formatPercent } from '../../common/format';
import { meanOf } from '../../common/statistics';
import { strengthOf, WARM_UP } from '../../models/detector/scorer';
import { PATTERN_ROWS } from '../../models/detector/triggers';
import type { SavedRun } from '../../runner/kind';
import type { Place } from '../../runner/replay';
import { COLOURS } from '../../views/charts/palette';
import { streamChart } from '../../views/charts/stream-chart';
import type { Frame } from '../../views/frame';
import { readReview } from './review';
import type { AnomalyConfig } from './schema';
import { thresholdOf } from './sensitivity';
import { watchedFields } from './streams';
import { aftermathsOf } from './view/aftermath';
import { expectationText, reasonText } from './view/alert-table';
import { thresholdLine } from './view/charts';
import { columnsOf, resultsSummary } from './view/totals';

const SHOWN_ROWS = { before: 100, after: 30 };
/** The memory's recent surprise is set against that of up to so many rows before it. */
const USUAL_ROWS = 500;

const finiteMean = (values: Float64Array, from: number, to: number) =>
  meanOf([...values.subarray(Math.max(0, from), Math.max(0, to))].filter(Number.isFinite));

/** What HTM had to do with a score. `at` is the row's place among the raw scores. */
function partOfHtm({ detector }: AnomalyConfig, reason: string, rawScores: Float64Array, at: number): string {
  const alone = `HTM predicted ${formatPercent(1 - rawScores[at])} of this row (raw score ${formatNumber(rawScores[at])})`;
  if (!reason) return `${alone}.`;
  if (reason !== 'pattern')
    return `This comes from a statistical check, not from HTM, which had no part in the score. ${alone}.`;
  if (detector.type !== 'triggers')
    return `${alone}. The score is the anomaly likelihood: how unusual the latest raw scores are together.`;
  const start = at + 1 - PATTERN_ROWS;
  const [recent, usual] = [
    finiteMean(rawScores, start, at + 1),
    finiteMean(rawScores, start - USUAL_ROWS, start),
  ];
  const before = Number.isNaN(usual) ? '' : `, against ${formatPercent(usual, 1)} of those before`;
  return `${alone}, but no single row decides: it missed ${formatPercent(recent, 1)} of the last ${PATTERN_ROWS} rows${before}.`;
}

/** Says why the frame's row is an alert or is none, from the saved results and at the dashboard's threshold. */
export async function explainAlert(
  run: SavedRun<AnomalyConfig>,
  frame: Frame,
  { controls }: Place,
): Promise<Partial<Frame>> {
  if (frame.skipped) return {};
  const { config } = run;
  const [id, field] = JSON.parse(frame.stream) as string[];
  const threshold = thresholdOf(config.threshold, readReview(run.folder).sensitivity, controls);
  const series = await (await run.summary(resultsSummary(config))).series(id);
  const own = columnsOf(config, field);
  const { sample, at } = series.around(
    {
      numbers: [...new Set([own.value, own.rawScore, own.score, 'anomaly_score', 'expected', 'episode'])],
      texts: [...new Set([own.value, own.reason, 'reason', 'field', 'detail'])],
    },
    frame.row,
    USUAL_ROWS + PATTERN_ROWS,
    SHOWN_ROWS.after,
  );
  // Of several fields, only the one that leads a row has an expected value, and can be blamed for a combination.
  const leaders = sample.texts('field');
  const leads = (place: number) => watchedFields(config).length === 1 || leaders[place] === field;
  const [values, rawScores, leadingScores] = [own.value, own.rawScore, 'anomaly_score'].map(sample.numbers);
  const scores = sample
    .numbers(own.score)
    .map((score, place) => (leads(place) ? leadingScores[place] : score));
  const expected = sample.numbers('expected').map((value, place) => (leads(place) ? value : NaN));
  const reason = sample.texts(leads(at) ? 'reason' : own.reason)[at];
  const cause = reasonText(reason, leads(at) ? sample.texts('detail')[at] : '');
  const score = scores[at];
  const isAlert = score >= threshold;
  // What was expected is a rough guess, and beside an ordinary row it would read as a miss.
  const came = expectationText(values[at], cause ? expected[at] : NaN, sample.texts(own.value)[at]);

  const verdict = isAlert
    ? `An alert. ${cause}.`
    : reason === WARM_UP
      ? 'No alert: in the warm-up the model only learns.'
      : sample.numbers('episode')[at] > 0 && threshold === config.threshold
        ? 'No new alert: the row lies in an episode that has been reported.'
        : cause
          ? `No alert, though there is a weak sign. ${cause}.`
          : 'No alert: nothing about the row is news.';
  const after = isAlert ? aftermathsOf(config, series)({ id, field, reason, row: frame.row }) : undefined;
  const strength =
    config.detector.type === 'triggers' && score > 0 && score < 1
      ? `The cause has a strength of ${formatNumber(strengthOf(score), 3)}, where 1 is just unusual. Strength ÷ (1 + strength) makes`
      : 'It has';
  const scoring = `${strength} the score ${formatNumber(score)}, and an alert needs ${formatNumber(threshold)}.`;

  const { axis } = sample;
  const range: [number, number] = [axis.x[Math.max(0, at - SHOWN_ROWS.before)], axis.x[sample.length - 1]];
  const along = { axis, range, width: 'half', height: 200 } as const;
  const isPattern = reason === 'pattern' && config.detector.type === 'triggers';
  const means = rawScores.map((_, place) =>
    isPattern ? finiteMean(rawScores, place + 1 - PATTERN_ROWS, place + 1) : NaN,
  );
  const valueChart = streamChart({
    ...along,
    id: 'around',
    title: 'What came',
    unit: field,
    lines: [
      { name: 'Actual', values, colour: COLOURS.blue },
      ...(watchedFields(config).length === 1 && expected.some(Number.isFinite)
        ? [{ name: 'Expected', values: expected, colour: COLOURS.muted, dashed: true }]
        : []),
    ],
  });
  const scoreChart = streamChart({
    ...along,
    id: 'scores-around',
    title: 'How it was scored',
    unit: 'Score',
    yAxis: { min: 0, max: 1, interval: 0.5 },
    lines: [
      { name: 'Raw score', values: rawScores, colour: COLOURS.faint },
      ...(isPattern ? [{ name: `Mean of ${PATTERN_ROWS}`, values: means, colour: COLOURS.green }] : []),
      { name: 'Anomaly score', values: scores, colour: COLOURS.orange },
    ],
    extraSeries: [thresholdLine(threshold)],
  });
  const [outcome] = frame.outcomes;
  const alert = {
    label: 'Alert',
    value: isAlert ? 'yes' : 'no',
    note: `It needs ${formatNumber(threshold)}.`,
  };
  return {
    outcomes: [{ ...outcome, figures: [...outcome.figures, alert] }],
    explanation: {
      text: `${verdict} ${came}.${after ? ` ${after.text}` : ''}`,
      detail: `${partOfHtm(config, reason === WARM_UP ? '' : reason, rawScores, at)} ${scoring}`,
      charts: [...(values.some(Number.isFinite) ? [valueChart] : []), scoreChart],
    },
  };
}
