import type { ExperimentKind } from '../runner/kind';
import { registerKinds } from '../runner/registry';

const loaders = import.meta.glob<ExperimentKind>('./*/index.ts', { import: 'default' });

/**
 * For a command or a worker, which should start quickly: loads just the named kind, or else all. A kind that runs
 * others needs them all. Importing `experiments` itself loads all at once.
 */
export async function loadKinds(name?: string): Promise<void> {
  const own = await loaders[`./${name}/index.ts`]?.();
  const isEnough = own && !own.runsTrials;
  registerKinds(isEnough ? [own] : await Promise.all(Object.values(loaders).map((load) => load())));
}
