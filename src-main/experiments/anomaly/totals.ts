import { formatCount } from '../../common/format';
import { assertState, loadState } from '../../common/saved-state';
import { WARM_UP } from '../../models/detector/scorer';
import type { StreamRow } from '../../models/stream';
import { traceColumns } from '../../runner/stream/model-trace';
import type { SplitTotals } from '../../runner/stream/stream-model';
import type { Metrics } from '../../runs/run-record';
import type { Cell } from '../../runs/table-writer';
import { labelMetrics } from './labels/label-metrics';
import { sumTallies } from './labels/nab-score';
import { Scorecard } from './labels/scorecard';
import type { AnomalyConfig } from './schema';
import { LEADING_COLUMNS, fieldColumns, resultColumns, streamsOf, watchedFields } from './streams';

type SavedTotals = ReturnType<AlertTotals['save']>;

/** The metrics of a run, gathered from its results row by row. */
export class AlertTotals implements SplitTotals {
  readonly columns: readonly string[];
  readonly traceColumns: readonly string[];
  private readonly counts = { alerts: 0, values: 0, missing: 0, rawSum: 0 };
  private readonly scorecards: Map<Cell | undefined, Scorecard>;
  /** Places among a row's results; -1 when there is no such column. */
  private readonly at;

  /** `state` is what `save` gave. */
  constructor(config: AnomalyConfig, state?: unknown) {
    const saved = state as SavedTotals | undefined;
    const ids = [...new Set(streamsOf(config).map((stream) => stream.id))];
    if (saved !== undefined) {
      // Series may have been added since.
      assertState(Array.isArray(saved?.scorecards) && saved.scorecards.length <= ids.length, 'detector');
      loadState(this.counts, saved.totals, 'detector');
    }
    this.scorecards = new Map(ids.map((id, at) => [id, new Scorecard(saved?.scorecards[at])]));
    this.columns = resultColumns(config);
    this.traceColumns = traceColumns(config);
    const fields = watchedFields(config);
    const [alert, reason, id, window] = ['alert', 'reason', 'id', 'window'].map((name) =>
      this.columns.indexOf(name),
    );
    const rawScores = (fields.length > 1 ? fields.map(fieldColumns) : [LEADING_COLUMNS]).map(({ rawScore }) =>
      this.columns.indexOf(rawScore),
    );
    this.at = { alert, reason, id, window, rawScores };
  }

  add(cells: readonly Cell[]): void {
    const { counts, at } = this;
    const isAlert = cells[at.alert] === 1;
    if (isAlert) counts.alerts++;
    for (let i = 0; i < at.rawScores.length; i++) {
      const rawScore = cells[at.rawScores[i]] as number;
      if (Number.isNaN(rawScore)) counts.missing++;
      else {
        counts.values++;
        counts.rawSum += rawScore;
      }
    }
    if (at.window < 0) return;
    const scorecard = this.scorecards.get(at.id < 0 ? undefined : cells[at.id]);
    scorecard?.add(cells[at.window] as number, isAlert, cells[at.reason] === WARM_UP);
  }

  passOver(_: StreamRow, id: string | undefined): readonly Cell[] {
    return this.columns.map((__, at) => (at === this.at.alert ? 0 : at === this.at.id ? (id ?? null) : null));
  }

  metrics(): Metrics {
    const { alerts, values, missing, rawSum } = this.counts;
    const tallies = [...this.scorecards.values()].map((scorecard) => scorecard.tally());
    return {
      ...(this.at.window >= 0 && labelMetrics(sumTallies(tallies))),
      alerts,
      meanRawScore: values > 0 ? rawSum / values : null,
      missingValues: missing,
    };
  }

  warnings(): string[] {
    const { missing } = this.counts;
    return missing > 0
      ? [`Left out ${formatCount(missing, 'missing value')}, neither learned nor scored.`]
      : [];
  }

  save() {
    return {
      scorecards: [...this.scorecards.values()].map((scorecard) => scorecard.save()),
      totals: { ...this.counts },
    };
  }
}
