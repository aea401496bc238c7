import type { ExperimentKind } from '../runner/kind';
import { registerKinds } from '../runner/registry';

// Every folder here is a kind.
registerKinds(
  Object.values(import.meta.glob<ExperimentKind>('./*/index.ts', { eager: true, import: 'default' })),
);

export { allKinds } from '../runner/registry';
