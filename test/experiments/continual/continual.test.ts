import { expect, it } from 'vitest';
import continual from '../../../src-main/experiments/continual';
import { milestones } from '../../../src-main/experiments/continual/accuracy';
import { parseSequence } from '../../../src-main/experiments/continual/stream';
import { planConfig, readResults, runInline } from '../../support/inline-run';

const SMALL = {
  kind: 'continual',
  sequences: ['ABCD', 'XBCY'],
  columns: 1024,
  memory: { cellsPerColumn: 16, maxSynapsesPerSegment: 32 },
};
const run = (keys) => runInline({ ...SMALL, ...keys });
const alone = { baselines: { oneCell: false } };

it('learns, dips and recovers, where one cell per column can only guess', async () => {
  const { metrics } = (await run({ elements: 2600, changeAt: 1300 })).record;
  expect(metrics).toMatchObject({ accuracyBefore: 1, accuracy: 1, ngramAccuracy: 1 });
  expect(metrics.dip).toBeLessThan(0.9);
  expect(metrics.recoveredAt).toBeGreaterThan(1300);
  expect(metrics.oneCellAccuracy).toBeLessThan(0.7);
});

it('predicts all the endings of a sequence, and no more than one can be right', async () => {
  const keys = { ...alone, sequences: ['ABC|D', 'XBE|F'], elements: 1500 };
  const both = await run(keys);
  expect([both.config.top, both.record.metrics.accuracy]).toEqual([2, 1]);
  expect((await run({ ...keys, top: 1 })).record.metrics.accuracy).toBeLessThan(0.7);
});

it('recovers from cell death only while it learns', async () => {
  const keys = { ...alone, score: 'columns', elements: 1800 };
  const [learning, frozen] = [
    await run({ ...keys, death: { share: 0.6 } }),
    await run({ ...keys, death: { share: 0.6, learn: false } }),
  ];
  expect(learning.record.metrics.accuracyBefore).toBeCloseTo(0.6, 1);
  expect(learning.record.metrics.accuracy).toBeCloseTo(0.6, 1);
  expect(frozen.record.metrics.accuracy).toBeLessThan(learning.record.metrics.accuracy - 0.15);
});

it('gives the same first rows whatever follows, and the inspector the same predictions', async () => {
  const keys = { ...alone, changeAt: 400, death: { share: 0.2, at: 300 } };
  const saved = await run({ ...keys, elements: 600 });
  const rows = readResults(saved);
  expect(readResults(await run({ ...keys, elements: 350 }))).toEqual(rows.slice(0, 350));

  const replay = await continual.replay(saved);
  for (const row of [593, 283, 300, 398, 0]) {
    const frame = await replay.frame({ row }, Infinity);
    expect(frame.warnings).toEqual([]);
    expect(frame.outcomes[0].figures.map(({ value }) => value)).toEqual([
      rows[row].predicted || 'nothing',
      rows[row].symbol,
    ]);
  }
  await expect(replay.frame({ row: 600 }, Infinity)).rejects.toThrow('There is no row 600');
});

it('counts a recovery only after the dip', () => {
  const config = { changeAt: 3, death: { share: 0 }, elements: 9, goal: 1 };
  expect(milestones([0, 1, 1, 1, 0.4, 0.8, 1], config)).toEqual({
    learnedAt: 1,
    accuracyBefore: 1,
    dip: 0.4,
    recoveredAt: 6,
  });
});

it('reads sequences of words or letters, and says what is wrong with one', async () => {
  expect(parseSequence('go 10 left | right')).toEqual({ body: ['go', '10'], endings: ['left', 'right'] });
  await expect(planConfig({ ...SMALL, sequences: ['AB', 'A B|C D'] })).rejects.toThrow(
    'sequences.1: In "A B|C D", each |',
  );
  const { warnings } = await planConfig({ ...SMALL, sequences: ['ABC', 'DEF'], changeAt: 10 });
  expect(warnings).toEqual(['The change leaves the sequences as they were. Set changedSequences.']);
});
