// Node takes about half a millisecond to find and read each module file, and the bundler would cut what every command
// loads into forty of them. This joins those into two: what the library shares, which must stay free of Node, and the rest.
import path from 'node:path';
import { projectRoot } from './npm.js';

/** The modules that one imports at once, directly or not. */
function importedBy(file, context) {
  // The bundler's ids have forward slashes on every system.
  const found = new Set([path.join(projectRoot, 'src-main', file).replaceAll('\\', '/')]);
  for (const id of found) for (const next of context.getModuleInfo(id)?.importedIds ?? []) found.add(next);
  return found;
}

const STREAM_KINDS = ['experiments/forecast/index.ts', 'experiments/anomaly/index.ts'];

/** A chunk of the modules that all of these files import. */
function sharedBy(name, files, priority) {
  let graphs;
  const chunkOf = (id, context) => {
    graphs ??= files.map((file) => importedBy(file, context));
    return graphs.every((graph) => graph.has(id)) ? name : null;
  };
  return { debugName: name, name: chunkOf, priority };
}

export const startUpChunks = () => ({
  groups: [sharedBy('engine', ['library.ts', ...STREAM_KINDS], 1), sharedBy('runner', STREAM_KINDS, 0)],
});
