import { type Sequence, countPredictions } from '../../models/sequence-learner/contexts';
import { Recall } from '../../models/sequence-learner/recall';
import { type SequenceModel, countLeaders } from '../../models/sequence-learner/sequence-model';
import type { RunContext } from '../../runner/kind';
import { RESULTS_FILE } from '../../runs/run-folder';
import type { Metrics } from '../../runs/run-record';
import { LongestSuffix } from './baseline';
import { LIST_MARK, MODEL_FILE, RESULT_COLUMNS } from './run-files';
import type { SequencesConfig } from './schema';
import { type SequenceSets, hasSavedSets, readSavedSets, setFiles } from './sequence-sets';
import { train } from './train';
import { describeCandidates } from './wording';

/** The run keeps both sets, so that it resumes and opens without the user's files. */
async function keptSets(context: RunContext<SequenceSets>): Promise<SequenceSets> {
  if (hasSavedSets(context.folder)) return readSavedSets(context.folder);
  const sets = await context.details();
  for (const { name, content } of setFiles(sets)) context.folder.writeText(name, content);
  return sets;
}

function runTests(model: SequenceModel, tests: Sequence[], trained: Metrics, context: RunContext): Metrics {
  const results = context.table(RESULTS_FILE, RESULT_COLUMNS);
  const baseline = new LongestSuffix(model.training);
  const total = countPredictions(tests);
  const tally = { predictions: 0, hits: 0, ties: 0, neverSeen: 0, baselineHits: 0, determined: 0 };
  let determinedHits = 0;
  const share = (part: number, whole: number) => (whole > 0 ? part / whole : null);
  const metrics = () => ({
    accuracy: share(tally.hits, tally.predictions),
    baselineAccuracy: share(tally.baselineHits, tally.predictions),
    determinedAccuracy: share(determinedHits, tally.determined),
    ...tally,
    ...trained,
  });

  for (const { name, data } of tests) {
    const recall = new Recall(model);
    let position = 0;
    for (const lookedUp of baseline.answers(data.slice(0, -1))) {
      context.throwIfStopped();
      const [input, actual] = [data[position], data[position + 1]];
      const candidates = recall.feed(input);
      const best = candidates.at(0);
      const hit = Number(best?.element === actual);
      const tied = countLeaders(candidates);
      const baselineHit = Number(lookedUp.predicted === actual);
      const determined = Number(lookedUp.determined) * baselineHit;
      results.write([
        ...[name, position++, input, actual, best?.element ?? null],
        candidates.map(({ element }) => element).join(LIST_MARK),
        best ? model.sourcesOf(best).join(LIST_MARK) : null,
        ...[
          hit,
          tied > 1 ? tied : 0,
          best ? recall.context.length : 0,
          describeCandidates(model, candidates),
        ],
        ...[lookedUp.predicted ?? null, baselineHit, determined],
      ]);
      tally.hits += hit;
      tally.ties += Number(tied > 1);
      tally.neverSeen += Number(!best);
      tally.baselineHits += baselineHit;
      tally.determined += determined;
      determinedHits += determined * hit;
      context.progress({ done: ++tally.predictions, total, unit: 'predictions' }, metrics);
    }
  }
  return metrics();
}

export async function runSequences(
  config: SequencesConfig,
  context: RunContext<SequenceSets>,
): Promise<void> {
  const { training, tests } = await keptSets(context);
  const { model, metrics } = train(config, training, context);
  context.folder.writeState(MODEL_FILE, model.save());
  context.record({ metrics: runTests(model, tests, metrics, context) });
}
