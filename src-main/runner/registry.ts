import { nearestName } from '../common/nearest-name';
import { InputError } from '../common/errors';
import type { ExperimentKind } from './kind';

let kinds: ExperimentKind[] = [];

/** The runner knows no kind. `experiments` tells it of them. */
export function registerKinds(added: ExperimentKind[]): void {
  kinds = [...new Set([...kinds, ...added])].sort((a, b) => a.order - b.order);
}

export function allKinds(): ExperimentKind[] {
  return [...kinds];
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
