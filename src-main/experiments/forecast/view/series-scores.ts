import { formatNumber, quote, formatPercent } from '../../../common/format';
import type { SavedRun } from '../../../runner/kind';
import { SERIES_FILE } from '../../../runner/stream/split-reports';
import type { Metrics } from '../../../runs/run-record';
import { TableFile } from '../../../runs/table-file';
import { TableReader } from '../../../runs/table-reader';
import type { Control, TablePanel, Verdict } from '../../../views/panels';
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

  table(steps: number): TablePanel {
    const { categorical } = this.series[0];
    const score = (metrics: Metrics, method: string) => {
      const value = metrics[metricKey(method, categorical ? 'accuracy' : 'mae', steps)] ?? null;
      return categorical ? formatPercent(value, 1) : value;
    };
    const methods = ['', 'htm', 'baseline', 'last_value'];
    return {
      type: 'table',
      id: 'series',
      title: categorical ? 'Accuracy by series' : 'Mean absolute error by series',
      help: `${spanText(steps, this.series[0].rowSeconds)} ahead. Each series has a model of its own.`,
      columns: [
        { title: 'Series' },
        ...['Rows', ...methods.map((method) => methodLabel(method))].map((title) => ({
          title,
          numeric: true,
        })),
      ],
      rows: [...this.metrics].map(([id = '', metrics]) => ({
        cells: [id, metrics.rows, ...methods.map((method) => score(metrics, method))],
      })),
      empty: 'This appears when the run has finished.',
    };
  }
}
