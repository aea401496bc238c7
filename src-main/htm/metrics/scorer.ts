import type { Missing } from '../encoders/encoder';
import { assertInput, assertInteger } from '../../common/errors';
import { assertState, isCount, loadState } from '../../common/saved-state';
import type { MetricParams } from './metric-spec';
import { MAX_WINDOW } from './moving-sum';
import type { MetricContext, Prediction, Value } from './prediction';

/** Something that a scorer remembers. */
export interface Part {
  save(): unknown;
  load(state: never): void;
}

/** The workings of one metric. */
export interface Scorer {
  /** The new value. Null when the record counts but the value stays, and undefined when it does not count. */
  add(truth: Value | null, prediction: Prediction, context: MetricContext): number | Missing;
  /** All of its state. The order is part of the saved format. */
  parts: readonly Part[];
}

export function loadParts(parts: readonly Part[], states: readonly unknown[]): void {
  assertState(Array.isArray(states) && states.length === parts.length, 'metric');
  parts.forEach((part, i) => part.load(states[i] as never));
}

export function horizonsOf({ steps }: MetricParams, usual: number, least = 0): number[] {
  const horizons = [steps ?? usual].flat();
  assertInput(horizons.length > 0, 'steps needs at least one horizon.');
  for (const horizon of horizons) assertInteger('steps', horizon, least, MAX_WINDOW);
  return horizons;
}

export function horizonOf(params: MetricParams, usual: number, least = 0): number {
  const [horizon, ...others] = horizonsOf(params, usual, least);
  assertInput(others.length === 0, 'Only multiStep and multiStepProbability take several steps.');
  return horizon;
}

export interface TallyState {
  value: number | null;
  steps: number;
  parts: unknown[];
}

/** Keeps a scorer's latest value, and counts the records that it took. */
export class Tally implements Part {
  value: number | null = null;
  steps = 0;

  constructor(
    private readonly scorer: Scorer,
    private readonly maxRecords = Infinity,
  ) {
    if (maxRecords !== Infinity) assertInteger('maxRecords', maxRecords, 0);
  }

  add(truth: Value | null, prediction: Prediction, context: MetricContext): number | null {
    if (this.steps >= this.maxRecords) return this.value;
    const value = this.scorer.add(truth, prediction, context);
    if (value !== undefined) this.steps++;
    return (this.value = value ?? this.value);
  }

  save(): TallyState {
    return { value: this.value, steps: this.steps, parts: this.scorer.parts.map((part) => part.save()) };
  }

  load(state: TallyState): void {
    assertState(isCount(state?.steps) && (state.value === null || typeof state.value === 'number'), 'metric');
    loadParts(this.scorer.parts, state.parts);
    this.value = state.value;
    this.steps = state.steps;
  }
}

/** Gives each item back a fixed number of pushes later. */
export class DelayLine<Item> implements Part {
  /** In no useful order. */
  readonly items: (Item | null)[];
  private next = 0;

  constructor(
    length: number,
    private readonly isItem: (item: unknown) => boolean,
  ) {
    assertInteger('A window or horizon', length, 0, MAX_WINDOW);
    this.items = Array.from({ length }, () => null);
  }

  /** What the next push will give back. */
  get oldest(): Item | null {
    return this.items[this.next];
  }

  /** Null until the line is full. */
  push(item: Item | null): Item | null {
    if (this.items.length === 0) return item;
    const oldest = this.items[this.next];
    this.items[this.next] = item;
    if (++this.next === this.items.length) this.next = 0;
    return oldest;
  }

  /** Oldest first. */
  save(): (Item | null)[] {
    return structuredClone([...this.items.slice(this.next), ...this.items.slice(0, this.next)]);
  }

  load(items: (Item | null)[]): void {
    assertState(Array.isArray(items) && items.length === this.items.length, 'metric');
    assertState(
      items.every((item) => item === null || this.isItem(item)),
      'metric',
    );
    for (const item of structuredClone(items)) this.push(item);
  }
}

/** Makes a few running figures savable. */
export function figuresPart(figures: Record<string, number>): Part {
  return { save: () => ({ ...figures }), load: (state) => loadState(figures, state, 'metric') };
}
