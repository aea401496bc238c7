import { formatCount, formatNumber, quote, formatPercent } from '../../../common/format';
import type { SavedRun } from '../../../runner/kind';
import { SERIES_FILE } from '../../../runner/stream/split-reports';
import type { Metrics } from '../../../runs/run-record';
import type { Summary } from '../../../runs/summary/table-summary';
import { TableFile } from '../../../runs/table-file';
import { TableReader } from '../../../runs/table-reader';
import { sparkline } from '../../../views/charts/sparkline';
import type { Control, TablePanel, TableRow, Verdict } from '../../../views/panels';
import { metricKey, methodLabel } from '../metric-keys';
import type { ForecastConfig, PlannedConfig } from '../schema';
import { Scoreboard } from './scoreboard';
import { spanText } from './spans';

/** The scores of each series of a split table. They are known once the run has finished. */
export class SeriesScores {
  private constructor(
    private readonly series: PlannedConfig[],
    private readonly metrics: Map<string | undefined, Metrics>,
  ) {}

  static async read(
    { folder, record }: SavedRun<ForecastConfig>,
    series: PlannedConfig[],
  ): Promise<SeriesScores> {
    const metrics = new Map<string | undefined, Metrics>();
    if ((record.status === 'finished' || record.live) && folder.has(SERIES_FILE)) {
      const keys = TableFile.use(folder.file(SERIES_FILE), (file) => file.header.slice(1));
      const table = await new TableReader(folder.file(SERIES_FILE), { numbers: keys, texts: ['id'] }).read();
      table.texts('id').forEach((id, at) => {
        const known = keys
          .map((key) => [key, table.numbers(key)[at]] as const)
          .filter(([, value]) => !Number.isNaN(value));
        metrics.set(id, Object.fromEntries(known));
      });
    }
    return new SeriesScores(series, metrics);
  }

  metricsOf({ id }: PlannedConfig): Metrics {
    return this.metrics.get(id) ?? {};
  }

  choice({ id = '' }: PlannedConfig): Control {
    const choices = this.series.map((each) => ({ value: each.id ?? '', label: each.id ?? '' }));
    return { type: 'choice', id: 'stream', label: 'Series', value: id, choices };
  }

  verdict(shown: PlannedConfig, steps: number): Verdict {
    if (this.metrics.size === 0)
      return { tone: 'neutral', text: 'The errors of each series come when the run has finished.' };
    const verdictOf = (config: PlannedConfig) =>
      new Scoreboard(config, this.metricsOf(config)).verdict(steps);
    const helped = this.series.filter((config) => verdictOf(config).tone === 'good').length;
    return {
      tone: 2 * helped > this.series.length ? 'good' : 'neutral',
      text: `HTM beat the simple baselines on ${formatNumber(helped)} of ${formatNumber(this.series.length)} series. For ${quote(shown.id ?? '')}: ${verdictOf(shown).text}`,
    };
  }

  /** Ranked by how little the forecast gains on the last value, since errors of different series have no common scale. */
  overview(shown: PlannedConfig, steps: number, { spans, thumbnails }: Summary): TablePanel {
    const { categorical, rowSeconds } = shown;
    const methods = ['', 'htm', 'baseline', 'last_value'];
    const rows = this.series.map((config, at) => {
      const { id = '' } = config;
      const { length } = spans[at];
      const errors = methods.map((method) => {
        const value =
          this.metricsOf(config)[metricKey(method, categorical ? 'accuracy' : 'mae', steps)] ?? NaN;
        return categorical ? 100 * (1 - value) : value;
      });
      const [error, , , lastValue] = errors;
      const ratio = error === lastValue ? 1 : error / lastValue;
      const errorText = categorical ? `${formatNumber(error, 3)}% wrong` : `off by ${formatNumber(error, 3)}`;
      const against = Number.isFinite(ratio)
        ? `${formatPercent(ratio)} of last value’s error`
        : 'The last value is never wrong';
      const row: TableRow = {
        cells: [id, length, ...[...errors, ratio].map((value) => (Number.isFinite(value) ? value : null))],
        card: {
          title: id,
          note: Number.isNaN(error) ? '' : errorText,
          lines: Number.isNaN(error) ? [] : [against],
          sparkline: sparkline(thumbnails[at], 0, length),
          controls: { stream: id },
          picked: id === shown.id,
        },
      };
      return { row, rank: Number.isFinite(ratio) ? ratio : -1 };
    });
    const titles = ['Rows', ...methods.map((method) => methodLabel(method)), 'Final ÷ last value'];
    const measure = categorical ? 'Percent wrong' : 'Mean absolute error';
    return {
      type: 'table',
      layout: 'streams',
      id: 'series',
      title: `${measure} of ${formatCount(rows.length, 'series', 'series')}, ${spanText(steps, rowSeconds)} ahead`,
      columns: [{ title: 'Series' }, ...titles.map((title) => ({ title, numeric: true }))],
      orders: [
        { label: 'Hardest to forecast', column: titles.length, descending: true },
        { label: 'Largest error', column: 2, descending: true },
        { label: 'Name', column: 0 },
      ],
      rows: rows.sort((a, b) => b.rank - a.rank).map(({ row }) => row),
    };
  }
}
