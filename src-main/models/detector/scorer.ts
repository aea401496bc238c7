/** What the `reason` column of the results may say, and the same in words. */
export const REASONS = {
  pattern: 'Unexpected pattern: much harder to predict than usual',
  high: 'New high: above every recent value',
  low: 'New low: below every recent value',
  rare: 'Rare value: hardly any recent value is near it',
  volatile: 'More volatile: larger steps than it has taken lately',
  flat: 'Gone flat: smaller steps than it has taken lately',
} as const;

export type Reason = keyof typeof REASONS;

/** Turns one stream's values, and the memory's surprise at them, into graded anomaly scores. */
export interface Scorer {
  /** From 0 to 1, to four decimals. `value` is NaN for a category. */
  score(value: number, rawScore: number): number;
  /** Of the latest score, if that was above 0. */
  readonly reason: Reason;
  save(): unknown;
  /** Throws when the state is damaged. */
  load(state: unknown): void;
}

export const roundScore = (score: number) => Math.round(score * 1e4) / 1e4;

/** What `reason` says while a stream only learns. */
export const WARM_UP = 'warm-up';
