import { assertState } from '../../common/saved-state';
import { AnomalyLikelihood } from '../../htm/anomaly/anomaly-likelihood';
import { type Finding, type Observation, type Scorer, roundScore, strengthOf } from './scorer';
import type { LikelihoodSettings } from './settings';

/** Of the range of all values so far. */
const SPATIAL_TOLERANCE = 0.05;

/**
 * Numenta's detector: the log likelihood of the memory's recent surprise, and 1 for a value well outside the range so
 * far. It may alert on several rows of one episode (Ahmad, Lavin, Purdy and Agha, 2017).
 */
export class LikelihoodScorer implements Scorer {
  finding: Finding = { reason: 'pattern' };
  level = 0;
  readonly expected = NaN;
  private likelihood: AnomalyLikelihood;
  private lowest = Infinity;
  private highest = -Infinity;

  constructor(
    private readonly settings: LikelihoodSettings,
    warmUp: number,
  ) {
    const learningPeriod = Math.floor(warmUp / 2);
    const estimationSamples = Math.min(warmUp - learningPeriod, settings.history);
    this.likelihood = new AnomalyLikelihood({
      learningPeriod,
      estimationSamples,
      historicWindowSize: settings.history,
    });
  }

  get surprise(): number {
    return strengthOf(this.level);
  }

  score({ value, rawScore }: Observation): number {
    if (Number.isNaN(rawScore)) return (this.level = 0);
    const likelihood = this.likelihood.compute(rawScore, value);
    const { lowest, highest } = this;
    if (value < lowest) this.lowest = value;
    if (value > highest) this.highest = value;
    const tolerance = SPATIAL_TOLERANCE * (highest - lowest);
    if (
      this.settings.spatial &&
      tolerance > 0 &&
      (value > highest + tolerance || value < lowest - tolerance)
    ) {
      this.finding = { reason: value > highest ? 'high' : 'low' };
      return (this.level = 1);
    }
    this.finding = { reason: 'pattern' };
    return (this.level = roundScore(AnomalyLikelihood.logLikelihood(likelihood)));
  }

  save() {
    const { lowest, highest } = this;
    return { likelihood: this.likelihood.save(), range: lowest <= highest ? [lowest, highest] : null };
  }

  load({ likelihood, range }: ReturnType<LikelihoodScorer['save']>): void {
    assertState(range === null || (range?.length === 2 && range.every(Number.isFinite)), 'detector');
    this.likelihood = AnomalyLikelihood.restore(likelihood);
    [this.lowest, this.highest] = range ?? [Infinity, -Infinity];
  }
}
