import { statSync } from 'node:fs';
import { SpatialPooler } from '../../../htm/spatial-pooler/spatial-pooler';
import type { RunFolder } from '../../../runs/run-folder';
import { inputSdr, inputsSchema, type Inputs } from '../inputs';
import { INPUTS_FILE, TRAINING_FILE, snapshotSchema, type Snapshot } from '../run-files';

export interface TrainedPooler extends Omit<Snapshot, 'pooler'> {
  inputs: Inputs;
  pooler: SpatialPooler;
  /** The same pooler as its seed made it. */
  newborn?: SpatialPooler;
}

/** Each move of a slider asks for the view again. */
let lastOpened: { key: string; trained: TrainedPooler } | undefined;

/** Nothing, while the run has yet to take its first snapshot. */
export function openTrained(folder: RunFolder): TrainedPooler | undefined {
  const stats = statSync(folder.file(TRAINING_FILE), { throwIfNoEntry: false });
  const key = JSON.stringify([folder.path, stats?.ino, stats?.size, stats?.ctimeMs]);
  if (lastOpened?.key === key) return lastOpened.trained;
  const snapshot = folder.readValidState(TRAINING_FILE, snapshotSchema);
  const inputs = folder.readValidState(INPUTS_FILE, inputsSchema);
  if (!snapshot || !inputs) return undefined;
  lastOpened = { key, trained: { ...snapshot, inputs, pooler: SpatialPooler.restore(snapshot.pooler) } };
  return lastOpened.trained;
}

export function respond({ inputs, pooler }: TrainedPooler, at: number) {
  const input = inputSdr(inputs, at, pooler.inputCount);
  const output = pooler.compute(input, false).clone();
  return { input, output, overlaps: pooler.overlaps() };
}

export type Response = ReturnType<typeof respond>;
