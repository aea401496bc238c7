import { statSync } from 'node:fs';
import { assertInput } from '../../common/errors';
import type { SavedRun } from '../../runner/kind';
import { SequenceModel } from '../../models/sequence-learner/sequence-model';
import { MODEL_FILE } from './run-files';
import type { SequencesConfig } from './schema';
import { readSavedSets } from './sequence-sets';

/** A run's model as training left it, from the run folder alone. */
export function openTrainedModel({ folder, config }: SavedRun<SequencesConfig>): SequenceModel {
  assertInput(folder.has(MODEL_FILE), 'The run has no model until its training has ended.');
  return SequenceModel.restore(config, readSavedSets(folder).training, folder.readState(MODEL_FILE));
}

let kept: { key: string; model: SequenceModel } | undefined;

/** The same model, restored only once while the user stays with a run. Its memory may stand anywhere. */
export function keptModel(run: SavedRun<SequencesConfig>): SequenceModel {
  const file = run.folder.file(MODEL_FILE);
  const { size, mtimeMs } = statSync(file);
  const key = JSON.stringify([file, size, mtimeMs]);
  if (kept?.key !== key) kept = { key, model: openTrainedModel(run) };
  return kept.model;
}
