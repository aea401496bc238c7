import { expect, it } from 'vitest';
import { entropy } from '../../src-main/experiments/pooler/measure';
import sweep from '../../src-main/experiments/sweep';
import { SDR } from '../../src-main/htm/sdr';
import { PAPERS, paperConfig } from '../../src-main/lab/papers';
import { capacityView } from '../../src-main/tools/workbench/capacity-view';
import { planConfig, readResults, runInline } from '../support/inline-run';

const configs = PAPERS.flatMap((paper) => paper.experiments.map((each) => paperConfig(paper, each)));

it.each(configs)('has a plan, and runs a setting for each published value: $name', async (raw) => {
  const { config, warnings } = await planConfig(raw);
  expect(warnings).toEqual([]);
  for (const { where } of config.published) {
    expect(Object.keys(where)).toEqual(Object.keys(config.vary));
    for (const [key, value] of Object.entries(where)) expect(config.vary[key]).toContain(value);
  }
});

it('shows each published value beside the mean of its own trials, and marks what differs', async () => {
  const run = await runInline({
    ...{ kind: 'sweep', seeds: [0, 1], paper: 'A paper.' },
    base: { kind: 'objects', objects: 4, features: 2, points: 6 },
    vary: { columns: [1, 2] },
    published: [
      { metric: 'accuracy', where: { columns: 2 }, value: 0.98, within: 0.05, fromFigure: true },
      { metric: 'touches', where: { columns: 1 }, value: 9, within: 1, note: 'It is made up.' },
      { metric: 'touches', where: { columns: 3 }, value: 1 },
      { metric: 'accuracy', above: 'bagAccuracy', label: 'Beats the bag' },
    ],
  });
  const [first, second] = readResults(run).map(({ touches }) => Number(touches));
  const { verdict, sections } = await sweep.view(run, { controls: {} });
  const [table] = sections[0].panels;
  const [agreeing, differing, absent, ...rising] = table.rows;
  expect(agreeing.cells.slice(1)).toEqual([
    'about 98% †',
    '100.0%',
    '100.0% · 100.0%',
    'Agrees within 5 points',
  ]);
  expect(table.help).toMatch(/^A paper\. † Read off a figure/);
  expect(Number(differing.cells[2])).toBeCloseTo((first + second) / 2, 1);
  expect([differing.tone, differing.cells[4]]).toEqual([
    'bad',
    expect.stringMatching(/^Differs: .* lower\. It is made up\.$/),
  ]);
  expect(absent.cells.at(-1)).toBe('Not run');
  expect(rising.map(({ cells }) => cells[0])).toEqual([
    'Beats the bag (columns 1)',
    'Beats the bag (columns 2)',
  ]);
  expect(verdict.text).toContain('3 of 4 results came out as published');
});

it('refuses a published value for a metric that the kind lacks', async () => {
  const raw = { kind: 'sweep', base: { kind: 'objects' }, published: [{ metric: 'taps', value: 1 }] };
  await expect(planConfig(raw)).rejects.toThrow('published.0: The kind objects has no metric "taps".');
});

it('computes the table of false matches to the last published digit', () => {
  const { view } = capacityView({ ...PAPERS.find((paper) => paper.capacity).capacity, union: '10' });
  const { rows } = view.sections[0].panels[0];
  expect(rows.map(({ cells }) => cells[2])).toEqual([
    '1.0946e-3',
    '8.3625e-10',
    '1.343e-12',
    '5.81e-1',
    '7.16985e-2',
  ]);
});

it("raises a small pooler's robustness and entropy, with the paper's settings", async () => {
  expect(entropy([new SDR(4, [0, 1]), new SDR(4, [0, 2])])).toBeCloseTo(0.5, 12);
  const { base } = configs.find((config) => config.base.kind === 'pooler');
  const small = { ...base, epochs: 25, boostedEpochs: 25, random: { count: 50, side: 16 } };
  const { metrics } = (await runInline({ ...small, pooler: { ...base.pooler, columnDimensions: [16, 16] } }))
    .record;
  expect(metrics.entropy).toBeGreaterThan(metrics.untrainedEntropy);
  expect(metrics.noiseRobustness).toBeGreaterThan(metrics.untrainedNoiseRobustness + 0.1);
});
