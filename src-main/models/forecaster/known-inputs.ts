import { loadState } from '../../common/saved-state';
import { WEEK } from '../../common/time';
import { columnsOf, descriptionOf } from '../region/encoders';
import type { Value } from '../stream';
import { History } from './history';
import { addExample, emptySums, solve, squaresAt } from './least-squares';
import type { ForecastSettings } from './settings';
import { CategoryTarget } from './targets';

/** Of a text input, so many categories have an effect of their own. The later ones count as the first. */
const MOST_CATEGORIES = 8;
const KEPT_PER_ROW = 0.999;
const RIDGE = 0.001;

/**
 * The effect of inputs whose future is known, such as a price or a promotion: a linear regression of the value's change
 * on theirs. Changes are taken over a week where there is one, so that no input is credited with the calendar's work.
 */
export class KnownInputs {
  private readonly state;
  private readonly inputs: { at: number; categories?: CategoryTarget }[];
  private readonly size: number;
  private readonly lag: number;
  /** Of each term of the regression, then of the value. */
  private readonly histories: History[];

  constructor(
    { known = [], encoders, seasons, rowSeconds, steps }: ForecastSettings,
    fields: readonly string[],
  ) {
    const isNumber = (name: string) =>
      encoders.some((each) => columnsOf(each)[0] === name && descriptionOf(each).input === 'number');
    this.inputs = known.map((name) => ({
      at: fields.indexOf(name),
      categories: isNumber(name) ? undefined : new CategoryTarget(name),
    }));
    this.size = this.inputs.reduce((sum, { categories }) => sum + (categories ? MOST_CATEGORIES - 1 : 1), 0);
    const step = rowSeconds * 1000;
    this.lag = Math.max(1, ...seasons.filter((rows) => rows * step <= WEEK));
    this.histories = Array.from({ length: this.size + 1 }, () => new History([], step, this.lag));
    this.state = {
      rows: 0,
      examples: 0,
      /** Effects are measured from the inputs' running means. */
      means: new Float64Array(this.size),
      sums: emptySums(this.size),
      /** The coefficients, then their effect at the means, as they were after each of the latest rows. */
      fits: new Float64Array((Math.max(...steps) + 1) * (this.size + 1)),
      histories: this.histories.map(({ state }) => state),
    };
  }

  /** What a row's inputs add to its value, as it was judged `age` rows before the latest. A missing one adds nothing. */
  effect(values: readonly Value[], age = 0): number {
    const fit = this.fitAt(this.state.rows - age);
    const { means } = this.state;
    return this.termsOf(values, false).reduce(
      (sum, term, i) => sum + fit[i] * (Number.isNaN(term) ? means[i] : term),
      -fit[this.size],
    );
  }

  /** Learns from a row, and gives its value without the inputs' effect. */
  take(value: number, values: readonly Value[], wallClock: number): number {
    const { state, size, histories } = this;
    const changes = Float64Array.from([...this.termsOf(values, true), value], (term, i) => {
      histories[i].add(term, wallClock);
      if (i < size && !Number.isNaN(term)) state.means[i] += (term - state.means[i]) / (state.rows + 1);
      return term - histories[i].before(this.lag);
    });
    if (changes.every(Number.isFinite)) {
      state.sums.forEach((sum, at) => (state.sums[at] = sum * KEPT_PER_ROW));
      addExample(state.sums, changes, 1);
      state.examples++;
    }
    const fit = this.fitAt(++state.rows);
    if (state.examples > size + 5) {
      const sums = state.sums.slice();
      for (let i = 0; i < size; i++) sums[squaresAt(i)] *= 1 + RIDGE;
      fit.set(solve(sums, size));
      fit[size] = state.means.reduce((sum, mean, i) => sum + mean * fit[i], 0);
    }
    return value - this.effect(values);
  }

  save() {
    return {
      state: structuredClone(this.state),
      names: this.inputs.map((each) => each.categories?.save() ?? null),
    };
  }

  load(saved?: ReturnType<KnownInputs['save']> | null): void {
    loadState(this.state, saved?.state, 'forecaster');
    this.inputs.forEach(({ categories }, at) => categories?.load(saved?.names?.[at] as never));
  }

  private fitAt(rows: number): Float64Array {
    const { fits } = this.state;
    const from = (Math.max(0, rows) * (this.size + 1)) % fits.length;
    return fits.subarray(from, from + this.size + 1);
  }

  private termsOf(values: readonly Value[], learns: boolean): number[] {
    return this.inputs.flatMap(({ at, categories }) => {
      const value = values[at] ?? null;
      if (!categories) return typeof value === 'number' ? value : NaN;
      const category = learns ? categories.take(value) : categories.numberOf(value);
      return Array.from({ length: MOST_CATEGORIES - 1 }, (_, i) =>
        Number.isNaN(category) ? NaN : Number(category === i + 1),
      );
    });
  }
}
