import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { AnnealEncoder } from '../../src-main/htm/evidence/anneal-encoder';
import { GradientEncoder } from '../../src-main/htm/evidence/gradient-encoder';
import { trainStages } from '../support/evidence';
import { readVectors } from '../support/vectors';

/** The gradient method takes most of a minute on all stages. `test/bench/evidence.bench.js` runs them. */
const GRADIENT_STAGES = 3;

const names = readdirSync(new URL('../vectors', import.meta.url))
  .filter((file) => file.startsWith('evidence-targets-'))
  .map((file) => file.replace('.json', ''));

describe.each(names)('%s', (name) => {
  const { sdrLength, onBits, stages, referenceSettings, annealer } = readVectors(name);
  const targets = stages.map((stage) => stage.targets.flat());

  test('annealing is at least as exact as the recorded annealer, and keeps 95% of old bits in every stage', () => {
    const results = trainStages(new AnnealEncoder({ sdrLength, onBits }), targets, 100);
    expect(results.at(-1).error).toBeLessThanOrEqual(annealer.finalMeanAbsErrorBits);
    results.forEach(({ error }, at) => expect(error).toBeLessThan(stages[at].referenceMeanAbsErrorBits));
    for (const { leastKept } of results.slice(1)) expect(leastKept / onBits).toBeGreaterThanOrEqual(0.95);
  });

  test("the gradient method ends within 15% of the reference's error", () => {
    const { seed, epochsPerStage, lr, batchSize } = referenceSettings;
    const encoder = new GradientEncoder({ sdrLength, onBits, seed, learningRate: lr, batchSize });
    const quick = targets.slice(0, GRADIENT_STAGES);
    const { error } = trainStages(encoder, quick, epochsPerStage).at(-1);
    expect(Math.abs(error / stages[quick.length - 1].referenceMeanAbsErrorBits - 1)).toBeLessThan(0.15);
  });
});
