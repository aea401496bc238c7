import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { parseConfig } from '../../../src-main/runner/config/parse-config';
import kind from '../../../src-main/experiments/pooler';
import { noiseRobustness, similarityCorrelation } from '../../../src-main/experiments/pooler/measure';
import { InputError, ScalarEncoder, SDR, SpatialPooler } from '../../../src-main/library';
import { jpegOf, picture, pngOf } from '../../support/images';
import {
  executeInline,
  planConfig,
  readResults,
  runInline,
  writeScratchFile,
} from '../../support/inline-run';
import { scratchFolder } from '../../support/scratch';

const SMALL = {
  kind: 'pooler',
  epochs: 12,
  pooler: { columnDimensions: [12, 12], numActiveColumnsPerInhArea: 6 },
};
const NUMBERS = { ...SMALL, scalars: { count: 21, n: 90, w: 15 } };
const LETTERS = { l: ['#...', '#...', '##..'], t: ['.###', '..#.', '..#.'], i: ['...#', '...#', '...#'] };

function letters(style = {}) {
  const data = scratchFolder();
  for (const [name, rows] of Object.entries(LETTERS)) {
    const image = picture(rows, style);
    writeScratchFile(
      name === 't' ? 't.jpg' : `${name}.png`,
      name === 't' ? jpegOf(image) : pngOf(image),
      data,
    );
  }
  return { ...SMALL, data, images: { width: 4, height: 3 } };
}

const bitsOf = (text) => text.split(' ').map(Number);
const tablesOf = (run) =>
  ['results.csv', 'epochs.csv'].map((name) => readFileSync(run.folder.file(name), 'utf8'));
const viewOf = (run, controls = {}) => kind.view(run, { controls });
const panelOf = (view, id) => view.sections.flatMap(({ panels }) => panels).find((panel) => panel.id === id);
const stopAfter = (checks) => () => (checks-- <= 0 ? 'interrupted' : undefined);

describe('images', () => {
  test('become the bits of their ink, whether that is dark or light', async () => {
    const onWhite = await planConfig(letters());
    const onBlack = await planConfig(letters({ ink: [255, 200, 0, 255], paper: [0, 0, 40, 255] }));
    for (const { details } of [onWhite, onBlack]) {
      expect(details.inputs.bits.map((bits) => [...bits])).toEqual([
        [3, 7, 11],
        [0, 4, 8, 9],
        [1, 2, 3, 6, 10],
      ]);
    }
    expect([onWhite, onBlack].map(({ config }) => config.images.activePixels)).toEqual(['dark', 'light']);
    expect(onWhite.preview[0].panels.map(({ grids }) => grids.length)).toEqual([3, 3]);
    expect((await planConfig(onWhite.config)).config).toEqual(onWhite.config);
  });

  test('that cannot be read, or may not be, are named and skipped', async () => {
    const raw = letters();
    writeScratchFile('broken.png', 'not an image', raw.data);
    writeScratchFile('notes.txt', 'hello', raw.data);
    const checkPath = (file) => {
      if (path.basename(file) === 'i.png') throw new InputError('It is outside the workspace.');
    };
    const plan = await kind.plan(parseConfig(raw).config, { checkPath });
    expect(plan.details.inputs.names).toEqual(['l.png', 't.jpg']);
    expect(plan.warnings).toEqual([
      'The image "broken.png" was skipped: it is neither a PNG nor a JPEG.',
      'The image "i.png" was skipped: It is outside the workspace.',
    ]);
  });

  test('that are skipped in their dozens are all named in the log', async () => {
    const raw = letters();
    for (let at = 0; at < 25; at++) writeScratchFile(`bad-${at}.png`, '', raw.data);
    const run = await runInline(raw);
    expect(run.record.warnings.at(-1)).toContain('5 more images were skipped');
    expect(run.folder.readText('log.txt').match(/"bad-\d+\.png"/g)).toHaveLength(25);
  });

  test('are hashed by content, and read again when one changes', async () => {
    const [first, second] = [letters(), letters()];
    const { hash } = (await planConfig(first)).data;
    expect((await planConfig(second)).data.hash).toBe(hash);
    writeScratchFile('i.png', pngOf(picture(['....', '....', '....'], { zoom: 1 })), second.data);
    const changed = await planConfig(second);
    expect(changed.data.hash).not.toBe(hash);
    expect(changed.warnings[0]).toContain('No pixel is active in "i.png"');
  });

  test('make a folder ours only when they are most of it', async () => {
    const { data } = letters();
    expect(await kind.claims(data)).toBe(true);
    for (const name of 'abcd') writeScratchFile(`${name}.csv`, '1', data);
    expect(await kind.claims(data)).toBe(false);
    expect(await kind.claims(scratchFolder())).toBe(false);
  });
});

test.each([
  [() => ({ data: scratchFolder() }), 'holds no readable PNG or JPEG image'],
  [() => ({ scalars: { w: 20 } }), 'scalars.w: w must be odd'],
  [() => ({ pooler: { columnDimensions: [20] } }), 'at most half of the 20 columns'],
  [() => ({ pooler: { columnDimensions: [1000, 1000] } }), 'Use fewer columns'],
  [() => ({ pooler: { potentialRadius: 1, stimulusThreshold: 50 } }), 'stimulusThreshold is 50'],
])('what cannot run is refused before it starts: %#', async (keys, message) => {
  await expect(async () => planConfig({ kind: 'pooler', ...keys() })).rejects.toThrow(message);
});

test("the results and the views are the saved pooler's answers to the encoded numbers", async () => {
  const run = await runInline(NUMBERS);
  const pooler = SpatialPooler.restore(run.folder.readState('training.state').pooler);
  const encoder = new ScalarEncoder({ minval: 0, maxval: 100, n: 90, w: 15, forced: true });
  const answer = (value) =>
    pooler.compute(new SDR(pooler.inputCount, encoder.encode(value).toArray()), false);
  const results = readResults(run);
  expect(results.map(({ input }) => Number(input))).toEqual(Array.from({ length: 21 }, (_, at) => 5 * at));
  for (const { input, bits } of results) expect(bitsOf(bits)).toEqual(answer(Number(input)).toArray());

  const view = await viewOf(run, { input: 7, threshold: 9, fields: 'any' });
  expect(panelOf(view, 'sdr').grids[0].values).toEqual(answer(35).toDense());
  const overlaps = [...pooler.overlaps()];
  expect([...panelOf(view, 'overlap-heatmap').grids[0].values]).toEqual(overlaps);
  expect(panelOf(view, 'column-overlaps').option.series[1].data).toEqual(
    [...overlaps.entries()].filter(([, overlap]) => overlap >= 9),
  );
  const firstField = [...panelOf(view, 'receptive-fields').grids[0].values.subarray(0, 90)];
  expect(pooler.potentialPool(0).map((bit) => firstField[bit])).toEqual(
    pooler.permanences(0).map(Math.fround),
  );
});

test('the example settles, tells its images apart, and gains robustness', async () => {
  const folder = scratchFolder();
  for (const { name, content } of kind.example.files()) writeScratchFile(name, content, folder);
  const run = await runInline({ kind: 'pooler', ...kind.example.config, data: path.join(folder, 'shapes') });
  const { metrics } = run.record;
  expect(metrics.stability).toBeGreaterThan(0.97);
  expect(metrics.distinctSdrs).toBeGreaterThan(90);
  expect(metrics.noiseRobustness).toBeGreaterThan(1.5 * metrics.untrainedNoiseRobustness);
  expect((await viewOf(run)).verdict.tone).toBe('good');
});

test('the measures are the area under the noise curve, and a correlation', () => {
  expect(noiseRobustness({ keptUnderNoise: [1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0] })).toBeCloseTo(0.25);
  expect(
    similarityCorrelation({
      pairs: [
        [0, 0],
        [0.5, 1],
        [1, 0.5],
      ],
    }),
  ).toBeCloseTo(0.5);
  expect(similarityCorrelation({ pairs: [] })).toBeNull();
});

describe('an interrupted run', () => {
  const local = { globalInhibition: false, potentialRadius: 3, numActiveColumnsPerInhArea: 2 };

  test.each([{}, local])('ends as an unbroken one does, from any snapshot: %j', async (keys) => {
    const raw = { ...NUMBERS, pooler: { ...SMALL.pooler, ...keys } };
    const unbroken = await runInline(raw);
    // A clock that races makes a snapshot due every few epochs.
    let now = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 300));
    const resumedAfter = new Set();
    let run = await runInline(raw, stopAfter(10));
    expect((await viewOf(run)).sections).toEqual([]);
    while (run.record.status === 'interrupted') {
      run = await executeInline(run.folder, {}, stopAfter(700));
      resumedAfter.add(readResults(run, 'epochs.csv').length);
    }
    clock.mockRestore();
    expect(resumedAfter.size).toBeGreaterThan(3);
    expect(tablesOf(run)).toEqual(tablesOf(unbroken));
    expect(run.record.metrics).toEqual(unbroken.record.metrics);
  });

  test('goes on, and opens, without its images, also from a damaged snapshot', async () => {
    const raw = letters();
    const unbroken = await runInline(raw);
    const stopped = await runInline(raw, stopAfter(50));
    expect((await viewOf(stopped)).verdict.text).toContain('before it has learned');
    rmSync(raw.data, { recursive: true });
    writeFileSync(stopped.folder.file('training.state'), 'damaged');
    const resumed = await executeInline(stopped.folder);
    expect(resumed.record.warnings).toEqual([expect.stringContaining('training.state is damaged')]);
    expect(tablesOf(resumed)).toEqual(tablesOf(unbroken));
    expect(await viewOf(resumed)).toEqual(await viewOf(unbroken));
  });
});

test('a pooler in which no column ever wins says so', async () => {
  const run = await runInline({
    ...NUMBERS,
    pooler: { ...SMALL.pooler, stimulusThreshold: 40, boostStrength: 0 },
  });
  const view = await viewOf(run, { input: 1e9, threshold: -5 });
  expect(view.verdict).toMatchObject({
    tone: 'bad',
    text: expect.stringContaining('tells none of them apart'),
  });
  expect(panelOf(view, 'receptive-fields').grids[0].values.length).toBeGreaterThan(0);
});
