import type { CounterWatch } from './counter-watch';

/** What the `reason` column of the results may say, and the same in words. */
export const REASONS = {
  pattern: 'Unexpected pattern: much harder to predict than usual',
  high: 'New high: above every recent value',
  low: 'New low: below every recent value',
  rare: 'Rare value: hardly any recent value is near it',
  volatile: 'More volatile: larger steps than it has taken lately',
  flat: 'Gone flat: smaller steps than it has taken lately',
  shape: 'New shape: a stretch unlike any before',
  season: 'Out of season: not what this time usually brings',
  silence: 'Silence: a longer gap than this stream usually has',
  stall: 'Counter stalled: it has stood still for longer than usual',
  jump: 'Counter jumped: it rose by more than it has lately',
  reset: 'Counter reset: its reading fell',
  combination: 'Odd combination: the columns disagree with each other',
} as const;

export type Reason = keyof typeof REASONS;

/** What a scorer is told of a row that has a value. The object is reused. */
export interface Observation {
  /** Of a counter, the increment. NaN for a category. */
  value: number;
  /** The memory's surprise. NaN when it saw nothing, as at a counter's reset. */
  rawScore: number;
  /** Counts the series' rows, those without a value too. */
  position: number;
  wallClock: number;
  /** The typical time between values, and the time before this one, in milliseconds. */
  step: number;
  gap: number;
  /** That gap over the longest that is allowed. */
  silence: number;
  isWarmingUp: boolean;
  counter?: CounterWatch;
}

/** What a row's score rests on. */
export interface Finding {
  reason: Reason;
  /** The particulars in words, such as "no data for 50 hours". */
  detail?: string;
  /** How many rows, up to this one, the cause takes in. */
  span?: number;
  /** How many rows earlier the most similar stretch lies. */
  nearest?: number;
}

/** Turns one stream's values, and the memory's surprise at them, into graded anomaly scores. */
export interface Scorer {
  /** From 0 to 1, to four decimals. */
  score(observation: Observation): number;
  /** Of the latest score, if that was above 0. */
  readonly finding: Finding;
  /** The score that the latest row would have had, were it news. */
  readonly level: number;
  /** How new the latest row is, as a strength. */
  readonly surprise: number;
  /** NaN if it has no view. */
  readonly expected: number;
  save(): unknown;
  /** Throws when the state is damaged. */
  load(state: unknown): void;
}

export const roundScore = (score: number) => Math.round(score * 1e4) / 1e4;

/** A strength of 0 is ordinary, and one of 1 is just enough for an alert: it becomes the score 0.5. */
export const scoreOf = (strength: number) => roundScore(1 - 1 / (1 + Math.abs(strength)));

export const strengthOf = (score: number) => score / Math.max(1e-4, 1 - score);

/** What `reason` says while a stream only learns. */
export const WARM_UP = 'warm-up';
