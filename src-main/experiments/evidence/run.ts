import { statSync } from 'node:fs';
import { z } from 'zod';
import { csvLine } from '../../data/text/csv-cell';
import { assertInput } from '../../common/errors';
import { RESULTS_FILE } from '../../runs/run-folder';
import type { RunContext } from '../../runner/kind';
import type { EvidenceConfig, EvidenceDetails } from './schema';
import { measureFalseMatches } from './false-matches';
import { bitsText } from './bits';
import { FALSE_MATCHES_FILE, TABLES, TARGETS_FILE } from './run-files';
import { Training, type Tables } from './training';

const CHECKPOINT_EVERY_MS = 1000;
/** Each chore may take about this share of the run. */
const MAX_CHORE_SHARE = 0.05;
/** A stop waits this long for the epoch's end, and this long again for a checkpoint. */
const PATIENCE_MS = 40;

const bytes = z.int().min(1);
const checkpointSchema = z.object({
  tableBytes: z.object({ errors: bytes, snapshots: bytes, stages: bytes }),
  training: z.unknown(),
});

/** Work beside the training, which is done as often as its cost allows. */
class PeriodicTask {
  millis = 0;
  private doneAt = performance.now();

  constructor(private readonly work: () => void) {}

  run(): void {
    const began = performance.now();
    this.work();
    this.doneAt = performance.now();
    this.millis = this.doneAt - began;
  }

  runIfDue(everyMillis: number): void {
    if (performance.now() - this.doneAt >= Math.max(everyMillis, this.millis / MAX_CHORE_SHARE)) this.run();
  }
}

const forEachTable = <Value>(make: (name: keyof Tables) => Value) => ({
  errors: make('errors'),
  snapshots: make('snapshots'),
  stages: make('stages'),
});

export async function runEvidence(
  config: EvidenceConfig,
  context: RunContext<EvidenceDetails>,
): Promise<void> {
  const objects = await context.details();
  let epochBegan = 0;
  const training = new Training(config, objects, () => {
    if (performance.now() - epochBegan > PATIENCE_MS) context.throwIfStopped();
  });
  const keptBytes = resume(training, context);
  const tables = forEachTable((name) =>
    context.table(TABLES[name].file, TABLES[name].columns, keptBytes?.[name]),
  );

  const writeResults = () => {
    const lines = training.sdrs().map((bits, object) => csvLine([objects.names[object], bitsText(bits)]));
    context.folder.writeText(RESULTS_FILE, csvLine(['object', 'bits']) + lines.join(''));
  };
  const checkpoint = new PeriodicTask(() => {
    const tableBytes = forEachTable((name) => tables[name].flush());
    context.checkpoints.save(training.epoch, { tableBytes, training: training.save() }, 1);
    writeResults();
  });
  const falseMatches = new PeriodicTask(() => {
    const measured = measureFalseMatches(training.sdrs(), config, () => context.throwIfStopped());
    context.folder.writeState(FALSE_MATCHES_FILE, measured);
  });

  context.folder.writeState(TARGETS_FILE, training.shownTargets());
  writeResults();
  const total = training.schedule.epochs;
  // Taken between epochs, since a stop may leave the training half-way through one.
  let metrics = training.metrics();
  while (training.epoch < total) {
    epochBegan = performance.now();
    training.trainEpoch(tables);
    metrics = training.metrics();
    context.progress({ done: training.epoch, total, unit: 'epochs' }, () => metrics);
    if (training.epoch === total) break;
    if (context.stopRequested()) {
      if (checkpoint.millis < PATIENCE_MS) checkpoint.run();
      context.throwIfStopped();
    }
    checkpoint.runIfDue(training.betweenStages ? 0 : CHECKPOINT_EVERY_MS);
    if (training.betweenStages) falseMatches.runIfDue(CHECKPOINT_EVERY_MS);
  }
  writeResults();
  context.record({ metrics });
  falseMatches.run();
}

/** Takes the training to the last undamaged checkpoint, and returns how long the tables were then. */
function resume(training: Training, context: RunContext) {
  const sizeOf = (name: keyof Tables) =>
    statSync(context.folder.file(TABLES[name].file), { throwIfNoEntry: false })?.size ?? 0;
  return context.checkpoints.latest(
    (state, epoch) => {
      const saved = checkpointSchema.safeParse(state).data;
      assertInput(saved !== undefined, 'It is not a checkpoint of this run.');
      const covered = forEachTable((name) => sizeOf(name) >= saved.tableBytes[name]);
      assertInput(Object.values(covered).every(Boolean), 'The results before it are incomplete.');
      training.restore(saved.training, epoch);
      context.log(`Going on from the checkpoint at epoch ${epoch}.`);
      return saved.tableBytes;
    },
    (problem) => context.warn(problem),
  );
}
