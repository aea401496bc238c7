import { toDigits } from '../../common/statistics';
import type { Baselines } from './baselines';
import { errorBetween, leader, weight, weightedMean } from './blend';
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

/** Blending weights follow the error of about this many rows. A far horizon hears of its errors late, and needs more. */
const RECENT_ROWS = 40;
const RECENT_ROWS_PER_STEP = 8;
const NARROWING = 1.01;
const [LEAST_STRETCH, MOST_STRETCH] = [0.1, 20];

/** At a level of 80%, a miss widens the interval four times as much as a hit narrows it: it settles at one miss in five. */
function wideningAt(level: number): number {
  let [widening, hits] = [1, toDigits(level / (1 - level), 6)];
  for (; hits >= 1; hits--) widening *= NARROWING;
  return widening * (1 + hits * (NARROWING - 1));
}

export interface HorizonOptions {
  steps: number;
  /** Its position among the horizons. */
  index: number;
  categorical: boolean;
  /** Whether the baselines have a say in the final forecast. */
  blend: boolean;
  level: number;
}

/** The forecasts for one distance ahead: those that wait for their row, and how the earlier ones fared. */
export class Horizon {
  readonly state;
  /** The record that was last recalled. The forecast that is issued next takes its place. */
  record: Float64Array;
  readonly firstBaseline: number;
  /** For each waiting record, the probability of HTM's answer. Empty unless the readout gives one. */
  readonly probabilities: Float64Array;
  private slot = 0;
  /** Views of `state.waiting`, a ring with one record for each row ahead. */
  private readonly records: Float64Array[];
  private readonly rounding = new Rounding();
  private readonly recentRows: number;
  private readonly widening: number;

  constructor(
    readonly options: HorizonOptions,
    private readonly readout: Readout,
    private readonly baselines: Baselines,
  ) {
    this.firstBaseline = ANSWERS + readout.answerCount;
    const width = this.firstBaseline + baselines.keys.length;
    const waiting = new Float64Array(options.steps * width).fill(NaN);
    this.records = Array.from({ length: options.steps }, (_, at) =>
      waiting.subarray(at * width, (at + 1) * width),
    );
    this.record = this.records[0];
    this.probabilities = new Float64Array('probability' in readout ? options.steps : 0).fill(NaN);
    this.recentRows = Math.max(RECENT_ROWS, RECENT_ROWS_PER_STEP * options.steps);
    this.widening = wideningAt(options.level);

    this.state = {
      waiting,
      recentErrors: new Float64Array(width),
      settled: 0,
      stretch: 1,
      scored: 0,
      covered: 0,
      // Of the scored rows, by member.
      totalErrors: new Float64Array(width),
      squaredErrors: new Float64Array(width),
      ownForecasts: new Float64Array(width),
    };
  }

  /** The forecast for this row, which lies at most `steps` after the last one that was taken. */
  recall(row: number): Float64Array {
    this.slot = row % this.records.length;
    return (this.record = this.records[this.slot]);
  }

  /** Of HTM's answer in the recalled record. */
  get probability(): number {
    return this.probabilities[this.slot];
  }

  /**
   * Learns from the recalled record whom to trust and how wide an interval must be, and adds it to the scores.
   * `value` is `actual` after clipping. `counts` is 1 on a scored row, and 0 before.
   */
  settle(actual: number, value: number, counts: number): void {
    const { record, state } = this;
    const { recentErrors, totalErrors, squaredErrors, ownForecasts } = state;
    const { categorical } = this.options;
    const rate = 1 / Math.min(++state.settled, this.recentRows);
    const lastValue = record[this.firstBaseline];
    for (let i = FINAL; i < record.length; i++) {
      // A member without a forecast is scored as the last value, so that all are compared on the same rows.
      const isOwn = !Number.isNaN(record[i]);
      const forecast = isOwn ? record[i] : lastValue;
      const error = errorBetween(value, forecast, categorical);
      const scoredError = counts * (categorical ? error : Math.abs(actual - forecast));
      recentErrors[i] += (error - recentErrors[i]) * rate;
      totalErrors[i] += scoredError;
      squaredErrors[i] += scoredError * scoredError;
      ownForecasts[i] += isOwn ? counts : 0;
    }
    const isCovered = actual >= record[LOW] && actual <= record[HIGH];
    state.scored += counts;
    state.covered += isCovered ? counts : 0;
    const stretch = state.stretch * (isCovered ? 1 / NARROWING : this.widening);
    state.stretch = Math.max(LEAST_STRETCH, Math.min(MOST_STRETCH, stretch));
  }

  /** Makes the forecast for `steps` rows after the one that was recalled, which lie `places` ahead on the clock. */
  issue(floor: number, places: number): void {
    const { record, firstBaseline, options } = this;
    this.readout.answer(options.index, record, ANSWERS);
    if (this.probabilities.length > 0) this.probabilities[this.slot] = this.readout.probability ?? NaN;
    this.baselines.forecast(options.steps, places, record, firstBaseline);
    record[HTM] = this.combine(ANSWERS, firstBaseline);
    record[BASELINE] = this.combine(firstBaseline, record.length);
    record[FINAL] = options.blend ? this.combine(HTM, BASELINE + 1) : record[HTM];
    if (!options.categorical) this.polish(floor);
  }

  /** Adds an effect to the recalled record. The last value gets none, so that it stays the plain baseline. */
  move(by: number, floor: number, lastValue = this.record[this.firstBaseline]): void {
    const { record } = this;
    for (let i = 0; i < record.length; i++)
      record[i] = i < ANSWERS ? this.moved(record[i], by, floor) : record[i] + by;
    record[this.firstBaseline] = lastValue;
  }

  /** A forecast with an effect added, and rounded again. */
  moved(forecast: number, by: number, floor: number): number {
    if (by === 0) return Math.max(floor, forecast);
    this.rounding.fit(this.state.recentErrors[FINAL], forecast + by);
    return Math.max(floor, this.rounding.round(forecast + by));
  }

  /** Puts a value that is known in another way in place of the recalled record's forecasts. */
  overrule(value: number, floor: number): void {
    const { record } = this;
    this.move(value - record[FINAL], floor);
    record[HTM] = record[BASELINE] = record[FINAL];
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
}
