import { formatCount, quote } from '../../common/format';
import { loadState } from '../../common/saved-state';
import { DAY, WEEK } from '../../common/time';
import { MAX_SEASON } from '../cycles';
import { Region } from '../region/region';
import { SequenceStarts } from '../sequence-starts';
import type { StreamRow, Value } from '../stream';
import { Adjustments } from './adjustments';
import { CategoryBaselines, NumberBaselines, type Baselines } from './baselines';
import { buildReadout } from './build-readout';
import { type Future, FutureMaker, type RowAhead } from './future';
import { History } from './history';
import { FINAL, HIGH, Horizon, LOW } from './horizon';
import { HolidayShare } from './holiday-share';
import { horizonSteps } from './horizon-length';
import { MeanFit } from './mean-fit';
import { OpeningHours } from './opening-hours';
import { Past } from './path/past';
import { rowsNeeded } from './path/path-blend';
import { type Readout, type ForecastDistribution, evenBins } from './readout';
import { DEFAULT_LEVEL, type ForecastSettings } from './settings';
import { CategoryTarget, NumberTarget, type Target } from './targets';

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
  readonly hours: OpeningHours;
  readonly past: Past;
  readonly adjustments?: Adjustments;
  /** One for each horizon, with the setting `mean`. */
  readonly meanFits: MeanFit[];
  /** One for each horizon, with holidays and several rows a day. The horizons then learn with the holidays left in. */
  private readonly holidayShares: HolidayShare[];
  readonly futureMaker = new FutureMaker(this);
  /** How far ahead on the clock the baselines can look. */
  private readonly mostPlaces: number;
  private readonly history: History;
  private readonly readout: Readout;
  private readonly starts: SequenceStarts;

  /** `fields` names the values of each row, with the one to forecast first. `saved` is what `save` gave. */
  constructor(
    readonly settings: ForecastSettings,
    fields: readonly string[],
    saved?: SavedStream,
  ) {
    const { field, steps, seasons, categorical, blend, usualRange, level = DEFAULT_LEVEL } = settings;
    const step = settings.rowSeconds * 1000;
    this.region = saved ? Region.restore(settings, fields, saved.network) : new Region(settings, fields);
    this.starts = new SequenceStarts(settings, fields, saved?.sequence);
    this.target =
      categorical || !usualRange ? new CategoryTarget(field) : new NumberTarget(field, usualRange);
    const week = Math.min(MAX_SEASON, Math.ceil(WEEK / step));
    this.mostPlaces = settings.calendar && step > 0 ? 7 * Math.max(...steps) + week : Math.max(...steps);
    this.history = new History(seasons, step, this.mostPlaces);
    this.hours = new OpeningHours(step);
    this.past = new Past(rowsNeeded(horizonSteps(settings), seasons), seasons, this.hours, categorical);
    this.adjustments = Adjustments.of(settings, fields);
    const hasHolidayHours = this.adjustments?.days && !this.adjustments.increments && step < DAY;
    this.holidayShares = hasHolidayHours ? steps.map((each) => new HolidayShare(each, step)) : [];
    this.meanFits = settings.mean && !categorical ? steps.map(() => new MeanFit()) : [];
    this.baselines = categorical
      ? new CategoryBaselines(this.history, seasons, steps)
      : new NumberBaselines(this.history, seasons);
    this.readout = buildReadout(settings, this.region);
    this.horizons = steps.map(
      (each, index) =>
        new Horizon({ steps: each, index, categorical, blend, level }, this.readout, this.baselines),
    );
    if (!saved) return;
    loadState(this.progress, saved.progress, 'forecaster');
    loadState(this.numbers, saved.forecaster?.numbers, 'forecaster');
    this.target.load(saved.target);
    this.readout.load(saved.forecaster.readout);
    // Format 1 has none.
    if (saved.probabilities) loadState(this.probabilities, saved.probabilities, 'forecaster');
    this.adjustments?.load(saved.adjustments);
    if (hasHolidayHours) loadState(this.holidayState, saved.holidays, 'forecaster');
    if (saved.path) loadState(this.pathState, saved.path, 'forecaster');
    else this.recoverPast();
  }

  /** The latest value, as the models see it. */
  get lastValue(): number {
    return this.history.state.last;
  }

  /** Whether a value has been seen, from which on forecasts are made. */
  get started(): boolean {
    return !Number.isNaN(this.history.state.last);
  }

  /** The forecast that a horizon made for the row that comes next, as a record of `horizon.ts`. */
  due(horizon: number): Float64Array {
    return this.horizons[horizon].recall(this.progress.rows);
  }

  /** The forecast that a horizon has just made. */
  latest(horizon: number): { value: Value; low: number; high: number } {
    const record = this.horizons[horizon].recall(this.progress.rows - 1 + this.settings.steps[horizon]);
    return { value: this.target.give(record[FINAL]), low: record[LOW], high: record[HIGH] };
  }

  /** Adds what a row's known inputs do to the forecasts that are due. Call it before they are read, and before `step`. */
  meet({ values }: StreamRow): void {
    const { inputs, increments, floor = 0 } = this.adjustments ?? {};
    if (!inputs || increments) return;
    for (const horizon of this.horizons) {
      horizon.recall(this.progress.rows);
      horizon.move(inputs.effect(values, horizon.options.steps - 1), floor);
    }
  }

  /** Returns whether the row had a value to learn from. */
  step(row: StreamRow): boolean {
    const { target, progress, horizons, region, adjustments, hours } = this;
    const actual = row.values[0];
    const gap = hours.rowsBetween(this.history.state.wallClock, row.wallClock);
    const restarts = adjustments?.state.restarts ?? 0;
    const ordinary = adjustments?.take(row, gap > 1 ? gap : 1) ?? NaN;
    const restart = (adjustments?.state.restarts ?? 0) - restarts;
    // The classifiers and baselines learn a counter's change over each horizon, from a total that never restarts.
    const isCounter = adjustments?.increments !== undefined;
    const leftIn = this.holidayShares.length > 0 ? (adjustments?.days?.takenEffect ?? 0) : 0;
    const adjusted = isCounter ? Number(actual) + restarts + restart : ordinary + leftIn;
    const taken = typeof actual === 'number' ? adjusted : NaN;
    const value = target.take(adjustments ? taken : actual);
    const clipped = adjustments ? Number(actual) + (value - taken) : value;
    const isPresent = !Number.isNaN(value);
    const counts = Number(progress.rows >= this.settings.scoreFrom);
    for (let i = 0; i < horizons.length; i++) {
      if (Number.isNaN(this.due(i)[FINAL]) || !isPresent || restart !== 0) continue;
      horizons[i].settle(typeof actual === 'number' ? actual : value, clipped, counts);
      this.meanFits[i]?.learn(horizons[i].record[FINAL], clipped);
      this.holidayShares[i]?.learn(progress.rows, clipped - horizons[i].record[FINAL]);
    }
    if (restart !== 0) this.restartForecasts(restart);
    if (this.starts.startsAt(row)) region.reset();
    const measured = adjustments?.state.measured ?? clipped;
    const cells = region.step(isCounter ? { ...row, values: row.values.with(0, measured) } : row, isPresent);
    if (isPresent) this.baselines.observe(value);
    else progress.missing++;
    this.history.add(value, row.wallClock);
    hours.add(row.wallClock);
    this.past.add(isCounter ? ordinary : value - leftIn, measured, row.wallClock);
    if (gap === 0) this.futureMaker.forget();
    this.readout.step(progress.rows++, value, cells);
    if (this.started) for (let i = 0; i < horizons.length; i++) this.issue(horizons[i], row.wallClock);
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

  /** The path after the latest row, all made from that row. Absent before the first value. */
  future(rowsAhead: readonly RowAhead[] = []): Future | undefined {
    return this.started ? this.futureMaker.make(rowsAhead) : undefined;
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
      path: structuredClone(this.pathState),
      adjustments: this.adjustments?.save() ?? null,
      holidays: structuredClone(this.holidayState),
    };
  }

  private issue(horizon: Horizon, wallClock: number): void {
    const { settings, adjustments } = this;
    const { steps, index } = horizon.options;
    const places = settings.calendar ? this.hours.stepsTo(wallClock, steps) : steps;
    horizon.issue(adjustments ? -Infinity : this.target.floor, Math.min(places, this.mostPlaces));
    if (!adjustments) return;
    const { days, inputs, increments, state } = adjustments;
    if (increments) return horizon.move(-state.restarts, adjustments.floor, state.reading);
    const time = wallClock + places * settings.rowSeconds * 1000;
    // With known inputs the forecast is not whole until its row comes.
    const floor = inputs ? -Infinity : adjustments.floor;
    const dated = settings.blend ? (days?.dateValue(time) ?? NaN) : NaN;
    if (!Number.isNaN(dated)) horizon.overrule(dated, floor);
    const whole = days?.holidayEffect(time) ?? 0;
    const share = this.holidayShares[index]?.effectFor(
      this.progress.rows - 1 + steps,
      whole,
      days?.expectedEffect ?? 0,
    );
    horizon.move(share ?? whole, floor, state.reading);
  }

  /** Takes what a counter has lost in a reset off the forecasts that wait for their rows. */
  private restartForecasts(lost: number): void {
    for (const horizon of this.horizons) {
      for (let ahead = horizon.options.steps - 1; ahead >= 0; ahead--) {
        const record = horizon.recall(this.progress.rows + ahead);
        horizon.move(-lost, -Infinity, record[horizon.firstBaseline] - lost);
      }
    }
  }

  /** Format 1 kept only the rows that its baselines needed, so its paths start from those. */
  private recoverPast(): void {
    const { values, wallClock } = this.history.state;
    for (let back = values.length - 1; back >= 0; back--) {
      const [value, time] = [this.history.before(back), wallClock - back * this.settings.rowSeconds * 1000];
      if (Number.isNaN(value) && !Number.isNaN(time) && back > 0) continue;
      this.hours.add(time);
      this.past.add(value, value, time);
    }
  }

  private get pathState() {
    return { hours: this.hours.state, past: this.past.state, means: this.meanFits.map((fit) => fit.state) };
  }

  private get holidayState() {
    return this.holidayShares.map((share) => share.state);
  }

  private get probabilities() {
    return this.horizons.map((horizon) => horizon.probabilities);
  }

  private get numbers() {
    const horizons = this.horizons.map((horizon) => horizon.state);
    return { history: this.history.state, baselines: this.baselines.state, horizons };
  }
}
