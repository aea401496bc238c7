import { formatCount, formatSpan } from '../../common/format';
import { loadState } from '../../common/saved-state';
import { toDigits } from '../../common/statistics';
import { bounded } from '../../htm/encoders/adaptive-scalar-encoder';
import { Episodes, quietRowsOf } from './episodes';
import { RecentValues } from './recent-values';
import { type Finding, type Observation, type Reason, type Scorer, scoreOf, strengthOf } from './scorer';
import { Season } from './season';
import type { TriggerSettings } from './settings';
import { Shape } from './shape';
import { tame } from './standard-scale';
import { extremeStrength, PatternTrigger, rareStrength, VolatilityTrigger } from './triggers';
import { ValueStatistics } from './value-statistics';

const [EXTREME, RARE, VOLATILITY, PATTERN, SHAPE, SEASON, SILENCE, COUNTER, TRIGGERS] = [
  0, 1, 2, 3, 4, 5, 6, 7, 8,
];

/** After this many times the warm-up, the history is long enough to say what is rare. */
const ENOUGH_WARM_UPS = 4;
/** Where values hardly follow from those before, chance sets records up to this many deviations from the mean. */
const CHANCE_RECORD = { correlation: 0.8, deviations: 4.5 };
/** The memory's surprise counts for less, and for less again where values do not follow from those before at all. */
const CHANCE_PATTERN = { share: 3 / 3.5, correlation: 0.02, shareInNoise: 0.6 };
/** A slow trigger would only repeat another's alert for this many quiet periods, and at least this many rows. */
const ECHOES: Record<number, [number, number]> = {
  [VOLATILITY]: [0, 30],
  [PATTERN]: [4, 0],
  [SHAPE]: [6, 0],
  [SEASON]: [3, 0],
};
/** The swings of a growing series grow with it, so its shape and volatility count for less. */
const GROWTH_SHARE = 0.5;
const RESET_STRENGTH = 4;
/** A record this many times as strong as the latest alert is news, even within that alert's episode. */
const LEAP = 2;

/**
 * The default detector: the strongest news among the memory's surprise, the shape of the latest stretch, the calendar
 * and plain statistics of the value. What has happened a few times is no longer an anomaly to it.
 */
export class TriggerScorer implements Scorer {
  finding: Finding = { reason: 'pattern' };
  level = 0;
  surprise = 0;
  expected = NaN;
  private strongest = 0;
  private leader = PATTERN;
  private readonly echoRows: number[];
  private readonly values: RecentValues;
  private readonly enoughValues: number;
  private readonly statistics: ValueStatistics;
  private readonly pattern: PatternTrigger;
  private readonly volatility: VolatilityTrigger;
  private readonly shape?: Shape;
  private readonly season?: Season;
  private readonly episodes: Episodes;
  /** Of the latest alert at the default threshold: how many rows ago it was, its trigger and its score. */
  private readonly latest = { age: Infinity, trigger: -1, score: 1 };

  constructor(
    private readonly settings: TriggerSettings,
    warmUp: number,
  ) {
    const quietRows = quietRowsOf(warmUp);
    this.echoRows = Array.from({ length: TRIGGERS }, (_, trigger) => {
      const [periods, rows] = ECHOES[trigger] ?? [0, 0];
      return trigger >= SHAPE || settings.allowForNoise ? Math.max(periods * quietRows, rows) : 0;
    });
    this.values = new RecentValues(settings.history);
    this.enoughValues = Math.min(settings.history, ENOUGH_WARM_UPS * warmUp);
    this.statistics = new ValueStatistics(settings.history);
    this.pattern = new PatternTrigger(warmUp, settings.history);
    this.volatility = new VolatilityTrigger(settings.history);
    this.shape = settings.shape ? new Shape(warmUp) : undefined;
    this.season = settings.season ? new Season() : undefined;
    this.episodes = new Episodes(TRIGGERS, quietRows);
  }

  score(row: Observation): number {
    const { settings, latest } = this;
    const isNumber = !Number.isNaN(row.value);
    this.strongest = this.level = this.surprise = 0;
    this.episodes.nextRow();
    latest.age++;
    // A gap or a reset comes first, since it explains whatever else is odd about its row.
    if (settings.silence) this.weighSilence(row);
    const isExplained = this.strongest >= 0.5;
    const { leader, finding } = this;
    if (isNumber) this.weighValue(bounded(row.value), row);
    else this.expect(row.counter ? this.statistics.level : NaN);
    if (settings.pattern && !Number.isNaN(row.rawScore)) this.weighPattern(row.rawScore, isNumber);
    if (isExplained) [this.leader, this.finding] = [leader, finding];
    if (this.strongest > 0) this.describe(row);
    if (this.strongest >= 0.5 && !row.isWarmingUp)
      Object.assign(latest, { age: 0, trigger: this.leader, score: this.strongest });
    return this.strongest;
  }

  save() {
    return {
      values: this.values.save(),
      pattern: this.pattern.save(),
      volatility: this.volatility.save(),
      episodes: this.episodes.save(),
      statistics: this.statistics.save(),
      latest: { ...this.latest },
      shape: this.shape?.save(),
      season: this.season?.save(),
    };
  }

  load(saved: Required<ReturnType<TriggerScorer['save']>>): void {
    this.values.load(saved.values);
    this.pattern.load(saved.pattern);
    this.volatility.load(saved.volatility);
    this.episodes.load(saved.episodes);
    // Release 1.0.0 saved no more, and its configs ask for no more.
    if (!saved.statistics && !this.shape && !this.season && !this.settings.allowForNoise) return;
    this.statistics.load(saved.statistics);
    // A state may lack the score.
    loadState(this.latest, Object.assign({ score: 1 }, saved.latest), 'detector');
    this.shape?.load(saved.shape as ReturnType<Shape['save']>);
    this.season?.load(saved.season as ReturnType<Season['save']>);
  }

  private weighSilence({ silence, counter }: Observation): void {
    if (silence >= 1) this.weighEvent(SILENCE, silence, 'silence');
    if (counter?.fell) this.weighEvent(COUNTER, RESET_STRENGTH, 'reset');
    else if (counter && counter.stall >= 1) this.weighEvent(COUNTER, counter.stall, 'stall');
  }

  private weighValue(value: number, { wallClock, step, position, counter }: Observation): void {
    const { settings, values, statistics, season, shape } = this;
    const tamed = tame(value);
    statistics.step(tamed);
    season?.step(tamed, wallClock, step, statistics.spread);
    this.expect(season?.isGuide ? season.expected : statistics.expected);

    const extreme = extremeStrength(values, value);
    const isForeseen =
      season && (statistics.isSteadyGrowth || season.foresaw(statistics, values.lowest(), values.highest()));
    const growthShare = season && statistics.isSteadyGrowth ? GROWTH_SHARE : 1;
    const isChance =
      settings.allowForNoise &&
      statistics.correlation < CHANCE_RECORD.correlation &&
      statistics.deviations < CHANCE_RECORD.deviations;
    if (settings.extreme && !isForeseen && !isChance)
      this.weigh(EXTREME, extreme, counter ? 'jump' : 'high', 'low');
    if (settings.rare && !isForeseen)
      this.weigh(
        RARE,
        rareStrength(values, value, this.enoughValues),
        counter && extreme > 0 ? 'jump' : 'rare',
      );
    if (settings.volatility)
      this.weigh(VOLATILITY, growthShare * this.volatility.strength(value), 'volatile', 'flat');
    values.add(value);

    if (season) this.weighEvent(SEASON, season.strength, 'season');
    if (!shape) return;
    shape.step(tamed, position);
    this.surprise = Math.max(this.surprise, shape.surprise);
    this.weigh(SHAPE, growthShare * shape.strength, 'shape');
  }

  private weighPattern(rawScore: number, isNumber: boolean): void {
    const { settings, statistics } = this;
    let strength = this.pattern.strength(rawScore);
    // Steady growth brings values that the memory has never seen.
    if (isNumber && settings.season && statistics.isSteadyGrowth) return;
    if (isNumber && settings.allowForNoise) {
      const isNoise = statistics.correlation < CHANCE_PATTERN.correlation;
      strength *= CHANCE_PATTERN.share * (isNoise ? CHANCE_PATTERN.shareInNoise : 1);
    }
    this.weigh(PATTERN, strength, 'pattern');
  }

  /** For a cause that the shape does not show. It counts as novelty once it is strong enough to alert. */
  private weighEvent(trigger: number, strength: number, reason: Reason): void {
    if (strength >= 1) this.surprise = Math.max(this.surprise, strength);
    this.weigh(trigger, strength, reason);
  }

  private weigh(trigger: number, strength: number, rising: Reason, falling = rising): void {
    const { latest } = this;
    const score = scoreOf(strength);
    const isEcho = latest.age < this.echoRows[trigger] && latest.trigger !== trigger;
    if (!isEcho) this.level = Math.max(this.level, score);
    if (!this.shape?.isReady) this.surprise = Math.max(this.surprise, Math.abs(strength));
    const isLeap =
      trigger === EXTREME &&
      this.settings.allowForNoise &&
      Math.abs(strength) >= LEAP * strengthOf(latest.score);
    if (!(this.episodes.isNews(trigger, score, !isEcho) || isLeap) || score <= this.strongest) return;
    this.strongest = score;
    this.leader = trigger;
    this.finding = { reason: strength > 0 ? rising : falling };
  }

  /** To about four digits of the values' spread. */
  private expect(value: number): void {
    let digits = 4;
    for (let size = 10 * this.statistics.spread; size < Math.abs(value) && digits < 14; size *= 10) digits++;
    this.expected = toDigits(value, digits);
  }

  private describe({ gap, position, counter }: Observation): void {
    const { finding, shape, season } = this;
    const { reason } = finding;
    if (reason === 'silence') Object.assign(finding, { detail: `no data for ${formatSpan(gap)}`, span: 2 });
    else if (reason === 'season') finding.detail = season?.describe();
    else if (reason === 'shape') Object.assign(finding, shape?.match(position));
    else if (reason === 'stall' && counter) {
      finding.span = counter.stillRows;
      finding.detail = `unchanged for ${formatCount(counter.stillRows, 'row')}`;
    }
  }
}
