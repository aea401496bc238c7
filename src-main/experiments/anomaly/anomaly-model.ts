import { quoteAll } from '../../common/format';
import { assertState } from '../../common/saved-state';
import { FieldDetector } from '../../models/detector/field-detector';
import { SeriesVerdict } from '../../models/detector/series-verdict';
import type { StreamRow, Value } from '../../models/stream';
import { RegionActivity, traceCells } from '../../runner/stream/model-trace';
import type { StreamModel } from '../../runner/stream/stream-model';
import type { Metrics } from '../../runs/run-record';
import type { Cell } from '../../runs/table-writer';
import type { AnomalyConfig } from './schema';
import { isLabelled, streamsOf } from './streams';
import { AlertTotals } from './totals';

/** The detectors of one series, one for each watched field. The one that scores highest speaks for the row. */
export class AnomalyModel implements StreamModel {
  readonly columns: readonly string[];
  readonly traceColumns: readonly string[];
  readonly streams: readonly FieldDetector[];
  private readonly activities: RegionActivity[];
  private readonly verdict: SeriesVerdict;
  private readonly names: string[];
  /** The streams' latest. */
  private readonly values: Value[] = [];
  private readonly totals: AlertTotals;
  private readonly id?: string;
  /** The place of the window's number among a row's values; -1 without labels. */
  private readonly windowAt: number;
  private readonly cells: Cell[];

  /** `fields` names the values of each row. `state` is what `save` gave. */
  constructor(
    private readonly config: AnomalyConfig,
    fields: readonly string[],
    state?: unknown,
  ) {
    const settings = streamsOf(config);
    const saved = state as ReturnType<AnomalyModel['save']> | undefined;
    const fits = Array.isArray(saved?.streams) && saved.streams.length === settings.length;
    assertState(
      saved === undefined || (fits && saved.streams.every((stream) => stream?.activity)),
      'detector',
    );
    this.streams = settings.map(
      (stream, at) => new FieldDetector(config, stream, fields, saved?.streams[at]),
    );
    this.activities = this.streams.map(
      ({ region }, at) => new RegionActivity(region, saved?.streams[at].activity),
    );
    this.names = settings.map(({ field }) => field);
    const warmUp = Math.min(...settings.map((stream) => stream.warmUp));
    // Release 1.0.0 saved no verdict.
    this.verdict = new SeriesVerdict(config, config.threshold, warmUp, saved?.verdict);
    this.totals = new AlertTotals(config, saved);
    this.id = settings[0].id;
    this.windowAt = isLabelled(config) ? fields.length - 1 : -1;
    ({ columns: this.columns, traceColumns: this.traceColumns } = this.totals);
    this.cells = this.columns.map(() => null);
  }

  step(row: StreamRow): readonly Cell[] {
    const { cells, streams, verdict, values } = this;
    for (let i = 0; i < streams.length; i++) {
      if (streams[i].step(row)) this.activities[i].observe();
      values[i] = streams[i].value;
    }
    verdict.step(streams, this.names, values);
    const { leader = streams[0] } = verdict;

    // In the order of `resultColumns`.
    let at = 0;
    cells[at++] = leader.value;
    cells[at++] = leader.rawScore;
    cells[at++] = leader.score;
    cells[at++] = leader.score >= this.config.threshold ? 1 : 0;
    cells[at++] = leader.reason;
    if (this.id !== undefined) cells[at++] = this.id;
    if (this.windowAt >= 0) {
      const window = row.values[this.windowAt] as number;
      cells[at++] = Math.sign(window);
      cells[at++] = window;
    }
    if (streams.length > 1) {
      cells[at++] = leader.field;
      for (const stream of streams) {
        cells[at++] = stream.value;
        cells[at++] = stream.rawScore;
        cells[at++] = stream.score;
        cells[at++] = stream.reason;
      }
    }
    cells[at++] = verdict.novelty;
    cells[at++] = verdict.episode;
    cells[at++] = leader.expected;
    cells[at++] = leader.finding?.detail ?? null;
    cells[at++] = leader.finding?.span ?? null;
    cells[at] = leader.finding?.nearest ?? null;
    this.totals.add(cells);
    return cells;
  }

  /** How many milliseconds after the latest row a silence is an alert. Infinity if none would be. */
  allowedSilence(): number {
    return Math.min(...this.streams.map((stream) => stream.allowedSilence(this.config.threshold)));
  }

  trace(): readonly Cell[] {
    return traceCells(this.config, this.activities);
  }

  metrics(): Metrics {
    return this.totals.metrics();
  }

  warnings(): string[] {
    const warnings = this.streams.flatMap(({ region }) => region.warnings());
    // A split run warns of its totals once.
    if (this.id === undefined) warnings.push(...this.totals.warnings());
    const unready = this.streams.filter((stream) => stream.isWarmingUp).map(({ settings }) => settings.field);
    if (unready.length > 0)
      warnings.push(
        `The data ended during the warm-up of ${quoteAll(unready)}, so no alert was possible there.`,
      );
    return warnings;
  }

  save() {
    const streams = this.streams.map((stream, at) => ({
      ...stream.save(),
      activity: this.activities[at].save(),
    }));
    return { streams, verdict: this.verdict.save(), ...this.totals.save() };
  }
}
