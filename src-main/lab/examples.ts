import path from 'node:path';
import type { RawConfig } from '../common/key-paths';
import { mapPaths } from '../runner/config/config-paths';
import type { ExperimentKind } from '../runner/kind';
import { writeAtomically } from '../runs/atomic-write';
import { makeFolder } from '../runs/make-folder';
import type { Workspace } from './workspace';

/** Writes a kind's example data into the workspace, and returns the config that reads it. */
export function prepareExample({ name, example }: ExperimentKind, workspace: Workspace): RawConfig {
  const inFolder = (file: string) => workspace.checkPath(path.join(workspace.folder('examples'), name, file));
  for (const file of example.files?.() ?? []) {
    makeFolder(path.dirname(inFolder(file.name)));
    writeAtomically(inFolder(file.name), file.content);
  }
  return mapPaths({ kind: name, name: example.title, ...example.config }, inFolder);
}
