import { isRecord } from '../../common/key-paths';
import { assertState, isCount } from '../../common/saved-state';
import { isMissing } from '../../htm/encoders/encoder';
import { Region } from '../region/region';
import { SequenceStarts } from '../sequence-starts';
import type { StreamRow, Value } from '../stream';
import { LikelihoodScorer } from './likelihood-scorer';
import { type Reason, roundScore, type Scorer, WARM_UP } from './scorer';
import type { DetectorMethod, FieldSettings } from './settings';
import { TriggerScorer } from './trigger-scorer';

export type SavedField = ReturnType<FieldDetector['save']>;

/** The detector of one column, once its settings are chosen, and its results for the latest row. */
export class FieldDetector {
  readonly region: Region;
  value: Value = null;
  /** Both are NaN for a missing value. */
  rawScore = NaN;
  score = NaN;
  reason: Reason | typeof WARM_UP | null = null;
  private readonly scorer: Scorer;
  private readonly starts: SequenceStarts;
  private readonly valueAt: number;
  /** How many values it has seen. Missing ones do not count towards the warm-up. */
  private values = 0;

  /** `fields` names the values of each row, in order. `saved` is what `save` gave. */
  constructor(
    method: DetectorMethod,
    readonly settings: FieldSettings,
    fields: readonly string[],
    saved?: SavedField,
  ) {
    const config = { ...method, encoders: settings.encoders };
    this.region = saved ? Region.restore(config, fields, saved.network) : new Region(config, fields);
    this.starts = new SequenceStarts(method, fields, saved?.sequence);
    this.scorer =
      method.detector.type === 'triggers'
        ? new TriggerScorer(method.detector, settings.warmUp)
        : new LikelihoodScorer(method.detector, settings.warmUp);
    this.valueAt = fields.indexOf(settings.field);
    if (!saved) return;
    assertState(isCount(saved.values) && isRecord(saved.detector), 'detector');
    this.values = saved.values;
    this.scorer.load(saved.detector);
  }

  get isWarmingUp(): boolean {
    return this.values < this.settings.warmUp;
  }

  /** A missing value is passed over: the model neither sees nor learns it. Returns whether there was a value. */
  step(row: StreamRow): boolean {
    const { isWarmingUp, scorer, region } = this;
    const value = (this.value = row.values[this.valueAt]);
    const isPresent = !isMissing(value);
    if (this.starts.startsAt(row)) region.reset();
    if (isPresent) {
      region.step(row);
      this.values++;
      const rawScore = region.memory.anomaly;
      const score = scorer.score(typeof value === 'number' ? value : NaN, rawScore);
      this.rawScore = roundScore(rawScore);
      this.score = isWarmingUp ? 0 : score;
    } else {
      this.rawScore = this.score = NaN;
    }
    this.reason = isWarmingUp ? WARM_UP : this.score > 0 ? scorer.reason : null;
    return isPresent;
  }

  save() {
    const { values, region, starts, scorer } = this;
    return { values, network: region.save(), sequence: starts.sequence, detector: scorer.save() };
  }
}

/** A score comes before a missing value, and that before the warm-up. */
const rank = ({ score, reason }: FieldDetector) => (reason === WARM_UP ? -2 : score >= 0 ? score : -1);

/** Of the fields of one row, the one that speaks for it. The first wins a tie. */
export function leadingField(fields: readonly FieldDetector[]): FieldDetector {
  let leader = fields[0];
  for (let at = 1; at < fields.length; at++) if (rank(fields[at]) > rank(leader)) leader = fields[at];
  return leader;
}
