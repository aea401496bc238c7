import type { ExperimentKind, NamedFile, SavedRun } from '../experiments/kind';
import type { ViewRequest } from '../experiments/panels';
import { kindNamed } from '../experiments/registry';
import { InputError } from '../htm/errors';

export function exportFormats(kind: ExperimentKind): { format: string; title: string }[] {
  return Object.entries(kind.exports ?? {}).map(([format, { title }]) => ({ format, title }));
}

export function exportRun(run: SavedRun, format: string, request: ViewRequest): Promise<NamedFile[]> {
  const found = kindNamed(run.record.kind).exports?.[format];
  if (!found) throw new InputError(`This run has no export "${format}".`);
  return found.create(run, request);
}
