import { rmSync } from 'node:fs';
import { InputError } from '../../common/errors';
import { makeFolder } from '../../runs/make-folder';
import { RunFolder } from '../../runs/run-folder';
import type { Metrics, RunRecord } from '../../runs/run-record';
import { settingText } from '../../views/samples';
import { mapPaths } from '../../runner/config/config-paths';
import { createRun, readRunConfig } from '../../runner/create-run';
import { errorOf } from '../../runner/failure';
import type { BaseConfig, RunContext } from '../../runner/kind';
import { kindNamed } from '../../runner/registry';
import type { PlannedSweep } from './schema';
import { trialConfig } from './trial-config';
import { trialFolderName, type Trial } from './trials';

const MAX_NAME_LENGTH = 200;

/** Takes a trial to its end, unless it has ended before. Throws only what ends the whole sweep. */
export async function runTrial(
  trial: Trial,
  sweep: PlannedSweep,
  context: RunContext,
): Promise<{ trial: Trial; metrics: Metrics; warnings?: string[] }> {
  const failed = (error?: string, seconds?: number) => ({
    trial: { ...trial, status: 'failed' as const, error, seconds },
    metrics: {},
  });
  const name = `Trial ${trial.number}: ${settingText(Object.keys(sweep.vary), trial.values) || `seed ${trial.seed}`}`;
  const config = unlessBadInput(
    () => trialConfig(sweep, trial.values, { seed: trial.seed, name: name.slice(0, MAX_NAME_LENGTH) }).config,
  );
  if (config instanceof InputError) return failed(config.message);

  const folder = new RunFolder(context.folder.file(trialFolderName(trial.number)));
  const { status, error, metrics, timing, warnings } = await endedRecord(folder, config, context);
  if (status === 'failed') return failed(error, timing.seconds);
  if (status !== 'finished') {
    context.throwIfStopped();
    // While the sweep goes on, only a full disk interrupts a trial.
    throw errorOf({ cause: 'disk', message: error ?? 'The disk is full.' });
  }
  // Checkpoints can be a hundred times the size of the results. The inspector replays a trial from its first row instead.
  rmSync(folder.file('checkpoints'), { recursive: true, force: true });
  if (!(sweep.metric in metrics)) {
    context.warn(`Some trials have no metric ${sweep.metric}. They have ${Object.keys(metrics).join(', ')}.`);
  }
  const scorer = sweep.holdOut > 0 ? kindNamed(config.kind).heldOut : undefined;
  try {
    const scores = scorer
      ? await scorer.score(folder, sweep.metric, sweep.holdOut)
      : { score: metrics[sweep.metric] };
    return { trial: { ...trial, status, ...scores, seconds: timing.seconds }, metrics, warnings };
  } catch (error) {
    if (error instanceof InputError) return failed(error.message, timing.seconds);
    throw error;
  }
}

function unlessBadInput<Value>(make: () => Value): Value | InputError {
  try {
    return make();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

function pathsOf(config: BaseConfig): string {
  const paths: string[] = [];
  mapPaths({ ...config }, (path) => (paths.push(path), path));
  return JSON.stringify([config.kind, paths]);
}

async function endedRecord(folder: RunFolder, config: BaseConfig, context: RunContext): Promise<RunRecord> {
  const record = unlessBadInput(() => folder.readRecord());
  if (!(record instanceof InputError)) {
    if (record.status === 'finished' || record.status === 'failed') return record;
    if (record.status === 'running') throw new InputError(`Trial ${folder.name} is running on its own.`);
    // The data may have moved, and a stranger's trial may name files that the sweep does not.
    const readsTheSame = unlessBadInput(() => pathsOf(readRunConfig(folder).config)) === pathsOf(config);
    if (readsTheSame) return context.workers.runTrial(folder);
  }
  rmSync(folder.path, { recursive: true, force: true });
  makeFolder(folder.path);
  createRun(folder, { config });
  return context.workers.runTrial(folder);
}
