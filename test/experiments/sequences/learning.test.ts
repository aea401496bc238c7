import { rmSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Recall } from '../../../src-main/models/sequence-learner/recall';
import { SequenceModel } from '../../../src-main/models/sequence-learner/sequence-model';
import { openTrainedModel } from '../../../src-main/experiments/sequences/trained-model';
import { Random } from '../../../src-main/htm/random';
import { executeInline, readResults, runInline } from '../../support/inline-run';
import { hasSharedData, sharedData } from '../../support/prerequisites';
import { readVectors } from '../../support/vectors';
import { configOf, learn, setFile } from './support';

const after = (model, fragment) => {
  const recall = new Recall(model);
  return [...fragment].map((element) => recall.feed(element)).at(-1);
};
const elementsOf = (candidates) => candidates.map(({ element }) => element);

describe.runIf(hasSharedData())('the best possible answers', () => {
  it.each(readVectors('sequence-answers').cases)('$training with $testSet', async (expected) => {
    const test = setFile(expected.tests.map(({ data }) => data));
    const run = await runInline({
      kind: 'sequences',
      data: sharedData('sequences', expected.training),
      test,
    });
    const { predictions, hits, baselineHits } = run.record.metrics;
    expect(predictions).toBe(expected.predictions);
    expect(hits).toBeGreaterThanOrEqual(expected.hitsIfTiesLost);
    expect(baselineHits).toBe(hits);

    const model = openTrainedModel(run);
    for (const { steps } of expected.tests) {
      const recall = new Recall(model);
      for (const { input, candidates, best, matchedContext } of steps) {
        const found = recall.feed(String(input));
        expect(Object.fromEntries(found.map((one) => [one.element, model.sourcesOf(one)]))).toEqual(
          candidates,
        );
        expect(elementsOf(found).slice(0, best.length).map(Number).sort()).toEqual(best.toSorted());
        if (found.length > 0) expect(recall.context.map(Number)).toEqual(matchedContext);
      }
    }
  });
});

describe('sequence learning', () => {
  it('writes each step with its candidates, their sequences, ties and silence', async () => {
    const run = await learn(['ABCD', 'XBCY'], ['XBCY', 'BCD', 'AQB']);
    expect(run.folder.readText('results.csv').split('\n')).toEqual([
      'test,position,input,actual,predicted,candidates,sequence,hit,tied,context,sources,baseline,baseline_hit,determined',
      'S1,0,X,B,B,B,S2,1,0,1,B (S2),B,1,1',
      'S1,1,B,C,C,C,S2,1,0,2,C (S2),C,1,1',
      'S1,2,C,Y,Y,Y,S2,1,0,3,Y (S2),Y,1,1',
      'S2,0,B,C,C,C,S1|S2,1,0,1,"C (S1, S2)",C,1,1',
      'S2,1,C,D,D,D|Y,S1,1,2,2,"D (S1); Y (S2)",D,1,0',
      'S3,0,A,Q,B,B,S1,0,0,1,B (S1),B,0,0',
      'S3,1,Q,B,,,,0,0,0,,,0,0',
      '',
    ]);
    expect(run.record.metrics).toMatchObject({
      hits: 5,
      predictions: 7,
      ties: 1,
      neverSeen: 1,
      converged: 1,
    });
  });

  it('falls back on the longest context that it knows, not on the last element alone', async () => {
    const model = openTrainedModel(await learn(['ABCD', 'XBCEF', 'EG', 'YEG'], ['AB']));
    expect(elementsOf(after(model, 'E'))).toEqual(['G', 'F']);
    expect(elementsOf(after(model, 'ABCE'))).toEqual(['F']);
  });

  it('counts repeats', async () => {
    const model = openTrainedModel(await learn(['XAAAAAB', 'XAAAC'], ['AB']));
    expect(elementsOf(after(model, 'XAA'))).toEqual(['A']);
    expect(elementsOf(after(model, 'XAAA'))).toEqual(['A', 'C']);
    expect(elementsOf(after(model, 'AAAAA'))).toEqual(['B']);
  });

  it('answers as a lookup of the longest suffix does, on any small set', async () => {
    const lists = fc.array(fc.array(fc.constantFrom(...'ABC'), { minLength: 2, maxLength: 10 }), {
      minLength: 1,
    });
    const agrees = fc.asyncProperty(lists, lists, async (training, tests) => {
      const lines = readResults(await learn(training, tests));
      expect(lines.map((line) => line.predicted)).toEqual(lines.map((line) => line.baseline));
    });
    await fc.assert(agrees, { numRuns: 15 });
  });

  it('keeps sequences apart across a long shared middle, sooner than merged contexts do', async () => {
    const random = new Random(1);
    const draw = (length) => Array.from({ length }, () => random.below(50));
    const middle = draw(12);
    const training = Array.from({ length: 30 }, () => [...draw(3), ...middle, ...draw(3)]);
    const separate = (await learn(training)).record.metrics;
    expect(separate.determined).toBeGreaterThan(200);
    expect(separate).toMatchObject({ determinedAccuracy: 1, hits: separate.baselineHits, cycles: 3 });
    const merged = await learn(training, undefined, { training: { contexts: 'merged', maxCycles: 5 } });
    expect(merged.record.metrics.hits).toBeLessThan(separate.hits);
  });

  it('loses just the predictions whose synapses are cut', async () => {
    const run = await learn(['ABCD', 'XBCY'], ['AB']);
    const model = openTrainedModel(run);
    after(model, 'ABC');
    const cellsOfD = new Set(model.memory.predictiveCells.toArray());
    const state = model.save();
    const { cells, synapseCounts, permanences } = state.memory.segments;
    let end = 0;
    cells.forEach((cell, segment) => {
      const start = end;
      end += synapseCounts[segment];
      if (cellsOfD.has(cell)) permanences.fill(1, start, end);
    });
    const damaged = SequenceModel.restore(run.config, model.training, state);
    expect(elementsOf(after(model, 'BC'))).toEqual(['D', 'Y']);
    expect(elementsOf(after(damaged, 'BC'))).toEqual(['Y']);
    permanences.fill(1);
    expect(after(SequenceModel.restore(run.config, model.training, state), 'BC')).toEqual([]);
  });

  it('says so when it does not converge', async () => {
    const run = await learn(['ABCD', 'XBCY'], undefined, {
      memory: { cellsPerColumn: 1 },
      training: { maxCycles: 4 },
    });
    expect(run.record.metrics).toMatchObject({ converged: 0, cycles: 4, learnedSequences: 0 });
    expect(run.record.warnings.join()).toMatch(/did not converge in 4 cycles/);
  });

  it.each([{ enabled: false }, { columnDimensions: [40, 30] }])(
    'learns with the pooler at %j',
    async (pooler) => {
      const run = await learn(['ABCD', 'XBCY'], ['ABCD', 'XBCY'], { pooler, encoder: { n: 1000 } });
      expect(run.record.metrics.accuracy).toBe(1);
    },
  );
});

describe('the NeoCortexApi preset', () => {
  const training = [
    [-8, -4, 0, 4],
    [2, 6, -6, 8],
  ];

  it('passes the newborn stage, and takes its range from the data', async () => {
    const run = await learn(training, training, { preset: 'neocortexapi' });
    expect(run.config.encoder).toMatchObject({ type: 'scalar', minval: -8, maxval: 8 });
    expect(run.record.metrics).toMatchObject({ accuracy: 1, converged: 1 });
    expect(run.record.metrics.newbornPasses).toBeGreaterThanOrEqual(200);
    expect(run.record.metrics.cycles).toBeGreaterThan(30);
    const kept = readResults(run, 'newborn.csv').map((pass) => Number(pass.kept));
    expect(Math.min(...kept.slice(1, 150))).toBeLessThan(1);
    expect(new Set(kept.slice(-50))).toEqual(new Set([1]));
  });

  it('says so when the pooler is not stable', async () => {
    const run = await learn(training, training, { preset: 'neocortexapi', newborn: { maxPasses: 160 } });
    expect(run.record.warnings.join()).toMatch(/not stable after 160 passes/);
  });
});

describe('a saved run', () => {
  const training = ['ABCDE', 'XBCDY', 'AAAB'];
  const filesOf = ({ folder }) => ['results.csv', 'cycles.csv'].map((name) => folder.readText(name));

  it('resumes from any step, without its data file, as if unbroken', async () => {
    const config = configOf(training, undefined, { memory: { initialPermanence: 0.35 } });
    let steps = 0;
    const unbroken = await runInline(config, () => void steps++);
    const stopped = [];
    for (let stop = 2; stop < steps; stop += 7) {
      let asked = 0;
      stopped.push(await runInline(config, () => (++asked > stop ? 'interrupted' : undefined)));
    }
    rmSync(config.data);
    expect(stopped.some(({ folder }) => folder.has('checkpoints'))).toBe(true);
    for (const { folder, record } of stopped) {
      expect(record.status).toBe('interrupted');
      const resumed = await executeInline(folder);
      expect(filesOf(resumed)).toEqual(filesOf(unbroken));
      expect(resumed.record.metrics).toEqual(unbroken.record.metrics);
    }
  });

  it('records how the model grows, cycle by cycle', async () => {
    const run = await learn(training, ['AB']);
    const cycles = readResults(run, 'cycles.csv');
    const { memory } = openTrainedModel(run);
    expect(cycles.at(-1)).toMatchObject({
      segments: String(memory.segmentCount),
      synapses: String(memory.synapseCount),
    });
    expect(Number(cycles[0].bursting)).toBeGreaterThan(0.5);
    expect(Number(cycles.at(-1).bursting)).toBe(0);
    expect(Number(cycles[0].usage)).toBeGreaterThan(0);
  });
});
