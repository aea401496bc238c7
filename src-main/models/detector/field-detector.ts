import { isRecord } from '../../common/key-paths';
import { assertState, isCount } from '../../common/saved-state';
import { toDigits } from '../../common/statistics';
import { isMissing } from '../../htm/encoders/encoder';
import { Region } from '../region/region';
import { SequenceStarts } from '../sequence-starts';
import type { StreamRow, Value } from '../stream';
import { CounterWatch } from './counter-watch';
import { LikelihoodScorer } from './likelihood-scorer';
import { type Finding, type Reason, roundScore, type Scorer, strengthOf, WARM_UP } from './scorer';
import type { DetectorMethod, FieldSettings } from './settings';
import { Silence } from './silence';
import { tame } from './standard-scale';
import { TriggerScorer } from './trigger-scorer';

export type SavedField = ReturnType<FieldDetector['save']>;

/** What is said of one column in one row. The numbers are NaN for a missing value. */
export interface FieldResult {
  field: string;
  value: Value;
  rawScore: number;
  score: number;
  reason: Reason | typeof WARM_UP | null;
  /** In the value's own units. Also NaN for a category, and in the warm-up. */
  expected: number;
  /** Of a score above 0. */
  finding?: Finding;
}

/** The detector of one column, once its settings are chosen, and its results for the latest row. */
export class FieldDetector implements FieldResult {
  readonly region: Region;
  readonly field: string;
  value: Value = null;
  rawScore = NaN;
  score = NaN;
  reason: FieldResult['reason'] = null;
  expected = NaN;
  finding?: Finding;
  private readonly scorer: Scorer;
  private readonly starts: SequenceStarts;
  private readonly silence = new Silence();
  private readonly watchesSilence: boolean;
  /** Numenta's detector goes by rows alone. */
  private readonly usesTimes: boolean;
  private readonly counter?: CounterWatch;
  private readonly valueAt: number;
  /** How many values it has seen. Missing ones do not count towards the warm-up. */
  private values = 0;
  /** How many rows it has seen, and how many it had at the latest value. */
  private rows = 0;
  private rowsAtValue = 0;

  /** `fields` names the values of each row, in order. `saved` is what `save` gave. */
  constructor(
    method: DetectorMethod,
    readonly settings: FieldSettings,
    fields: readonly string[],
    saved?: SavedField,
  ) {
    const { detector } = method;
    const config = { ...method, encoders: settings.encoders };
    this.field = settings.field;
    this.region = saved ? Region.restore(config, fields, saved.network) : new Region(config, fields);
    this.starts = new SequenceStarts(method, fields, saved?.sequence);
    this.scorer =
      detector.type === 'triggers'
        ? new TriggerScorer(detector, settings.warmUp)
        : new LikelihoodScorer(detector, settings.warmUp);
    this.watchesSilence = detector.type === 'triggers' && detector.silence;
    this.counter = settings.counter ? new CounterWatch() : undefined;
    this.usesTimes = detector.type === 'triggers' || this.counter !== undefined;
    this.valueAt = fields.indexOf(settings.field);
    if (!saved) return;
    // Release 1.0.0 saved neither rows nor times.
    const { values, rows = values, rowsAtValue = rows } = saved;
    assertState(
      [values, rows, rowsAtValue].every((each) => isCount(each)) && isRecord(saved.detector),
      'detector',
    );
    [this.values, this.rows, this.rowsAtValue] = [values, rows, rowsAtValue];
    this.scorer.load(saved.detector);
    if (saved.silence || this.watchesSilence) this.silence.load(saved.silence);
    this.counter?.load(saved.counter);
  }

  get isWarmingUp(): boolean {
    return this.values < this.settings.warmUp;
  }

  get level(): number {
    return this.scorer.level;
  }

  get surprise(): number {
    return this.scorer.surprise;
  }

  /** How many milliseconds after the latest value a silence reaches this score. Infinity if none would. */
  allowedSilence(threshold: number): number {
    if (!this.watchesSilence || this.isWarmingUp) return Infinity;
    return this.silence.allowed() * Math.max(1, strengthOf(threshold));
  }

  /** A missing value is passed over: the model neither sees nor learns it. Returns whether the region took a step. */
  step(row: StreamRow): boolean {
    const { isWarmingUp, scorer, region, counter, silence } = this;
    const reading = (this.value = row.values[this.valueAt]);
    const position = this.rows++;
    if (this.starts.startsAt(row)) region.reset();
    this.finding = undefined;
    this.rawScore = this.score = this.expected = NaN;
    this.reason = isWarmingUp ? WARM_UP : null;
    if (isMissing(reading)) return false;

    this.values++;
    const { wallClock } = row;
    const gapStrength = this.usesTimes ? silence.strength(row.time, wallClock, isWarmingUp) : 0;
    const { gap, step } = silence;
    let value = typeof reading === 'number' ? reading : NaN;
    if (counter) {
      counter.step(
        tame(value),
        gap > 0 ? Math.max(1, Math.round(gap / step)) : this.rows - this.rowsAtValue,
        isWarmingUp,
      );
      value = counter.increment;
    }
    this.rowsAtValue = this.rows;
    const isSeen = !counter || !Number.isNaN(value);
    if (isSeen) region.step(counter ? { ...row, values: row.values.with(this.valueAt, value) } : row);
    const rawScore = isSeen ? region.memory.anomaly : NaN;
    const score = scorer.score({
      value,
      rawScore,
      position,
      wallClock,
      step,
      gap,
      silence: gapStrength,
      isWarmingUp,
      counter,
    });
    this.rawScore = roundScore(rawScore || 0);
    this.score = isWarmingUp ? 0 : score;
    if (isWarmingUp) return isSeen;
    this.expected = counter ? toDigits(counter.readingAfter(scorer.expected), 14) : scorer.expected;
    if (score > 0) this.reason = (this.finding = scorer.finding).reason;
    return isSeen;
  }

  save() {
    const { values, rows, rowsAtValue, region, starts, scorer, silence, counter } = this;
    return {
      ...{ values, rows, rowsAtValue, network: region.save(), sequence: starts.sequence },
      ...{ detector: scorer.save(), silence: silence.save(), counter: counter?.save() },
    };
  }
}
