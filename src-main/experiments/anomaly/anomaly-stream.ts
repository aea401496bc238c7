import { z } from 'zod';
import { type Detector, type Reason, roundScore } from '../../models/detector/detector';
import { LikelihoodDetector } from '../../models/detector/likelihood-detector';
import { TriggerDetector } from '../../models/detector/trigger-detector';
import { Region } from '../../models/region/region';
import type { StreamRow } from '../../models/stream-row';
import { RegionActivity } from '../../runner/stream/model-trace';
import { WARM_UP } from './result-columns';
import { count, parseState, part } from './saved-state';
import type { AnomalyConfig } from './schema';
import { streamName, type StreamSettings } from './streams';

const stateSchema = z.object({ values: count, network: part, activity: part, detector: part });

/** The model of one stream, and its results for the latest row. */
export class AnomalyStream {
  readonly name: string;
  readonly network: Region;
  readonly activity: RegionActivity;
  value: number | string | null = null;
  /** Both are NaN for a missing value. */
  rawScore = NaN;
  score = NaN;
  reason: Reason | typeof WARM_UP | null = null;
  private readonly detector: Detector;
  private readonly valueAt: number;
  /** How many values it has seen. Missing ones do not count towards the warm-up. */
  private values: number;

  /** `fields` names the values of each row, in order. */
  constructor(
    config: AnomalyConfig,
    readonly settings: StreamSettings,
    fields: readonly string[],
    state?: unknown,
  ) {
    const saved = state === undefined ? undefined : parseState(stateSchema, state);
    const networkConfig = { ...config, encoders: settings.encoders };
    this.name = streamName(config, settings);
    this.network = saved
      ? Region.restore(networkConfig, fields, saved.network)
      : new Region(networkConfig, fields);
    this.activity = new RegionActivity(this.network, saved?.activity);
    this.detector =
      config.detector.type === 'triggers'
        ? new TriggerDetector(config.detector, settings.warmUp)
        : new LikelihoodDetector(config.detector, settings.warmUp);
    if (saved) this.detector.load(saved.detector);
    this.valueAt = fields.indexOf(settings.field);
    this.values = saved?.values ?? 0;
  }

  get isWarmingUp(): boolean {
    return this.values < this.settings.warmUp;
  }

  hasValueIn(row: StreamRow): boolean {
    const value = row.values[this.valueAt];
    return value !== null && !Number.isNaN(value);
  }

  /** A missing value is passed over: the model neither sees nor learns it. */
  step(row: StreamRow): void {
    const { isWarmingUp, detector, network } = this;
    const value = (this.value = row.values[this.valueAt]);
    if (this.hasValueIn(row)) {
      network.step(row);
      this.activity.observe();
      this.values++;
      const rawScore = network.memory.anomaly;
      const score = detector.score(typeof value === 'number' ? value : NaN, rawScore);
      this.rawScore = roundScore(rawScore);
      this.score = isWarmingUp ? 0 : score;
    } else {
      this.rawScore = this.score = NaN;
    }
    this.reason = isWarmingUp ? WARM_UP : this.score > 0 ? detector.reason : null;
  }

  save() {
    const { values, network, activity, detector } = this;
    return { values, network: network.save(), activity: activity.save(), detector: detector.save() };
  }
}
