import { loadState } from '../../common/saved-state';
import { DAY } from '../../common/time';
import { Increments } from '../counter';
import type { StreamRow } from '../stream';
import { KnownInputs } from './known-inputs';
import type { ForecastSettings } from './settings';
import { SpecialDays } from './special-days';

/** A counter that falls in more than this share of its rows, other than by resets, is allowed to. */
const MOST_FALLS = 0.02;

/**
 * What is taken out of a series before it is modelled, and put back into its forecasts: a counter's running total, and
 * the effects of known inputs, holidays and dates.
 */
export class Adjustments {
  readonly increments?: Increments;
  readonly inputs?: KnownInputs;
  readonly days?: SpecialDays;
  /**
   * `reading` is the latest value, and `measured` the latest row's value or increment. `restarts` is what a counter has
   * lost to resets, and `beforeReset` its reading before one in the latest row.
   */
  readonly state = { rows: 0, reading: NaN, measured: NaN, lowest: 0, restarts: 0, beforeReset: NaN };

  constructor(settings: ForecastSettings, fields: readonly string[]) {
    const { counter, known = [], holidayDates = [], calendar, rowSeconds } = settings;
    const step = rowSeconds * 1000;
    const learnsDates = calendar === true && step === DAY;
    if (counter) this.increments = new Increments();
    if (known.length > 0) this.inputs = new KnownInputs(settings, fields);
    if (learnsDates || (holidayDates.length > 0 && step >= 1000 && step <= DAY))
      this.days = new SpecialDays(holidayDates, step, learnsDates);
  }

  /** Absent if there is nothing to adjust. */
  static of(settings: ForecastSettings, fields: readonly string[]): Adjustments | undefined {
    const made = settings.categorical ? undefined : new Adjustments(settings, fields);
    return (made?.increments ?? made?.inputs ?? made?.days) && made;
  }

  get neverFalls(): boolean {
    return this.increments !== undefined && this.increments.state.falls <= MOST_FALLS * this.state.rows;
  }

  /** No forecast goes below this. */
  get floor(): number {
    return this.neverFalls ? this.state.reading : this.state.lowest < 0 ? -Infinity : 0;
  }

  /** Gives the row's value, or a counter's increment, without the effects. `rows` is above 1 after a gap. */
  take({ values, wallClock }: StreamRow, rows: number): number {
    const { state, increments, inputs, days } = this;
    const reading = typeof values[0] === 'number' ? values[0] : NaN;
    let value = increments ? this.increment(increments, reading, rows) : reading;
    state.rows++;
    state.measured = value;
    if (!Number.isNaN(reading)) state.reading = reading;
    if (reading < state.lowest) state.lowest = reading;
    if (inputs) value = inputs.take(value, values, wallClock);
    return days ? days.take(value, wallClock) : value;
  }

  save() {
    return { numbers: structuredClone(this.numbers), inputs: this.inputs?.save() ?? null };
  }

  load(saved?: ReturnType<Adjustments['save']> | null): void {
    loadState(this.numbers, saved?.numbers, 'forecaster');
    this.inputs?.load(saved?.inputs);
  }

  private get numbers() {
    return { own: this.state, increments: this.increments?.state ?? {}, days: this.days?.state ?? {} };
  }

  private increment(increments: Increments, reading: number, rows: number): number {
    const { state } = this;
    const increment = increments.take(reading, rows);
    if (Number.isNaN(reading)) return NaN;
    // A meter that reads 0 for a moment, and then goes on from where it was, has not used all that again.
    const isBack = reading >= state.beforeReset;
    if (isBack) state.restarts -= state.beforeReset - state.reading;
    if (increments.wasReset) state.restarts += state.reading - reading;
    if (reading !== state.reading) state.beforeReset = increments.wasReset ? state.reading : NaN;
    return isBack ? NaN : increment;
  }
}
