import { nearestName } from '../data/nearest-name';
import { InputError } from '../htm/errors';
import type { ExperimentKind } from './kind';

const modules = import.meta.glob<{ default: ExperimentKind }>('./*/index.ts', { eager: true });

/** Every folder here that has an `index.ts` is a kind. A function, because the sweep imports this file in turn. */
export function allKinds(): ExperimentKind[] {
  return Object.values(modules)
    .map((module) => module.default)
    .sort((a, b) => a.order - b.order);
}

export function kindNamed(name: unknown): ExperimentKind {
  const kind = allKinds().find((candidate) => candidate.name === name);
  if (kind) return kind;
  const names = allKinds().map((candidate) => candidate.name);
  if (typeof name !== 'string') throw new InputError(`The config needs a kind: one of ${names.join(', ')}.`);
  const nearest = nearestName(name, names);
  throw new InputError(
    `There is no kind "${name}". ${nearest ? `Did you mean "${nearest}"? ` : ''}The kinds are ${names.join(', ')}.`,
  );
}
