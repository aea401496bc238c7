import { RESULTS_FILE } from '../../../runs/run-folder';
import type { RunTable } from '../../../runs/table-reader';
import { type StreamAxis, streamAxis } from '../../../views/charts/stream-chart';
import type { SavedRun } from '../../../runner/kind';
import { rowsReaching, sumTallies, type Tally, tallyAlerts } from '../labels/nab-score';
import { type NumberedWindow, windowsOfRows } from '../labels/windows';
import { fieldColumns, LEADING_COLUMNS, WARM_UP } from '../result-columns';
import type { AnomalyConfig } from '../schema';
import { isLabelled, watchedFields } from '../streams';

/** The rows of one id, or all the rows. A position is a place among them. */
class SeriesRows {
  /** Along the positions. */
  readonly ownAxis: StreamAxis;
  readonly scores: Float64Array;
  readonly windows: NumberedWindow[];
  /** How many positions the warm-up takes. */
  readonly probation: number;

  /** Without `rows`, it has all the rows. */
  constructor(
    private readonly table: RunTable,
    reasons: readonly string[],
    readonly rows?: readonly number[],
  ) {
    this.ownAxis = streamAxis(this.pick(table.numbers('timestamp')));
    this.scores = this.pick(table.numbers('anomaly_score'));
    this.windows = table.header.includes('window') ? windowsOfRows(this.pick(table.numbers('window'))) : [];
    this.probation = this.warmUpIn(reasons);
  }

  get length(): number {
    return this.rows?.length ?? this.table.length;
  }

  rowAt(position: number): number {
    return this.rows ? this.rows[position] : position;
  }

  xAt(position: number): number {
    const within = Math.max(0, Math.min(this.length - 1, position));
    return this.ownAxis.type === 'time' ? this.ownAxis.x[within] : this.rowAt(within);
  }

  /** Its own values among those of all rows. */
  pick(column: Float64Array): Float64Array {
    const { rows } = this;
    if (!rows) return column.subarray(0, this.length);
    const own = new Float64Array(rows.length);
    for (let position = 0; position < rows.length; position++) own[position] = column[rows[position]];
    return own;
  }

  warmUpIn(reasons: readonly string[]): number {
    let positions = 0;
    while (positions < this.length && reasons[this.rowAt(positions)] === WARM_UP) positions++;
    return positions;
  }

  /** Along all rows. Those of other ids stand where its latest row does, since their clocks may disagree. */
  axis(): StreamAxis {
    const { rows, ownAxis } = this;
    if (!rows) return ownAxis;
    const x = new Float64Array(this.table.length);
    for (let row = 0, position = 0; row < x.length; row++) {
      if (row === rows[position + 1]) position++;
      x[row] = ownAxis.type === 'time' ? ownAxis.x[position] : row;
    }
    return { type: ownAxis.type, x };
  }
}

export interface Alert {
  id: string;
  series: SeriesRows;
  position: number;
  row: number;
  score: number;
}

/** A run's results, arranged by id. */
export class Results {
  readonly reasons: readonly string[];
  /** Empty unless several fields are watched. */
  readonly fields: readonly string[];
  /** An unsplit table has the one id ''. */
  readonly seriesById = new Map<string, SeriesRows>();

  constructor(
    readonly table: RunTable,
    config: AnomalyConfig,
  ) {
    this.reasons = table.texts('reason');
    this.fields = watchedFields(config).length > 1 ? table.texts('field') : [];
    if (config.splitBy === undefined) {
      this.seriesById.set('', new SeriesRows(table, this.reasons));
      return;
    }
    const rowsById = new Map(config.streams?.map(({ id }) => [String(id), [] as number[]]));
    table.texts('id').forEach((id, row) => rowsById.get(id)?.push(row));
    for (const [id, rows] of rowsById) this.seriesById.set(id, new SeriesRows(table, this.reasons, rows));
  }

  /** In the order of the rows. */
  alertsAt(threshold: number): Alert[] {
    const alerts = [...this.seriesById].flatMap(([id, series]) =>
      rowsReaching(series.scores, threshold).map((position) => {
        return { id, series, position, row: series.rowAt(position), score: series.scores[position] };
      }),
    );
    return alerts.sort((a, b) => a.row - b.row);
  }

  /** Alerts on rows that have no label are left out. */
  tally(alerts: readonly Alert[]): Tally {
    const windows = this.table.numbers('window');
    const positions = new Map([...this.seriesById.values()].map((series) => [series, [] as number[]]));
    for (const { series, position, row } of alerts)
      if (windows[row] >= 0) positions.get(series)?.push(position);
    return sumTallies([...positions].map(([series, own]) => tallyAlerts(own, series)));
  }
}

/** By the memory of the cached table, which lasts for as long as the file only grows. So zooming arranges nothing anew. */
const arranged = new WeakMap<ArrayBufferLike, Results>();

export async function readResults(run: SavedRun<AnomalyConfig>): Promise<Results> {
  const { config } = run;
  const table = await run.table(RESULTS_FILE, {
    times: ['timestamp'],
    numbers: ['value', 'raw_score', 'anomaly_score', ...(isLabelled(config) ? ['window'] : [])],
    texts: ['reason', 'id', 'field'],
  });
  const { buffer } = table.numbers('anomaly_score');
  const known = arranged.get(buffer);
  const results = known?.table.length === table.length ? known : new Results(table, config);
  arranged.set(buffer, results);
  return results;
}

interface FieldResults {
  values: Float64Array;
  rawScores: Float64Array;
  scores: Float64Array;
  /** In positions. */
  warmUp: number;
}

/** One field's results, at the positions of one series. */
export async function readField(
  run: SavedRun<AnomalyConfig>,
  results: Results,
  series: SeriesRows,
  field: string,
): Promise<FieldResults> {
  const isAlone = watchedFields(run.config).length <= 1;
  const { value, rawScore, score, reason } = isAlone ? LEADING_COLUMNS : fieldColumns(field);
  const table = isAlone
    ? results.table
    : await run.table(RESULTS_FILE, { numbers: [value, rawScore, score], texts: [reason] });
  const [values, rawScores, scores] = [value, rawScore, score].map((column) =>
    series.pick(table.numbers(column)),
  );
  return {
    values,
    rawScores,
    scores,
    warmUp: isAlone ? series.probation : series.warmUpIn(table.texts(reason)),
  };
}
