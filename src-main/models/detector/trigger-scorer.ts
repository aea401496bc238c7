import { bounded } from '../../htm/encoders/adaptive-scalar-encoder';
import { Episodes } from './episodes';
import { RecentValues } from './recent-values';
import { type Scorer, type Reason, roundScore } from './scorer';
import type { TriggerSettings } from './settings';
import { extremeStrength, PatternTrigger, rareStrength, VolatilityTrigger } from './triggers';

const [EXTREME, RARE, VOLATILITY, PATTERN, TRIGGERS] = [0, 1, 2, 3, 4];

/** The quiet rows that end an episode, as a share of the warm-up: a short stream has short episodes. */
const QUIET_SHARE = 0.07;
const FEWEST_QUIET_ROWS = 3;
/** After this many times the warm-up, the history is long enough to say what is rare. */
const ENOUGH_WARM_UPS = 4;

/**
 * The default detector: the strongest news among the memory's surprise and three plain statistics of the value.
 * A row costs a few searches and moves in sorted arrays. What has happened a few times is no longer an anomaly to it.
 */
export class TriggerScorer implements Scorer {
  reason: Reason = 'pattern';
  private strongest = 0;
  private readonly values: RecentValues;
  private readonly enoughValues: number;
  private readonly pattern: PatternTrigger;
  private readonly volatility: VolatilityTrigger;
  private readonly episodes: Episodes;

  constructor(
    private readonly settings: TriggerSettings,
    warmUp: number,
  ) {
    this.values = new RecentValues(settings.history);
    this.enoughValues = Math.min(settings.history, ENOUGH_WARM_UPS * warmUp);
    this.pattern = new PatternTrigger(warmUp, settings.history);
    this.volatility = new VolatilityTrigger(settings.history);
    this.episodes = new Episodes(TRIGGERS, Math.max(FEWEST_QUIET_ROWS, Math.round(warmUp * QUIET_SHARE)));
  }

  score(value: number, rawScore: number): number {
    this.strongest = 0;
    this.episodes.nextRow();
    if (!Number.isNaN(value)) this.weighValue(bounded(value));
    if (this.settings.pattern) this.weigh(PATTERN, this.pattern.strength(rawScore), 'pattern');
    return this.strongest;
  }

  save() {
    return {
      values: this.values.save(),
      pattern: this.pattern.save(),
      volatility: this.volatility.save(),
      episodes: this.episodes.save(),
    };
  }

  load(saved: ReturnType<TriggerScorer['save']>): void {
    this.values.load(saved.values);
    this.pattern.load(saved.pattern);
    this.volatility.load(saved.volatility);
    this.episodes.load(saved.episodes);
  }

  private weighValue(value: number): void {
    const { settings, values } = this;
    const extreme = extremeStrength(values, value);
    if (settings.extreme) this.weigh(EXTREME, extreme, 'high', 'low');
    if (settings.rare) this.weigh(RARE, rareStrength(values, value, this.enoughValues), 'rare');
    if (settings.volatility) this.weigh(VOLATILITY, this.volatility.strength(value), 'volatile', 'flat');
    values.add(value);
  }

  /** A strength of 1 becomes the score 0.5. */
  private weigh(trigger: number, strength: number, rising: Reason, falling = rising): void {
    const score = roundScore(1 - 1 / (1 + Math.abs(strength)));
    if (!this.episodes.isNews(trigger, score) || score <= this.strongest) return;
    this.strongest = score;
    this.reason = strength > 0 ? rising : falling;
  }
}
