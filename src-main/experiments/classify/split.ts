import { assertInput } from '../../common/errors';
import { formatCount, formatNumber, quote, quoteAll } from '../../common/format';
import { naturalOrder } from '../../data/images/images';
import { Random, deriveSeed } from '../../htm/random';
import type { ClassifyConfig } from './schema';

const MAX_CLASSES = 1000;

type Labels = readonly (string | null)[];

export interface Split {
  /** Those of the training records, in order. */
  classes: string[];
  /** Shuffled. */
  training: number[];
  /** In the order of the test data, if there is any, and else of the data. */
  test: number[];
  warnings: string[];
}

export function groupByLabel(labels: Labels): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  labels.forEach((label, at) => label === null || groups.get(label)?.push(at) || groups.set(label, [at]));
  return groups;
}

/** Says which labels the model cannot give, if any. */
export function unseenWarning(labels: Labels, classes: readonly string[]): string[] {
  const known = new Set(classes);
  const unseen = labels.flatMap((label) => (label === null || known.has(label) ? [] : label));
  if (unseen.length === 0) return [];
  const names = quoteAll([...new Set(unseen)]);
  return [
    `No training record is labelled ${names}, so ${formatCount(unseen.length, 'record')} can only be wrong.`,
  ];
}

/** Decides which records train and which test. `what` says where the labels come from. */
export function splitRecords(
  labels: Labels,
  testLabels: Labels | undefined,
  { holdOut, seed }: ClassifyConfig,
  what: string,
): Split {
  const groups = groupByLabel(labels);
  const classes = naturalOrder([...groups.keys()]);
  assertInput(classes.length > 0, `${what} gives no record a label.`);
  assertInput(
    classes.length > 1,
    `${what} has only one class, ${quote(classes[0])}. Classifying needs at least two.`,
  );
  const labelled = labels.filter((label) => label !== null).length;
  assertInput(
    classes.length <= MAX_CLASSES && (testLabels !== undefined || classes.length <= labelled * 0.7),
    `${what} has ${formatNumber(classes.length)} different labels in ${formatCount(labelled, 'record')}, which is too ` +
      `many to be classes${classes.length > MAX_CLASSES ? ` (the most is ${MAX_CLASSES})` : ''}. To predict an amount, make a forecast.`,
  );

  const random = new Random(deriveSeed(seed, 'held-out records'));
  const parts = [...groups.values()].map((group) => {
    const share = Math.min(group.length - 1, Math.max(1, Math.round(holdOut * group.length)));
    const held = testLabels ? 0 : share;
    random.shuffle(group);
    return { test: group.slice(0, held), training: group.slice(held) };
  });
  const test = testLabels
    ? [...testLabels.keys()].filter((at) => testLabels[at] !== null)
    : parts.flatMap((part) => part.test).sort((a, b) => a - b);
  assertInput(
    test.length > 0,
    'No test record has a label. To label new records, use "htm-lab label" on a run.',
  );

  const warnings = unseenWarning(testLabels ?? [], classes);
  const unlabelled = labels.length - labelled + (testLabels ? testLabels.length - test.length : 0);
  if (unlabelled > 0) warnings.push(`Left out, for lack of a label: ${formatCount(unlabelled, 'record')}.`);
  const lone = classes.filter((name) => groups.get(name)?.length === 1);
  if (lone.length > 0) {
    const outcome = testLabels
      ? 'which is little to learn from'
      : 'so that class is learned but never tested';
    warnings.push(`Only one record is labelled ${quoteAll(lone)}, ${outcome}.`);
  }
  const folded = classes.map((name) => name.toLowerCase());
  const alike = classes.filter((_, at) => folded.indexOf(folded[at]) !== folded.lastIndexOf(folded[at]));
  if (alike.length > 0)
    warnings.push(`${quoteAll(alike)} differ only in case, and count as different classes.`);
  return { classes, training: random.shuffle(parts.flatMap((part) => part.training)), test, warnings };
}
