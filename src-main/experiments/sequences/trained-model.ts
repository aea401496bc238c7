import { statSync } from 'node:fs';
import { demand, demandInteger } from '../../htm/errors';
import type { SavedRun } from '../kind';
import { Recall } from './model/recall';
import { type Candidate, SequenceModel } from './model/sequence-model';
import { MODEL_FILE } from './run-files';
import type { SequencesConfig } from './schema';
import { type Sequence, readSavedSets } from './sequence-sets';

/** Where the model stands: it has seen `test.data[position]`, and predicts the element after it. */
export interface TestStep {
  test: Sequence;
  position: number;
  /** The elements that the memory has seen since its last reset. Feeding them again gives the same state. */
  context: string[];
  candidates: Candidate[];
}

export interface TrainedModel {
  model: SequenceModel;
  /** How many lines a complete results.csv has below its header. */
  lines: number;
  /** Brings encoder, pooler and memory to a line of results.csv, counted from 0. */
  seek(line: number): TestStep;
}

/** A run's model as training left it, from the run folder alone. */
export function openTrainedModel({ folder, config }: SavedRun<SequencesConfig>): TrainedModel {
  demand(folder.has(MODEL_FILE), 'The run has no model until its training has ended.');
  const { training, tests } = readSavedSets(folder);
  const model = SequenceModel.restore(config, training, folder.readState(MODEL_FILE));
  const steps = tests.flatMap((test) => test.data.slice(1).map((_, position) => ({ test, position })));
  const seek = (line: number) => {
    demandInteger('The line', line, 0, steps.length - 1);
    const { test, position } = steps[line];
    const recall = new Recall(model);
    for (const element of test.data.slice(0, position)) recall.feed(element);
    const candidates = recall.feed(test.data[position]);
    return { test, position, context: recall.context, candidates };
  };
  return { model, lines: steps.length, seek };
}

let kept: { key: string; model: SequenceModel } | undefined;

/** The same model, restored only once while the user stays with a run. Its memory may stand anywhere. */
export function keptModel(run: SavedRun<SequencesConfig>): SequenceModel {
  const file = run.folder.file(MODEL_FILE);
  const { size, mtimeMs } = statSync(file);
  const key = JSON.stringify([file, size, mtimeMs]);
  if (kept?.key !== key) kept = { key, model: openTrainedModel(run).model };
  return kept.model;
}
