import { formatCount, quote } from '../../common/format';
import { loadState } from '../../common/saved-state';
import { timeAhead } from '../../common/time';
import { descriptionOf, columnsOf } from '../region/encoders';
import { Region } from '../region/region';
import { SequenceStarts } from '../sequence-starts';
import type { StreamRow, Value } from '../stream';
import { CategoryBaselines, NumberBaselines, type Baselines } from './baselines';
import { ClassicReadout } from './classic-readout';
import { History } from './history';
import { FINAL, HIGH, Horizon, LOW } from './horizon';
import { type Readout, type ForecastDistribution, evenBins } from './readout';
import type { ForecastSettings } from './settings';
import { SoftCategoryReadout, SoftNumberReadout } from './soft-readout';
import { CategoryTarget, NumberTarget, type Target } from './targets';

const BUCKETS_IN_USUAL_RANGE = 100;

function buildReadout(settings: ForecastSettings, region: Region): Readout {
  const { classifier, steps, categorical, field, usualRange = { low: 0, high: 1 } } = settings;
  if (classifier.type === 'soft')
    return new (categorical ? SoftCategoryReadout : SoftNumberReadout)(region, steps, classifier);
  const options = { steps, alpha: classifier.alpha, cellsPerColumn: settings.memory.cellsPerColumn };
  if (categorical) return new ClassicReadout(options);
  const at = settings.encoders.findIndex(
    (encoder) => columnsOf(encoder)[0] === field && descriptionOf(encoder).input === 'number',
  );
  const encoder = region.encoder.parts[at]?.encoder;
  const width = (usualRange.high - usualRange.low) / BUCKETS_IN_USUAL_RANGE;
  return new ClassicReadout(
    options,
    (value) => encoder?.bucket(value) ?? Math.floor((value - usualRange.low) / width),
  );
}

/** A forecast for a row after the latest. */
export interface FutureRow {
  ahead: number;
  /** NaN without timestamps. */
  time: number;
  zoneMinutes: number;
  value: Value;
  /** NaN for a category. */
  low: number;
  high: number;
}

export type SavedStream = ReturnType<StreamForecaster['save']>;

/**
 * The forecaster of one series, once its settings are chosen. Row by row it scores the forecasts that were made for
 * the row, learns from it, and forecasts again.
 */
export class StreamForecaster {
  readonly region: Region;
  readonly target: Target;
  readonly baselines: Baselines;
  readonly horizons: Horizon[];
  readonly progress = { rows: 0, missing: 0, time: NaN, zoneMinutes: NaN };
  private readonly history: History;
  private readonly readout: Readout;
  private readonly starts: SequenceStarts;

  /** `fields` names the values of each row, with the one to forecast first. `saved` is what `save` gave. */
  constructor(
    readonly settings: ForecastSettings,
    fields: readonly string[],
    saved?: SavedStream,
  ) {
    const { field, steps, seasons, categorical, blend, usualRange } = settings;
    this.region = saved ? Region.restore(settings, fields, saved.network) : new Region(settings, fields);
    this.starts = new SequenceStarts(settings, fields, saved?.sequence);
    this.target =
      categorical || !usualRange ? new CategoryTarget(field) : new NumberTarget(field, usualRange);
    this.history = new History(seasons, settings.rowSeconds * 1000, Math.max(...steps));
    this.baselines = categorical
      ? new CategoryBaselines(this.history, seasons, steps)
      : new NumberBaselines(this.history, seasons);
    this.readout = buildReadout(settings, this.region);
    this.horizons = steps.map(
      (each, index) => new Horizon({ steps: each, index, categorical, blend }, this.readout, this.baselines),
    );
    if (!saved) return;
    loadState(this.progress, saved.progress, 'forecaster');
    loadState(this.numbers, saved.forecaster?.numbers, 'forecaster');
    this.target.load(saved.target);
    this.readout.load(saved.forecaster.readout);
    // Format 1 has none.
    if (saved.probabilities) loadState(this.probabilities, saved.probabilities, 'forecaster');
  }

  /** Whether a value has been seen, from which on forecasts are made. */
  get started(): boolean {
    return !Number.isNaN(this.history.state.last);
  }

  /** The forecast that a horizon made for the row that comes next, as a record of `horizon.ts`. */
  due(horizon: number): Float64Array {
    return this.horizons[horizon].recall(this.progress.rows);
  }

  /** Returns whether the row had a value to learn from. */
  step(row: StreamRow): boolean {
    const { target, progress, horizons, region } = this;
    const actual = row.values[0];
    const value = target.take(actual);
    const isPresent = !Number.isNaN(value);
    const counts = Number(progress.rows >= this.settings.scoreFrom);
    for (let i = 0; i < horizons.length; i++) {
      if (!Number.isNaN(this.due(i)[FINAL]) && isPresent)
        horizons[i].settle(typeof actual === 'number' ? actual : value, value, counts);
    }
    if (this.starts.startsAt(row)) region.reset();
    const cells = region.step(row, isPresent);
    if (isPresent) this.baselines.observe(value);
    else progress.missing++;
    this.history.add(value, row.wallClock);
    this.readout.step(progress.rows++, value, cells);
    if (this.started) for (let i = 0; i < horizons.length; i++) horizons[i].issue(target.floor);
    progress.time = row.time;
    progress.zoneMinutes = row.zoneMinutes;
    return isPresent;
  }

  /** For each horizon, what HTM made of the latest row. Empty before the first value. */
  distributions(): ForecastDistribution[] {
    return (this.started ? this.horizons : []).map((horizon) => {
      const outcomes = this.settings.categorical
        ? horizon.outcomes().sort((a, b) => b.probability - a.probability)
        : evenBins(horizon.outcomes());
      return {
        steps: horizon.options.steps,
        values: outcomes.map(({ value }) => this.target.give(value)),
        probabilities: outcomes.map(({ probability }) => probability),
      };
    });
  }

  /** Each row up to the longest horizon, from the latest forecast made for it. */
  future(): FutureRow[] {
    const { rows, time, zoneMinutes } = this.progress;
    const future: FutureRow[] = [];
    let ahead = 1;
    for (const horizon of this.horizons.toSorted((a, b) => a.options.steps - b.options.steps)) {
      for (; ahead <= horizon.options.steps; ahead++) {
        const record = horizon.recall(rows - 1 + ahead);
        if (Number.isNaN(record[FINAL])) continue;
        future.push({
          ahead,
          time: timeAhead(time, zoneMinutes, this.settings.rowSeconds, ahead),
          zoneMinutes,
          value: this.target.give(record[FINAL]),
          low: record[LOW],
          high: record[HIGH],
        });
      }
    }
    return future;
  }

  warnings(): string[] {
    const { missing } = this.progress;
    const gaps = `${quote(this.settings.field)} is missing in ${formatCount(missing, 'row')}. Those are left out of learning and of the errors.`;
    return [...(missing > 0 ? [gaps] : []), ...this.target.warnings(), ...this.region.warnings()];
  }

  save() {
    return {
      progress: { ...this.progress },
      network: this.region.save(),
      sequence: this.starts.sequence,
      target: this.target.save(),
      forecaster: { numbers: structuredClone(this.numbers), readout: this.readout.save() },
      probabilities: structuredClone(this.probabilities),
    };
  }

  private get probabilities() {
    return this.horizons.map((horizon) => horizon.probabilities);
  }

  private get numbers() {
    const horizons = this.horizons.map((horizon) => horizon.state);
    return { history: this.history.state, baselines: this.baselines.state, horizons };
  }
}
