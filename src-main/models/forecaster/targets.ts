import { formatCount, quote } from '../../common/format';
import { loadState, assertState } from '../../common/saved-state';
import { MAX_CATEGORIES } from './baselines';
import type { Value } from '../stream';

/** Stands between the column that is forecast and the forecaster, which works on numbers alone. */
export interface Target {
  /** The number to learn from. NaN for a missing value. */
  take(value: Value): number;
  /** What a forecast means in the column. */
  give(forecast: number): Value;
  /** No forecast goes below this. */
  readonly floor: number;
  warnings(): string[];
  save(): unknown;
  load(state: unknown): void;
}

/** How many widths of the range so far a value may lie outside it. */
const LEEWAY = 10;
/** Squares of such numbers can still be added up. */
const LARGEST = 1e140;

/**
 * Clips wild values, so that one of them cannot spoil every average. The range grows to hold what was clipped, so a
 * true jump of any size is followed within a few rows.
 */
export class NumberTarget implements Target {
  private readonly state;

  constructor(
    private readonly field: string,
    { low, high }: { low: number; high: number },
  ) {
    this.state = { low, high, clipped: 0 };
  }

  take(value: Value): number {
    if (typeof value !== 'number' || Number.isNaN(value)) return NaN;
    const { state } = this;
    if (value >= state.low && value <= state.high) return value;
    const leeway = LEEWAY * (state.high - state.low);
    const kept = Math.max(-LARGEST, state.low - leeway, Math.min(LARGEST, state.high + leeway, value));
    if (kept !== value) state.clipped++;
    state.low = Math.min(state.low, kept);
    state.high = Math.max(state.high, kept);
    return kept;
  }

  give(forecast: number): number {
    return forecast;
  }

  get floor(): number {
    return this.state.low >= 0 ? 0 : -Infinity;
  }

  warnings(): string[] {
    const { clipped } = this.state;
    const values = `${formatCount(clipped, 'value')} of ${quote(this.field)}`;
    return clipped > 0
      ? [
          `The forecaster clipped ${values} that lay far outside all earlier ones. Errors are measured against the true values.`,
        ]
      : [];
  }

  save() {
    return { ...this.state };
  }

  load(state: unknown): void {
    loadState(this.state, state, 'forecaster');
  }
}

/** Numbers the categories as they first appear. */
export class CategoryTarget implements Target {
  readonly floor = 0;
  private names: string[] = [];
  private numbers = new Map<string, number>();
  private unlisted = 0;

  constructor(private readonly field: string) {}

  take(value: Value): number {
    if (value === null || Number.isNaN(value)) return NaN;
    const name = String(value);
    if (!this.numbers.has(name)) {
      if (this.names.length < MAX_CATEGORIES) this.numbers.set(name, this.names.push(name) - 1);
      else this.unlisted++;
    }
    return this.numbers.get(name) ?? NaN;
  }

  /** NaN for a category that has not been taken. */
  numberOf(value: Value): number {
    return this.numbers.get(String(value)) ?? NaN;
  }

  give(forecast: number): string | null {
    return this.names[forecast] ?? null;
  }

  warnings(): string[] {
    const rows = formatCount(this.unlisted, 'row');
    return this.unlisted > 0
      ? [
          `${quote(this.field)} has over ${MAX_CATEGORIES} categories. The later ones, in ${rows}, count as missing.`,
        ]
      : [];
  }

  save() {
    return { names: [...this.names], unlisted: this.unlisted };
  }

  load(state: ReturnType<CategoryTarget['save']>): void {
    assertState(
      Array.isArray(state?.names) && state.names.length <= MAX_CATEGORIES && Number.isInteger(state.unlisted),
      'forecaster',
    );
    this.names = state.names.map(String);
    this.numbers = new Map(this.names.map((name, number) => [name, number]));
    this.unlisted = state.unlisted;
  }
}
