import type { Baselines } from './baselines';
import { leader, weight, weightedMean } from './blend';
import type { Outcome, Readout } from './readout';
import { Rounding } from './rounding';

// A forecast, with all that went into it, is one record of numbers:
//
//   | low | high | final | HTM | baseline blend | the readout's answers ... | each baseline ... |
export const LOW = 0;
export const HIGH = 1;
export const FINAL = 2;
export const HTM = 3;
export const BASELINE = 4;
const ANSWERS = 5;

/** Blending weights follow the error of about this many rows. */
const RECENT_ROWS = 40;
/** A miss widens the interval four times as much as a hit narrows it, so it settles at one miss in five. */
const NARROWING = 1.01;
const WIDENING = NARROWING * NARROWING * NARROWING * NARROWING;
const [LEAST_STRETCH, MOST_STRETCH] = [0.1, 20];

export interface HorizonOptions {
  steps: number;
  /** Its position among the horizons. */
  index: number;
  categorical: boolean;
  /** Whether the baselines have a say in the final forecast. */
  blend: boolean;
}

/** The forecasts for one distance ahead: those that wait for their row, and how the earlier ones fared. */
export class Horizon {
  readonly state;
  /** The record that is being issued, or that has fallen due. */
  readonly record: Float64Array;
  readonly firstBaseline: number;
  private readonly rounding = new Rounding();

  constructor(
    readonly options: HorizonOptions,
    private readonly readout: Readout,
    private readonly baselines: Baselines,
  ) {
    this.firstBaseline = ANSWERS + readout.answerCount;
    const width = this.firstBaseline + baselines.keys.length;
    this.record = new Float64Array(width);
    this.state = {
      waiting: new Float64Array(options.steps * width).fill(NaN),
      recentErrors: new Float64Array(width),
      judged: 0,
      stretch: 1,
      totalErrors: new Float64Array(width),
      /** How many of the scored rows each member had a forecast of its own for. */
      ownForecasts: new Float64Array(width),
      squaredError: 0,
      covered: 0,
      scored: 0,
    };
  }

  /** Loads into `record` the forecast for this row, which must be waiting. */
  recall(row: number): Float64Array {
    const { record } = this;
    const { waiting } = this.state;
    const start = (row % this.options.steps) * record.length;
    for (let i = 0; i < record.length; i++) record[i] = waiting[start + i];
    return record;
  }

  /** Adds the recalled record to the run's scores. */
  score(actual: number): void {
    const { record, state } = this;
    for (let i = FINAL; i < record.length; i++) {
      state.totalErrors[i] += this.errorOf(i, actual);
      if (!Number.isNaN(record[i])) state.ownForecasts[i]++;
    }
    state.squaredError += (actual - record[FINAL]) * (actual - record[FINAL]);
    if (this.covers(actual)) state.covered++;
    state.scored++;
  }

  /** Learns from the recalled record whom to trust, and how wide an interval must be. */
  judge(value: number): void {
    const { state } = this;
    const { recentErrors } = state;
    const rate = 1 / Math.min(++state.judged, RECENT_ROWS);
    for (let i = FINAL; i < recentErrors.length; i++)
      recentErrors[i] += (this.errorOf(i, value) - recentErrors[i]) * rate;
    const stretch = this.covers(value) ? state.stretch / NARROWING : state.stretch * WIDENING;
    state.stretch = Math.max(LEAST_STRETCH, Math.min(MOST_STRETCH, stretch));
  }

  /** Makes the forecast for `steps` rows after this one, leaves it in `record`, and keeps it until that row. */
  issue(row: number, floor: number): void {
    const { record } = this;
    this.compose();
    if (!this.options.categorical) this.polish(floor);
    const { waiting } = this.state;
    const start = (row % this.options.steps) * record.length;
    for (let i = 0; i < record.length; i++) waiting[start + i] = record[i];
  }

  /** The probabilities behind the latest HTM forecast: those of the answers, under their present weights. */
  outcomes(): Outcome[] {
    const errors = [...this.state.recentErrors.subarray(ANSWERS, this.firstBaseline)];
    const weights = errors.map((error) => weight(error, Math.min(...errors)));
    const total = weights.reduce((sum, share) => sum + share);
    return weights.flatMap((share, answer) =>
      this.readout
        .outcomes(this.options.index, answer)
        .map(({ value, probability }) => ({ value, probability: (probability * share) / total })),
    );
  }

  private compose(): void {
    const { record, firstBaseline, readout, options } = this;
    readout.answer(options.index, record, ANSWERS);
    this.baselines.forecast(options.steps, record, firstBaseline);
    record[HTM] = this.combine(ANSWERS, firstBaseline);
    record[BASELINE] = this.combine(firstBaseline, record.length);
    record[FINAL] = options.blend ? this.combine(HTM, BASELINE + 1) : record[HTM];
    record[LOW] = record[HIGH] = NaN;
  }

  /** Adds the interval, and rounds what is written out, so that the scores are those of the results. */
  private polish(floor: number): void {
    const { record, readout } = this;
    const { stretch, recentErrors } = this.state;
    record[LOW] = record[FINAL] - stretch * (readout.reach?.below ?? recentErrors[FINAL]);
    record[HIGH] = record[FINAL] + stretch * (readout.reach?.above ?? recentErrors[FINAL]);
    this.rounding.fit(recentErrors[FINAL], record[FINAL]);
    for (let i = LOW; i <= BASELINE; i++) record[i] = this.rounding.round(Math.max(floor, record[i]));
  }

  private combine(from: number, to: number): number {
    const { record } = this;
    const errors = this.state.recentErrors;
    return this.options.categorical
      ? record[leader(record, errors, from, to)]
      : weightedMean(record, errors, from, to);
  }

  /** A member without a forecast is scored as the last value, so that all are compared on the same rows. */
  private errorOf(member: number, actual: number): number {
    const { record } = this;
    const forecast = Number.isNaN(record[member]) ? record[this.firstBaseline] : record[member];
    return this.options.categorical ? Number(forecast !== actual) : Math.abs(actual - forecast);
  }

  private covers(value: number): boolean {
    return value >= this.record[LOW] && value <= this.record[HIGH];
  }
}
