import { stat } from 'node:fs/promises';
import { InputError } from '../../common/errors';
import type { ExperimentKind, MetricInfo } from '../../runner/kind';
import { example } from './example';
import { planSequences } from './plan';
import { PRESETS } from './presets';
import { MAX_FILE_CHARACTERS, readSequences } from './read/read-sequences';
import { replaySequences } from './replay';
import { runSequences } from './run';
import { type SequencesConfig, sequencesSchema } from './schema';
import { type SequenceSets, readSavedSets, setFiles } from './sequence-sets';
import { sequencesView } from './view';

const METRICS: Record<string, MetricInfo> = {
  accuracy: { label: 'Accuracy', better: 'higher', isShare: true },
  baselineAccuracy: { label: 'Longest-suffix accuracy' },
  determinedAccuracy: { label: 'Accuracy where context decides', better: 'higher' },
  predictions: { label: 'Predictions' },
  hits: { label: 'Right predictions', better: 'higher' },
  ties: { label: 'Ties' },
  neverSeen: { label: 'Never seen' },
  baselineHits: { label: 'Right by longest suffix' },
  determined: { label: 'Steps that context decides' },
  sequences: { label: 'Sequences' },
  learnedSequences: { label: 'Sequences learned', better: 'higher' },
  trainingAccuracy: { label: 'Training accuracy', better: 'higher' },
  cycles: { label: 'Cycles', better: 'lower' },
  newbornPasses: { label: 'Newborn passes', better: 'lower' },
  converged: { label: 'Converged', better: 'higher' },
};

async function claims(path: string): Promise<boolean> {
  if ((await stat(path)).size > MAX_FILE_CHARACTERS) return false;
  try {
    return (await readSequences(path, {}, { key: 'read' })).isPlain;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

const sequences: ExperimentKind<SequencesConfig, SequenceSets> = {
  name: 'sequences',
  title: 'Sequences',
  summary: 'Learn sequences of symbols or numbers, then predict what follows any fragment.',
  order: 3,
  schema: sequencesSchema,
  presets: PRESETS,
  example,
  claims,
  plan: planSequences,
  run: runSequences,
  view: sequencesView,
  replay: replaySequences,
  describeMetric: (key) => METRICS[key] ?? { label: key },
  headlineMetric: () => 'accuracy',
  exports: {
    sets: {
      title: 'Training and test sets (JSON)',
      create: async ({ folder }) => setFiles(readSavedSets(folder)),
    },
  },
};

export default sequences;
