import { decimalsFor, formatCell, formatCount, formatNumber, formatPercent } from '../../../common/format';
import type { Metrics } from '../../../runs/run-record';
import { toDigits } from '../../../common/statistics';
import { chartOption, xAxis, yAxis } from '../../../views/charts/chart-style';
import { COLOURS } from '../../../views/charts/palette';
import type { ChartPanel, Figure, TablePanel, Verdict } from '../../../views/panels';
import type { PlannedConfig } from '../schema';
import { methodLabel, metricKey, parseMetricKey, type Measure } from '../metric-keys';
import { spanText } from './spans';

const [FINAL, HTM, BLEND, LAST] = ['', 'htm', 'baseline', 'last_value'];
/** A smaller share of the error is within what another seed would change. */
const LEAST_GAIN = 0.02;
const FEWEST_ROWS_TO_JUDGE = 30;
const BEST_BASELINES_DRAWN = 3;
const BAR_COLOURS = new Map([
  [FINAL, COLOURS.orange],
  [HTM, COLOURS.green],
]);

/** Three digits, also where the last is 0, so that errors line up. */
export function formatError(value: number): string {
  const decimals = decimalsFor([value]);
  return decimals ? formatCell(value, decimals - 1) : formatNumber(value, 3);
}

/** What a figure is measured in, and what the simplest rule scores. */
export const lastValueNote = ({ categorical, field }: PlannedConfig, score: string) =>
  categorical
    ? `repeating the last value is right ${score} of the time`
    : `in ${field}; repeating the last value errs by ${score}`;

/** A run's scores, put into words. */
export class Scoreboard {
  private readonly measure: Measure;

  constructor(
    private readonly config: PlannedConfig,
    private readonly metrics: Metrics,
  ) {
    this.measure = config.categorical ? 'accuracy' : 'mae';
  }

  verdict(steps: number): Verdict {
    const scored = this.get(FINAL, steps, 'scored_rows') || 0;
    if (scored < FEWEST_ROWS_TO_JUDGE) {
      return {
        tone: 'neutral',
        text: `With ${formatCount(scored, 'scored row')}, it is too early to tell whether HTM helps.`,
      };
    }
    const rival = this.bestOf([...this.baselines(steps), BLEND], steps);
    const [ours, theirs] = [this.error(FINAL, steps), this.error(rival, steps)];
    const [ourScore, theirScore] = [this.score(FINAL, steps), this.score(rival, steps)];
    const start = `The forecast ${this.span(steps)} ahead is ${this.config.categorical ? `right ${ourScore} of the time` : `off by ${ourScore} on average`}`;
    const name =
      rival === BLEND ? 'a blend of simple baselines' : `the baseline “${this.label(rival).toLowerCase()}”`;
    if (ours < theirs * (1 - LEAST_GAIN) && this.isClear(theirs - ours, scored)) {
      return {
        tone: 'good',
        text: `${start}. With HTM it errs ${formatPercent(1 - ours / theirs)} less than ${name} (${theirScore}).`,
      };
    }
    if (ours > theirs * (1 + LEAST_GAIN) && this.isClear(ours - theirs, scored)) {
      return { tone: 'bad', text: `${start}. HTM added nothing: ${name} does better (${theirScore}).` };
    }
    return { tone: 'neutral', text: `${start}. HTM added nothing: ${name} does as well (${theirScore}).` };
  }

  figures(steps: number): Figure[] {
    const { categorical, scoreFrom, level } = this.config;
    const best = this.bestOf(this.baselines(steps), steps);
    const measure = categorical ? 'Accuracy' : 'Error';
    const coverage: Figure = {
      label: 'Inside the interval',
      value: formatPercent(this.get(FINAL, steps, 'coverage'), 1),
      note: `of the values, ${this.span(steps)} ahead; the aim is ${formatPercent(level)}`,
      help: `How often the actual value lay inside the ${formatPercent(level)} interval.`,
    };
    return [
      {
        label: `${categorical ? 'Accuracy' : 'Mean error'}, ${this.span(steps)} ahead`,
        value: this.score(FINAL, steps),
        note: lastValueNote(this.config, this.score(LAST, steps)),
        help: `${categorical ? 'How often the final forecast was right' : "The final forecast's mean absolute error, in the data's units"}, from row ${scoreFrom} on.`,
      },
      {
        label: `${measure} of HTM alone`,
        value: this.score(HTM, steps),
        note: `${this.span(steps)} ahead, without the baselines`,
        help: "The same for the model's own forecast, without the baselines.",
      },
      {
        label: `${measure} of the best single rule`,
        value: this.score(best, steps),
        note: `“${this.label(best).toLowerCase()}”`,
        help: 'The baseline that turned out best. A blend of the baselines may do better.',
      },
      ...(categorical ? [] : [coverage]),
    ];
  }

  /** The forecast among its strongest rivals, best first. */
  bars(steps: number): ChartPanel[] {
    const { categorical, field } = this.config;
    if (!this.get(FINAL, steps, 'scored_rows')) return [];
    const byError = (a: string, b: string) => this.error(a, steps) - this.error(b, steps);
    const rivals = this.baselines(steps).sort(byError).slice(0, BEST_BASELINES_DRAWN);
    const methods = [...new Set([FINAL, HTM, BLEND, LAST, ...rivals])]
      .filter((method) => Number.isFinite(this.get(method, steps)))
      .sort(byError);
    const data = methods.map((method) => ({
      value: toDigits(this.get(method, steps) * (categorical ? 100 : 1), 4),
      itemStyle: { color: BAR_COLOURS.get(method) ?? COLOURS.faint },
      label: { formatter: this.score(method, steps) },
    }));
    const option = chartOption({
      grid: { left: 190, right: 52, top: 4, bottom: 46 },
      xAxis: xAxis(categorical ? '% of rows right' : `Mean absolute error in ${field}`, {
        min: 0,
        splitNumber: 3,
      }),
      yAxis: yAxis('', {
        type: 'category',
        data: methods.map((method) => this.label(method)),
        inverse: true,
        axisTick: { show: false },
        axisLabel: {
          interval: 0,
          hideOverlap: false,
          width: 170,
          lineHeight: 13,
          overflow: 'break',
          color: COLOURS.ink,
        },
      }),
      series: [
        { type: 'bar', barMaxWidth: 18, label: { show: true, position: 'right', color: COLOURS.ink }, data },
      ],
    });
    const title = `${categorical ? 'Accuracy' : 'Error'} by method, ${this.span(steps)} ahead`;
    const help = 'Best first. The grey ones are simple baselines, which need no HTM.';
    return [{ type: 'chart', id: 'ranked-errors', title, help, width: 'half', height: 260, option }];
  }

  /** After the last value, baselines come best first, for the chosen horizon. */
  table(steps: number): TablePanel {
    const { config } = this;
    const baselines = this.baselines(steps)
      .filter((method) => method !== LAST)
      .sort((a, b) => this.error(a, steps) - this.error(b, steps));
    const cell = (method: string, each: number) => {
      const value = this.get(method, each);
      return Number.isNaN(value) ? null : config.categorical ? formatPercent(value, 1) : value;
    };
    const scored = this.get(FINAL, steps, 'scored_rows') || 0;
    const methods = [FINAL, HTM, BLEND, LAST, ...baselines];
    const decimals = decimalsFor(config.steps.map((each) => this.get(FINAL, each)));
    return {
      type: 'table',
      id: 'scores',
      title: config.categorical ? 'Accuracy by method' : 'Mean absolute error by method',
      help: `Over ${formatCount(scored, 'row')}, from row ${config.scoreFrom} on. A baseline that lacks history repeats the last value.`,
      width: 'half',
      columns: [
        { title: 'Method' },
        ...config.steps.map((each) => ({ title: `${this.span(each)} ahead`, numeric: true, decimals })),
      ],
      rows: (scored > 0 ? methods : []).map((method) => ({
        cells: [this.label(method), ...config.steps.map((each) => cell(method, each))],
      })),
      empty: 'No row has been scored.',
    };
  }

  /** With categories, a difference of a row or two is chance. */
  private isClear(errorGap: number, scored: number): boolean {
    return !this.config.categorical || errorGap * scored > 2.5;
  }

  private baselines(steps: number): string[] {
    return Object.keys(this.metrics)
      .flatMap((key) => parseMetricKey(key) ?? [])
      .filter(
        (key) =>
          key.steps === steps && key.measure === this.measure && ![FINAL, HTM, BLEND].includes(key.method),
      )
      .map((key) => key.method);
  }

  private bestOf(methods: string[], steps: number): string {
    return methods.reduce(
      (best, method) => (this.error(method, steps) < this.error(best, steps) ? method : best),
      LAST,
    );
  }

  private get(method: string, steps: number, measure = this.measure): number {
    return this.metrics[metricKey(method, measure, steps)] ?? NaN;
  }

  private error(method: string, steps: number): number {
    return this.config.categorical ? 1 - this.get(method, steps) : this.get(method, steps);
  }

  private score(method: string, steps: number): string {
    const value = this.get(method, steps);
    return this.config.categorical ? formatPercent(value, 1) : formatError(value);
  }

  private span(steps: number): string {
    return spanText(steps, this.config.rowSeconds);
  }

  private label(method: string): string {
    return methodLabel(method, this.config.rowSeconds);
  }
}
