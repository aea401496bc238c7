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
  return keys.map((key, at) => `${key} ${valueText(values[at])}`).join(', ');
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
