import { withRoom } from './storage';

/** Up to this learning step, a duty cycle is a plain average. */
const AVERAGED_STEPS = 100;
/** After it, a moving average whose rate falls as the memory ages. */
const RATES = [
  { until: 320, rate: 0.0032 },
  { until: 1000, rate: 0.001 },
  { until: 3200, rate: 0.00032 },
  { until: 10_000, rate: 0.0001 },
  { until: 32_000, rate: 0.000032 },
  { until: 100_000, rate: 0.00001 },
  { until: 320_000, rate: 0.0000032 },
  { until: Infinity, rate: 0.000001 },
];
const SMALLEST_FADE = 1e-30;

/**
 * How often each segment has been right. All duty cycles fade by the same factor on every learning step, so they are
 * stored divided by the product of those factors, and a step touches only the segments that it reinforces.
 */
export class SegmentUsage {
  /** Learning steps so far. */
  step = 0;
  fade = 1;
  unfadedDutyCycles = new Float64Array(0);
  /** Times that a segment was reinforced, and times that it was chosen to be. Its creation counts in both. */
  positiveActivations = new Uint32Array(0);
  totalActivations = new Uint32Array(0);
  lastReinforced = new Float64Array(0);
  private reward = 0;

  beginStep(): void {
    if (++this.step <= AVERAGED_STEPS) {
      this.fade = 1 / this.step;
      this.reward = 1;
      return;
    }
    if (this.fade < SMALLEST_FADE) {
      this.unfadedDutyCycles = this.unfadedDutyCycles.map((unfaded) => unfaded * this.fade);
      this.fade = 1;
    }
    let tier = 0;
    while (this.step > RATES[tier].until) tier++;
    this.fade *= 1 - RATES[tier].rate;
    this.reward = RATES[tier].rate / this.fade;
  }

  enrol(segment: number): void {
    if (segment >= this.lastReinforced.length) {
      this.unfadedDutyCycles = withRoom(this.unfadedDutyCycles, segment + 1);
      this.positiveActivations = withRoom(this.positiveActivations, segment + 1);
      this.totalActivations = withRoom(this.totalActivations, segment + 1);
      this.lastReinforced = withRoom(this.lastReinforced, segment + 1);
    }
    this.unfadedDutyCycles[segment] = 1 / this.step / this.fade;
    this.positiveActivations[segment] = 1;
    this.totalActivations[segment] = 1;
    this.lastReinforced[segment] = this.step;
  }

  reinforce(segment: number): void {
    this.unfadedDutyCycles[segment] += this.reward;
    this.positiveActivations[segment]++;
    this.lastReinforced[segment] = this.step;
  }

  dutyCycle(segment: number): number {
    return this.unfadedDutyCycles[segment] * this.fade;
  }

  /** Learning steps since the segment was last reinforced. */
  age(segment: number): number {
    return this.step - this.lastReinforced[segment];
  }
}
