import path from 'node:path';
import { meanOf } from '../common/statistics';
import type { Control, ControlValues } from './panels';

/** One run's metric, with what set the run apart from the others. */
export interface Sample {
  /** Of the keys that differ, in their order. */
  values: readonly unknown[];
  seed: number;
  score: number;
}

export const meanScore = (samples: readonly Sample[]) => meanOf(samples.map(({ score }) => score));

export const numericColumn = (title: string) => ({ title, numeric: true });

/** A config's value on one line. Of a path, only the file's name. */
export function valueText(value: unknown): string {
  if (value === undefined) return '–';
  if (typeof value !== 'string') return JSON.stringify(value);
  return path.isAbsolute(value) ? path.basename(value) : value;
}

export function settingText(keys: readonly string[], values: readonly unknown[]): string {
  return keys
    .flatMap((key, at) => {
      // Keys that only change together come joined, and so do their values.
      const [names, texts] = [key, valueText(values[at])].map((text) => text.split(' + '));
      return names.length === texts.length
        ? names.map((name, part) => `${name} ${texts[part]}`)
        : `${key} ${valueText(values[at])}`;
    })
    .join(', ');
}

/** The groups are in the order in which they first appear. */
export function groupBy<Item>(items: readonly Item[], identify: (item: Item) => unknown): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const id = JSON.stringify([identify(item)]);
    const group = groups.get(id) ?? [];
    group.push(item);
    groups.set(id, group);
  }
  return [...groups.values()];
}

export type Choice = Extract<Control, { type: 'choice' }>;

/** A control that stands where the user put it, if that is still on offer, or else at `usual`. */
export function choiceControl(
  { id, label, choices }: Pick<Choice, 'id' | 'label' | 'choices'>,
  controls: ControlValues,
  usual = choices[0]?.value,
): Choice {
  const value = choices.find((choice) => choice.value === controls[id])?.value ?? usual;
  return { type: 'choice', id, label, choices, value };
}

/** Scores of one seed that lie closer than this share of their size are within what another seed would change. */
const LEAST_GAP = 0.02;
/** Several seeds can show a smaller gap, down to this share. */
const LEAST_GAP_OVER_SEEDS = 0.005;

/** Whether two settings' scores, one for each seed, differ by more than chance would bring about. */
export function differClearly(first: readonly number[], second: readonly number[], leastGap = 0): boolean {
  const [a, b] = [meanOf(first), meanOf(second)];
  const [gap, size] = [Math.abs(a - b), Math.max(Math.abs(a), Math.abs(b))];
  if (gap <= leastGap * size) return false;
  if (first.length < 2 || second.length < 2) return gap > LEAST_GAP * size;
  const varianceOfMean = (scores: readonly number[], mean: number) =>
    meanOf(scores.map((score) => (score - mean) * (score - mean))) / (scores.length - 1);
  const standardError = Math.sqrt(varianceOfMean(first, a) + varianceOfMean(second, b));
  return gap > Math.max(2 * standardError, LEAST_GAP_OVER_SEEDS * size);
}

/** Why a gap does not count. */
export const closeCallText = (seeds: number) =>
  seeds > 1
    ? 'So small a gap over these seeds may be chance.'
    : 'On one seed, so small a gap may be chance. Several seeds would tell.';
