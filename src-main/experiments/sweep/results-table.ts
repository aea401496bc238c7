import { RESULTS_FILE } from '../../runs/run-folder';
import type { Metrics } from '../../runs/run-record';
import type { TableWriter } from '../../runs/table-writer';
import { valueText } from '../../views/samples';
import type { RunContext } from '../../runner/kind';
import type { PlannedSweep } from './schema';
import type { Trial } from './trials';

/** Writes `results.csv`. Trials end in any order, but are written in theirs. */
export class ResultsTable {
  private readonly ended = new Map<number, { trial: Trial; metrics: Metrics }>();
  private readonly metricKeys = new Set<string>();
  private written = 0;
  private table: TableWriter;

  constructor(
    private readonly config: PlannedSweep,
    private readonly context: RunContext,
  ) {
    this.table = this.open();
  }

  add(trial: Trial, metrics: Metrics): void {
    this.ended.set(trial.number, { trial, metrics });
    for (let next; (next = this.ended.get(this.written + 1));) {
      const known = this.metricKeys.size;
      for (const key of Object.keys(next.metrics)) this.metricKeys.add(key);
      if (this.metricKeys.size === known) this.write(next.trial, next.metrics);
      // A metric that no earlier trial had needs a column, and so a fresh start.
      else this.table = this.open();
    }
  }

  private open(): TableWriter {
    const { vary, metric, holdOut } = this.config;
    const parts = holdOut > 0 ? [`earlier_${metric}`, `later_${metric}`] : [];
    if (this.written > 0) this.table.flush();
    this.written = 0;
    const columns = ['trial', 'seed', 'status', ...Object.keys(vary), ...this.metricKeys, ...parts, 'error'];
    return this.context.table(RESULTS_FILE, columns);
  }

  private write({ number, seed, status, values, score, later, error }: Trial, metrics: Metrics): void {
    const figures = [
      ...[...this.metricKeys].map((key) => metrics[key]),
      ...(this.config.holdOut > 0 ? [score, later] : []),
    ];
    const varied = values.map((value) => (typeof value === 'string' ? value : valueText(value)));
    this.table.write([
      number,
      seed,
      status,
      ...varied,
      ...figures.map((figure) => figure ?? null),
      error ?? null,
    ]);
    this.written++;
  }
}
