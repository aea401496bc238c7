import { formatNumber, formatPercent } from '../../common/format';
import { sumOf, toPercent } from '../../common/statistics';
import { weight } from '../../models/forecaster/blend';
import { BASELINE, HTM } from '../../models/forecaster/horizon';
import type { SavedRun } from '../../runner/kind';
import type { Place } from '../../runner/replay';
import { valueText } from '../../tools/inspector/input-fields';
import { chartOption, xAxis, yAxis } from '../../views/charts/chart-style';
import { COLOURS } from '../../views/charts/palette';
import { dotSeries } from '../../views/charts/stream-chart';
import type { Frame, Outcome } from '../../views/frame';
import type { ChartPanel } from '../../views/panels';
import { explainFuture } from './explain-future';
import type { ForecastModel } from './forecast-model';
import { methodLabel } from './metric-keys';
import type { ForecastConfig, PlannedConfig } from './schema';
import { forecastChart } from './view/forecast-chart';
import { readSeries, resultsSummary } from './view/series';
import { spanText } from './view/spans';

const SHOWN_ROWS = { before: 48, after: 12 };
const MOST_NAMED_BASELINES = 3;

function sharesChart(parts: { name: string; share: number }[]): ChartPanel {
  const label = { show: true, position: 'right', formatter: '{c}%', color: COLOURS.muted } as const;
  return {
    type: 'chart',
    id: 'blend',
    title: 'Who had a say',
    width: 'half',
    height: 200,
    option: chartOption({
      grid: { left: 8, right: 50, top: 8, bottom: 40 },
      xAxis: xAxis('Share of the forecast, %', { min: 0, max: 100, interval: 50, nameGap: 24 }),
      yAxis: yAxis('', {
        type: 'category',
        data: parts.map(({ name }) => name),
        inverse: true,
        axisTick: { show: false },
        axisLabel: { width: 240, overflow: 'break', lineHeight: 13, interval: 0 },
      }),
      series: {
        type: 'bar',
        name: 'Share, %',
        barMaxWidth: 16,
        label,
        data: parts.map(({ share }, at) => ({
          value: Math.round(toPercent(share)),
          itemStyle: { color: at === 0 ? COLOURS.orange : COLOURS.faint },
        })),
      },
    }),
  };
}

/** How the forecast that a horizon has just made was put together. `wallClock` is of the row that it is for. */
export function blendOf(
  { config, forecaster }: ForecastModel,
  horizon: number,
  wallClock = NaN,
): Outcome['basis'] {
  if (!forecaster.started) return undefined;
  if (!config.blend) return { text: 'It is HTM’s alone, since blending is off.' };
  if (!Number.isNaN(wallClock) && Number.isFinite(forecaster.adjustments?.days?.dateValue(wallClock)))
    return { text: 'That date stood out in earlier years, so their values overruled HTM and the baselines.' };
  const { options, state, firstBaseline } = forecaster.horizons[horizon];
  const record = forecaster.horizons[horizon].recall(forecaster.progress.rows - 1 + options.steps);
  const errors = state.recentErrors;
  /** As the horizon combines them. Of categories, the leader takes all. */
  const sharesOf = (members: number[]) => {
    const present = members.filter((member) => !Number.isNaN(record[member]));
    const [best] = present.toSorted((a, b) => errors[a] - errors[b]);
    const weightOf = (member: number) =>
      config.categorical ? Number(member === best) : weight(errors[member], errors[best]);
    const total = sumOf(present.map(weightOf));
    return members.map((member) => (present.includes(member) ? weightOf(member) / total : 0));
  };
  const [ofHtm, ofBaselines] = sharesOf([HTM, BASELINE]);
  const { keys } = forecaster.baselines;
  const baselines = sharesOf(keys.map((_, at) => firstBaseline + at))
    .map((share, at) => ({ name: methodLabel(keys[at], config.rowSeconds), share: share * ofBaselines }))
    .filter(({ share }) => share > 0)
    .sort((a, b) => b.share - a.share);
  const others = sumOf(baselines.splice(MOST_NAMED_BASELINES).map(({ share }) => share));
  if (others > 0) baselines.push({ name: 'Other baselines', share: others });

  const [htm, baseline] = [HTM, BASELINE].map((member) => valueText(forecaster.target.give(record[member])));
  const [htmError, baselineError] = [HTM, BASELINE].map((member) =>
    config.categorical ? formatPercent(errors[member]) : formatNumber(errors[member], 3),
  );
  const lately = config.categorical ? 'wrong on' : 'off by';
  const ruling = config.categorical
    ? `${ofHtm > 0 ? 'HTM’s answer' : 'theirs'} was taken`
    : `HTM counted for ${formatPercent(ofHtm)}`;
  const isHoliday = Boolean(forecaster.adjustments?.days?.holidayEffect(wallClock));
  return {
    text: `HTM said ${htm} and the simple baselines ${baseline}. Lately HTM had been ${lately} ${htmError} and they ${baselineError}, so ${ruling}.${isHoliday ? ' Both allow for a holiday, going by earlier ones.' : ''}`,
    chart: sharesChart([{ name: 'HTM', share: ofHtm }, ...baselines]),
  };
}

/** Says what became of the forecast that was made on the frame's row, among the saved results around it. */
export async function explainForecast(
  run: SavedRun<ForecastConfig>,
  config: PlannedConfig,
  frame: Frame,
  place: Place,
): Promise<Partial<Frame>> {
  const summary = await run.summary(resultsSummary(run.config));
  const series = await summary.series(config.id);
  const categories = config.categorical ? summary.totals : undefined;
  const asked = place.horizon ?? config.steps[0];
  const ofFuture = await explainFuture({ ...run, config }, { series, categories }, frame, asked);
  if (ofFuture || frame.skipped) return ofFuture ?? {};

  const outcome = frame.outcomes.find(({ horizon }) => horizon === asked) ?? frame.outcomes[0];
  const { horizon: steps = 1, basis, targetTime } = outcome;
  const gone =
    steps === asked
      ? ''
      : ` A forecast ${spanText(asked, config.rowSeconds)} ahead is kept only from the latest row.`;
  let origin = 0;
  const around = readSeries(
    (columns) => {
      const { sample, at } = series.around(columns, frame.row, SHOWN_ROWS.before, steps + SHOWN_ROWS.after);
      origin = at;
      return sample;
    },
    steps,
    categories,
  );
  const target = origin + steps;
  const row = around.axis.rows?.[target];
  const text = (value: number) => valueText(around.categories ? around.categories[value] : value);
  const made = outcome.figures[0].value;
  // The effect of known inputs is added only when the row comes.
  const forecast = row === undefined ? made : text(around.forecast[target]);
  const moved = config.known?.length && forecast !== made ? ` Known inputs then moved it from ${made}.` : '';
  const [low, high] = [around.interval?.low[target] ?? NaN, around.interval?.high[target] ?? NaN];
  const actual = around.actual[target];
  const side = actual < low ? 'below' : actual > high ? 'above' : 'inside';
  const interval = `, ${side} the ${formatPercent(config.level)} interval of ${formatNumber(low)} to ${formatNumber(high)}`;
  const came =
    row === undefined
      ? 'That lies beyond the data.'
      : Number.isNaN(actual)
        ? 'That row has no value.'
        : `Then came ${text(actual)}${Number.isNaN(low) ? '' : interval}.`;
  const rowName = row === undefined ? '' : `row ${formatNumber(row)}`;
  const when = targetTime && rowName ? `${targetTime} (${rowName})` : targetTime || rowName;
  const dot = (value: number, colour: string) =>
    dotSeries([around.axis.x[target], value, row ?? NaN], colour);
  const chart = forecastChart(
    around,
    {
      id: 'around',
      title: 'From the row where it was made to the row that it is for',
      width: 'half',
      height: 200,
      unit: config.field,
      shades: [{ fromRow: origin, toRow: target, colour: COLOURS.purple, opacity: 0.14 }],
      extraSeries:
        row === undefined ? [] : [dot(actual, COLOURS.blue), dot(around.forecast[target], COLOURS.orange)],
    },
    config.level,
  );
  return {
    explanation: {
      text: `The forecast ${spanText(steps, config.rowSeconds)} ahead${when && `, for ${when},`} was ${forecast}. ${came}`,
      detail: (basis?.text ?? '') + moved + gone,
      charts: [chart, ...(basis?.chart ? [basis.chart] : [])],
    },
  };
}
