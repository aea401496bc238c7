import { assertInteger } from '../../common/errors';
import { assertState } from '../../common/saved-state';
import { innerScorer } from './error-scorers';
import type { BaselineMetricName, MetricParams } from './metric-spec';
import { MovingSum } from './moving-sum';
import { type MetricContext, type Value, isValue, toNumber } from './prediction';
import { DelayLine, type Part, type Scorer, horizonOf } from './scorer';

/** Each ignores the model's prediction, and scores a simple forecast of its own. */
export const BASELINE_SCORERS: Record<BaselineMetricName, (params: MetricParams) => Scorer> = {
  /** The truth of `steps` records ago. Unlike the others, it counts missing records among those. */
  trivial(params) {
    const truths = new DelayLine<Value>(horizonOf(params, 1, 1), isValue);
    const inner = innerScorer(params);
    return {
      parts: [truths, ...inner.parts],
      add: (truth, _, context) => inner.add(truth, truths.push(truth), context),
    };
  },

  moving_mean(params) {
    const recent = new MovingSum(params.mean_window ?? 10);
    const means = new DelayLine<number>(horizonOf(params, 1, 1), isValue);
    return scoring(params, [recent, means], (truth) => means.push(recent.add(toNumber(truth))));
  },

  /** The mode is taken before the newest value joins, so 0 steps is already a forecast. */
  moving_mode(params) {
    const recent = new RecentMode(params.mode_window ?? 100);
    const modes = new DelayLine<Value>(horizonOf(params, 0), isValue);
    return scoring(params, [recent, modes], (truth) => {
      const mode = recent.mode() ?? (typeof truth === 'string' ? '' : null);
      recent.add(truth);
      return modes.push(mode);
    });
  },

  /** What has followed the encoding of `steps` records ago. Its memory grows with the distinct pairs. */
  two_gram(params) {
    const contexts = new DelayLine<string>(horizonOf(params, 1, 1), isValue);
    const successors = new Successors();
    return scoring(params, [contexts, successors], (truth, { encoding }) => {
      const earlier = contexts.push(encoding ? encoding.toArray().join() : String(truth));
      const guess = earlier === null ? null : successors.guessThenLearn(earlier, truth);
      return guess ?? (typeof truth === 'string' ? '' : 0);
    });
  },
};

/** `forecast` learns each truth that is present, and returns what had been expected of it. */
function scoring(
  params: MetricParams,
  parts: Part[],
  forecast: (truth: Value, context: MetricContext) => Value | null,
): Scorer {
  const inner = innerScorer(params);
  return {
    parts: [...parts, ...inner.parts],
    add: (truth, _, context) =>
      truth === null ? undefined : inner.add(truth, forecast(truth, context), context),
  };
}

type Counts = Map<Value, number>;

function count(counts: Counts, value: Value, change: number): void {
  const total = (counts.get(value) ?? 0) + change;
  if (total > 0) counts.set(value, total);
  else counts.delete(value);
}

/** Ties go to the smaller value, so the order of the map does not matter. */
function commonest(counts: Counts): Value | null {
  let best: Value | null = null;
  let most = 0;
  counts.forEach((total, value) => {
    if (total > most || (total === most && best !== null && value < best)) {
      best = value;
      most = total;
    }
  });
  return best;
}

class RecentMode implements Part {
  private readonly window: DelayLine<Value>;
  private readonly counts: Counts = new Map();

  constructor(length: number) {
    assertInteger('mode_window', length, 1);
    this.window = new DelayLine(length, isValue);
  }

  mode(): Value | null {
    return commonest(this.counts);
  }

  add(value: Value): void {
    const leaving = this.window.push(value);
    if (leaving !== null) count(this.counts, leaving, -1);
    count(this.counts, value, 1);
  }

  save(): (Value | null)[] {
    return this.window.save();
  }

  load(values: (Value | null)[]): void {
    this.window.load(values);
    for (const value of values) if (value !== null) count(this.counts, value, 1);
  }
}

type SavedSuccessors = [context: string, counts: [Value, number][]][];

class Successors implements Part {
  private readonly byContext = new Map<string, { counts: Counts; distinctSum: number }>();

  /** For text, the commonest successor. For numbers, as in NuPIC, the plain mean of the distinct ones. */
  guessThenLearn(context: string, truth: Value): Value | null {
    const seen = this.byContext.get(context);
    const guess =
      seen && (typeof truth === 'string' ? commonest(seen.counts) : seen.distinctSum / seen.counts.size);
    this.learn(context, truth, 1);
    return guess ?? null;
  }

  save(): SavedSuccessors {
    return [...this.byContext].map(([context, { counts }]) => [context, [...counts]]);
  }

  load(state: SavedSuccessors): void {
    assertState(
      Array.isArray(state) && state.every((entry) => Array.isArray(entry) && Array.isArray(entry[1])),
      'metric',
    );
    for (const [context, counts] of state) {
      assertState(
        counts.every((pair) => Array.isArray(pair) && isValue(pair[0]) && pair[1] > 0),
        'metric',
      );
      for (const [value, times] of counts) this.learn(context, value, times);
    }
  }

  private learn(context: string, value: Value, times: number): void {
    const seen = this.byContext.get(context) ?? { counts: new Map(), distinctSum: 0 };
    this.byContext.set(context, seen);
    if (typeof value === 'number' && !seen.counts.has(value)) seen.distinctSum += value;
    count(seen.counts, value, times);
  }
}
