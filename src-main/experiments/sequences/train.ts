import { z } from 'zod';
import { formatCount, formatNumber } from '../../common/format';
import { assertState } from '../../common/saved-state';
import { type Sequence, countElements } from '../../models/sequence-learner/contexts';
import { newbornStage } from '../../models/sequence-learner/newborn';
import { SequenceModel } from '../../models/sequence-learner/sequence-model';
import { type CycleScore, Trainer, hasConverged } from '../../models/sequence-learner/trainer';
import type { RunContext } from '../../runner/kind';
import type { Metrics } from '../../runs/run-record';
import { CYCLES_FILE, CYCLE_COLUMNS, NEWBORN_COLUMNS, NEWBORN_FILE, SCORE_KEYS } from './run-files';
import type { SequencesConfig } from './schema';

const CHECKPOINT_EVERY_MS = 10_000;

/** All that training has done so far. */
interface Training {
  model: SequenceModel;
  newbornPasses: number | null;
  scores: CycleScore[];
}

const checkpointSchema = z.object({
  model: z.unknown(),
  newbornPasses: z.int().nullable(),
  scores: z.array(z.record(z.enum(SCORE_KEYS), z.number())),
});

function resume(config: SequencesConfig, sequences: Sequence[], context: RunContext): Training | undefined {
  return context.checkpoints.latest(
    (state) => {
      const saved = checkpointSchema.safeParse(state).data;
      assertState(saved, 'training');
      return { ...saved, model: SequenceModel.restore(config, sequences, saved.model) };
    },
    (problem) => context.warn(problem),
  );
}

function begin(config: SequencesConfig, sequences: Sequence[], context: RunContext): Training {
  const model = new SequenceModel(config, sequences);
  if (!model.region.pooler || !config.pooler.learn) return { model, newbornPasses: null, scores: [] };
  const table = context.table(NEWBORN_FILE, NEWBORN_COLUMNS);
  let last = { pass: 0, stable: false };
  for (const outcome of newbornStage(model, () => context.throwIfStopped())) {
    table.write([outcome.pass, outcome.kept]);
    context.progress({ done: outcome.pass, total: config.newborn.maxPasses, unit: 'passes' });
    last = outcome;
  }
  const passes = formatCount(last.pass, 'pass', 'passes');
  if (last.stable) context.log(`The pooler was stable after ${passes}.`);
  else context.warn(`The pooler was not stable after ${passes}. Its columns were taken as they stood.`);
  return { model, newbornPasses: last.pass, scores: [] };
}

function metricsOf({ model, newbornPasses, scores }: Training): Metrics {
  return {
    sequences: model.training.length,
    learnedSequences: scores.at(-1)?.learned ?? 0,
    trainingAccuracy: scores.at(-1)?.predicted ?? null,
    cycles: scores.length,
    ...(newbornPasses === null ? {} : { newbornPasses }),
  };
}

function runCycles(training: Training, context: RunContext): void {
  const { model, scores } = training;
  const { stableCycles, maxCycles } = model.config.training;
  const table = context.table(CYCLES_FILE, CYCLE_COLUMNS);
  const write = (score: CycleScore, at: number) =>
    table.write([at + 1, ...SCORE_KEYS.map((key) => score[key])]);
  scores.forEach(write);

  const trainer = new Trainer(model);
  const perCycle = countElements(model.training);
  let done = scores.length * perCycle;
  let savedAt = performance.now();
  while (scores.length < maxCycles && !hasConverged(model, scores)) {
    // The soonest that training can end.
    const lastFaulty = scores.findLastIndex(({ learned }) => learned < model.training.length) + 1;
    const total = Math.min(maxCycles, Math.max(1, lastFaulty) + stableCycles) * perCycle;
    const score = trainer.cycle(() => {
      context.throwIfStopped();
      context.progress({ done: ++done, total, unit: 'elements' }, () => metricsOf(training));
    });
    write(score, scores.push(score) - 1);
    if (context.stopRequested() || performance.now() - savedAt > CHECKPOINT_EVERY_MS) {
      context.checkpoints.save(scores.length, { ...training, model: model.save() }, 1);
      savedAt = performance.now();
    }
  }
}

/** Trains until every sequence is learned or the cycles run out, from the last checkpoint if there is one. */
export function train(
  config: SequencesConfig,
  sequences: Sequence[],
  context: RunContext,
): { model: SequenceModel; metrics: Metrics } {
  const training = resume(config, sequences, context) ?? begin(config, sequences, context);
  runCycles(training, context);
  const converged = hasConverged(training.model, training.scores);
  const cycles = formatCount(training.scores.length, 'cycle');
  if (converged) {
    context.log(`Training converged after ${cycles}.`);
  } else {
    const learned = formatNumber(training.scores.at(-1)?.learned);
    context.warn(
      `Training did not converge in ${cycles}: the last had no fault in ${learned} of ` +
        `${formatCount(sequences.length, 'sequence')}. ${adviceFor(config)}`,
    );
  }
  return { model: training.model, metrics: { ...metricsOf(training), converged: Number(converged) } };
}

function adviceFor({ training, encoder }: SequencesConfig): string {
  if (training.contexts === 'merged') return 'Try training.contexts: separate.';
  if (encoder.type === 'scalar') return 'Try encoder.type: category, which keeps close values apart.';
  return 'Raise training.maxCycles or memory.cellsPerColumn.';
}
