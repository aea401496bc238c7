import { z } from 'zod';
import { tryJson } from '../../data/json/json-text';
import { InputError } from '../../common/errors';
import { type Sequence, countElements, distinctElements } from '../../models/sequence-learner/contexts';
import type { RunFolder } from '../../runs/run-folder';
import type { NamedFile } from '../../runner/kind';

export interface SequenceSets {
  training: Sequence[];
  tests: Sequence[];
}

/** Per set. The memory's time for a cycle grows with the square of the elements. */
export const MAX_ELEMENTS = 50_000;

const SET_NAMES = ['training', 'tests'] as const;
const savedSet = z.array(
  z.object({ name: z.string(), data: z.array(z.union([z.string(), z.number()]).transform(String)) }),
);

export const isNumber = (element: string) => Number.isFinite(+element) && String(+element) === element;

export function setAsJson(set: readonly Sequence[]): string {
  const numeric = distinctElements(set).every(isNumber);
  const lines = set.map(({ name, data }) =>
    JSON.stringify({ name, data: numeric ? data.map(Number) : data }),
  );
  return `[\n  ${lines.join(',\n  ')}\n]\n`;
}

export const setFiles = (sets: SequenceSets): (NamedFile & { content: string })[] =>
  SET_NAMES.map((name) => ({ name: `${name}.json`, content: setAsJson(sets[name]) }));

export const hasSavedSets = (folder: RunFolder) => SET_NAMES.every((name) => folder.has(`${name}.json`));

export function readSavedSets(folder: RunFolder): SequenceSets {
  const [training, tests] = SET_NAMES.map((name) => {
    const set = savedSet.safeParse(tryJson(folder.readText(`${name}.json`))).data;
    if (set?.length && set.every(({ data }) => data.length > 0) && countElements(set) <= MAX_ELEMENTS)
      return set;
    throw new InputError(`${name}.json in ${folder.path} is damaged.`);
  });
  return { training, tests };
}
