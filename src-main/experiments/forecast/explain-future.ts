import { formatCount, formatNumber, formatPercent } from '../../common/format';
import { pullPath } from '../../models/forecaster/path/pull';
import type { SavedRun } from '../../runner/kind';
import type { Series } from '../../runs/summary/series';
import { valueText } from '../../tools/inspector/input-fields';
import type { Frame, Outcome } from '../../views/frame';
import { periodName } from './metric-keys';
import { PATH_ERRORS_FILE } from './result-columns';
import type { PlannedConfig } from './schema';
import { readFuture, shortTimes } from './view/future';
import { closeUp } from './view/latest-panels';
import { formatError } from './view/scoreboard';
import { spanText } from './view/spans';
import { errorByHorizon, readPathErrors } from './view/track-record';

/** Less of a pull than this counts as none. */
const LEAST_PULL = 0.01;

const inWords = (items: string[]) => new Intl.ListFormat('en-GB').format(items);

/** The most that a forecast of one of `steps` can draw this row of the path towards itself. */
function mostPull({ steps, categorical }: PlannedConfig, ahead: number, length: number): number {
  if (categorical) return 0;
  const pulls = new Float64Array(length);
  const anchors = steps
    .filter((each) => each <= length)
    .map((each) => ({ at: each - 1, value: 1, error: 0 }));
  pullPath(
    pulls,
    anchors.sort((a, b) => a.at - b.at),
  );
  return pulls[ahead - 1];
}

function pathMembers({ categorical, seasons, rowSeconds }: PlannedConfig): string {
  const names = seasons.map((rows) => periodName(rows, rowSeconds) ?? spanText(rows, rowSeconds));
  const cycles = names.length > 0 ? [`the usual course of each ${inWords(names)}`] : [];
  return categorical
    ? `the simple rule that did best at this distance, of ${inWords(['the last value', 'the commonest', ...cycles, 'what followed the longest match'])}`
    : `a blend of simple models, weighted by how well each did at this distance: ${inWords(['recent levels', ...cycles, 'similar stretches of the past', 'regressions'])}`;
}

/** What made a row of the path. `learned` is the model's own forecast, if the distance is one of `steps`. */
function makingOf(
  config: PlannedConfig,
  { ahead, length, value }: { ahead: number; length: number; value: string },
  learned?: Outcome,
): string {
  const { steps, rowSeconds, blend, known, holidayDates } = config;
  const effects =
    known?.length || holidayDates?.length ? ' Known inputs and holidays add their effects.' : '';
  if (learned) {
    const made = learned.figures[0].value;
    const isAlone = made === value || ahead === 1 || !blend;
    const weighed = isAlone
      ? ''
      : ` That gave ${made}, which was then weighed against ${pathMembers(config)}.`;
    return `${learned.basis?.text ?? ''}${weighed}${effects}`;
  }
  const pull = mostPull(config, ahead, length);
  const taught = `it learned to look only ${inWords(steps.map((each) => spanText(each, rowSeconds)))} ahead`;
  const part =
    pull < LEAST_PULL
      ? `HTM has no say this far: ${taught}.`
      : `HTM has little say here: ${taught}, and ${formatPercent(pull)} of what it changes there carries over.`;
  return `It comes from ${pathMembers(config)}.${effects} ${part}`;
}

/** Release 1.0.0 had no path. Each row of its future came from the shortest horizon that reaches it. */
function makingInFirstRelease({ steps, rowSeconds }: PlannedConfig, ahead: number): string {
  const reach = Math.min(...steps.filter((each) => each >= ahead));
  return `It is the forecast ${spanText(reach, rowSeconds)} ahead that was made ${formatCount(reach - ahead, 'row')} before this one. Step back to see how.`;
}

/** Explains a row of the saved future. Gives nothing unless that was made from the frame's row, and goes so far. */
export async function explainFuture(
  run: SavedRun<PlannedConfig>,
  { series, categories }: { series: Series; categories?: string[] },
  frame: Frame,
  ahead: number,
): Promise<Partial<Frame> | undefined> {
  const { config } = run;
  // Only a live run's future can be from an earlier row than the last.
  if (frame.row !== series.span.lastRow && !run.record.live) return undefined;
  const future = await readFuture(run, series.span.lastRow);
  const at = future.ahead.indexOf(ahead);
  if (future.origin !== frame.row || at < 0) return undefined;

  const value = valueText(future.forecasts[at]);
  const label = `${spanText(ahead, config.rowSeconds)} ahead`;
  const when = shortTimes(future.times)[at];
  const interval = Number.isNaN(future.low[at])
    ? ''
    : `, with ${formatPercent(config.level)} odds of lying between ${formatNumber(future.low[at])} and ${formatNumber(future.high[at])}`;
  const learned = frame.outcomes.find(({ horizon }) => horizon === ahead);
  const making =
    learned || run.folder.has(PATH_ERRORS_FILE)
      ? makingOf(config, { ahead, length: future.ahead.at(-1) ?? 0, value }, learned)
      : makingInFirstRelease(config, ahead);

  const trials = await readPathErrors(run);
  const trial = trials.ahead.indexOf(ahead);
  const [error, lastValue] = [trials.errors[trial], trials.lastValue[trial]].map((each) =>
    config.categorical ? formatPercent(each) : formatError(each),
  );
  const missed = config.categorical ? 'wrong on' : 'off by';
  const record =
    learned || trial < 0
      ? ''
      : ` Tried on the recent past, such forecasts were ${missed} ${error}, and repeating the last value was ${missed} ${lastValue}.`;

  const size = { width: 'half', height: 200, help: undefined } as const;
  const path = closeUp(config, series, future, { steps: config.steps[0], categories, marked: at });
  const second = learned?.basis?.chart ?? (trial >= 0 && errorByHorizon(config, trials, trial));
  const outcome: Outcome = {
    label,
    horizon: ahead,
    title: 'Forecast',
    help: 'HTM gives no odds for this distance.',
    figures: [
      { label: 'Forecast', value },
      { label: 'Actual', value: 'beyond the data' },
    ],
  };
  return {
    outcomes: learned
      ? frame.outcomes.map((each) => (each === learned ? { ...each, figures: outcome.figures } : each))
      : [...frame.outcomes, outcome],
    explanation: {
      text: `The forecast ${label}${when && `, for ${when},`} is ${value}${interval}.`,
      detail: making + record,
      charts: [
        { ...path, ...size, id: 'around', futureAfter: undefined },
        ...(second ? [{ ...second, ...size }] : []),
      ],
    },
  };
}
