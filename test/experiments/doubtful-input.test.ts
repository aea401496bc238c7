import { expect, test } from 'vitest';
import { parseDocument } from '../../src-main/data/json/documents';
import { readWindowsFile } from '../../src-main/experiments/anomaly/labels/windows';
import { presetWarnings } from '../../src-main/runner/config/preset-warnings';
import { allKinds } from '../../src-main/runner/registry';
import { prepareExample } from '../../src-main/lab/examples';
import { Workspace } from '../../src-main/lab/workspace';
import { planConfig, runInline, writeScratchFile } from '../support/inline-run';
import { scratchFolder } from '../support/scratch';
import { hourlySeries } from '../support/series';

const table = (text = hourlySeries(200)) => writeScratchFile('load.csv', text);
const warningsOf = async (config) => (await planConfig(config)).warnings.join('\n');
const PRESETS = allKinds().flatMap((kind) =>
  Object.keys(kind.presets ?? {}).map((preset) => ({ kind, preset })),
);

test.each(PRESETS)(
  'the preset $preset warns where a filled-in config leaves it nothing to set',
  async ({ kind, preset }) => {
    const folder = scratchFolder();
    // The sequences' preset takes numbers, which the generator makes. The continual example sets its presets' keys.
    const example = ['sequences', 'continual'].includes(kind.name)
      ? { kind: kind.name }
      : prepareExample(kind, new Workspace(() => folder, false));
    const filledIn = async (config) => (await planConfig(config)).config;
    expect(presetWarnings({ ...(await filledIn(example)), preset })).toEqual([
      expect.stringContaining(`win over the preset "${preset}"`),
    ]);
    expect(presetWarnings({ ...example, preset })).toEqual([]);
    expect(presetWarnings(await filledIn({ ...example, preset }))).toEqual([]);
  },
);

test("labels that name another file are used with a warning, and a window's last day counts whole", async () => {
  const spiked = hourlySeries(400).replace(/(2024-01-12 04:00),.*/, '$1,900');
  const labelled = (name) => ({
    kind: 'anomaly',
    data: table(spiked),
    labels: writeScratchFile('labels.json', JSON.stringify({ [name]: [['2024-01-12', '2024-01-12']] })),
  });
  expect(await warningsOf(labelled('other.csv'))).toContain('The labels name only "other.csv"');
  expect((await runInline(labelled('load.csv'))).record).toMatchObject({
    warnings: [],
    metrics: { hits: 1 },
  });
});

test.each(['2024-01-12 16:00', '20240112T160000', '2024-01-12 4 pm'])(
  'a window that ends at %s does not take in a further day',
  async (end) => {
    const labels = writeScratchFile('labels.json', JSON.stringify({ 'a.csv': [['2024-01-12', end]] }));
    expect((await readWindowsFile(labels)).get('a.csv')).toEqual([
      [Date.UTC(2024, 0, 12), Date.UTC(2024, 0, 12, 16)],
    ]);
  },
);

test('a forecast warns of mixed streams, of time that runs backwards, and of nothing to score', async () => {
  const [header, ...lines] = hourlySeries(200).trimEnd().split('\n');
  const mixed = [`${header},site`, ...lines.flatMap((line) => [`${line},A`, `${line},B`])].join('\n');
  const reversed = [header, ...lines.toReversed()].join('\n');
  const forecast = (more) => warningsOf({ kind: 'forecast', data: table(), ...more });
  expect(await forecast({ data: table(mixed), splitBy: [] })).toContain('The time repeats in 200 rows');
  expect(await forecast({ data: table(reversed), read: { rowOrder: 'oldest-first' } })).toContain(
    'time runs backwards',
  );
  expect(await forecast({ scoreFrom: 5000 })).toContain('so none is scored');
  expect(await forecast({})).toBe('');
});

test.each([
  ['>one\nGATTACA\n>two\nGGCATTA\n', 'line 1 starts with ">"'],
  ['a,1,2,3\nb,2,3,4\nc,5,3,1\nTotal,8,8,8\n', 'line 4 looks like a row of totals'],
  ['Hello, how are you\nWell, I am fine\nYes, it is late\n', 'was divided at its commas'],
])('the sequences %j get a warning', async (text, warning) => {
  expect(await warningsOf({ kind: 'sequences', data: writeScratchFile('set.txt', text) })).toContain(warning);
});

test('a config may keep the fence that it was copied with, and its line numbers', () => {
  const { value, lineOf } = parseDocument('```yaml\nkind: forecast\nseed: 3\n```\n', 'a.yaml');
  expect([value, lineOf(['seed'])]).toEqual([{ kind: 'forecast', seed: 3 }, 3]);
});

test('an empty key is unset if it has no default, and refused if it has one', async () => {
  expect((await planConfig({ kind: 'forecast', data: table(), name: null })).config.name).toBeUndefined();
  expect(() => planConfig({ kind: 'forecast', data: table(), seed: null })).toThrow('not empty');
});
