import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadConfig, loadConfigText } from '../../../src-main/runner/config/load-config';
import evidence from '../../../src-main/experiments/evidence';
import { SDR } from '../../../src-main/htm/sdr';
import { mean, pairErrors } from '../../support/evidence';
import {
  executeInline,
  planConfig,
  readResults,
  runInline,
  writeScratchFile,
} from '../../support/inline-run';
import { hasSharedData, sharedData } from '../../support/prerequisites';

const SMALL = { kind: 'evidence', num_objects: [4, 5, 3], sdr_length: 256, sdr_on_bits: 20 };
const ANNEAL = { ...SMALL, anneal_epochs: 20 };
const GRADIENT = { ...SMALL, method: 'gradient', num_epochs: 20, lr: 0.05, batch_size: 4 };
const MATRIX = ',=1+1,<b>{a}</b>,"a, b"\n=1+1,1,0.5,0\n<b>{a}</b>,0.5,1,0.25\n"a, b",0,0.25,1\n';

const plan = (keys) => planConfig({ kind: 'evidence', ...keys });
const matrixFile = (content = MATRIX) => writeScratchFile('matrix.csv', content);
const textOf = (run, name) => readFileSync(run.folder.file(name), 'utf8');
const view = (run, frame) => evidence.view(run, { controls: frame === undefined ? {} : { frame } });
const panelOf = ({ sections }, id) =>
  sections.flatMap(({ panels }) => panels).find((panel) => panel.id === id);
const cellsOf = (shown, id) => [...panelOf(shown, id).grids[0].values];
const sdrsIn = (run) =>
  readResults(run).map(({ bits }) => new SDR(run.config.sdr_length, bits.split(' ').map(Number)));

/** Cancels once the run has asked this often. */
function cancelAfter(asks) {
  return () => (asks-- <= 0 ? 'cancelled' : undefined);
}

describe('planning', () => {
  test.skipIf(!hasSharedData())(
    "Monty's file selects the gradient method, with its own settings",
    async () => {
      const { config, warnings } = await planConfig(
        (await loadConfig(sharedData('evidence', 'exp_001.yaml'))).raw,
      );
      expect(config).toMatchObject({ method: 'gradient', num_objects: Array(10).fill(10), log_every: 10 });
      expect(warnings).toEqual([]);
      expect((await planConfig(config)).config).toEqual(config);
    },
  );

  test("sample_size is batch_size, and YAML 1.1's flags are understood", async () => {
    const { raw } = loadConfigText(
      'num_objects: [9]\nsample_size: 8\nlog_pth: no\nlr: 1e-2',
      'monty.yaml',
      '.',
    );
    expect((await planConfig(raw)).config).toMatchObject({ batch_size: 8, log_pth: false, lr: 0.01 });
  });

  test.each([
    [{ num_objects: [1500, 1500] }, /num_objects: .* between 2 and 2000 objects, not 3000/],
    [{ num_objects: 1e9 }, /num_objects: Must be at most 2000/],
    [{ num_objects: [] }, /num_objects: Must list at least one stage/],
    [{ sdr_length: 41 }, /sdr_on_bits: Must be below sdr_length/],
    [
      { method: 'gradient', num_objects: 1000, sdr_length: 65536 },
      /sdr_length: The limit for 1000 objects is 8388/,
    ],
    [{ evidence_range: [1, 0] }, /evidence_range: Must rise/],
    [{ overlap_range: [41] }, /overlap_range: Must be a list of two numbers/],
    [{ batch_size: 4, sample_size: 8 }, /sample_size: This is another name for batch_size/],
  ])('refuses %j', async (keys, message) => {
    await expect(async () => plan(keys)).rejects.toThrow(message);
  });

  test('refuses stages that do not add up to the matrix', async () => {
    await expect(plan({ data: matrixFile(), num_objects: [2, 2] })).rejects.toThrow(
      /4 objects, but the matrix has 3/,
    );
  });

  test.each([
    [{ evidence_range: [0, 100] }, /same target, 0 bits.* Set evidence_range to \[0, 0\]/],
    [{ sdr_on_bits: 20, overlap_range: [0, 41] }, /can share only their 20 active bits/],
    [{ num_epochs: 10 }, /num_epochs has no effect/],
  ])('warns of %j', async (keys, warning) => {
    expect((await plan(keys)).warnings).toEqual([expect.stringMatching(warning)]);
  });

  test('a table of distances gets a warning, whose advice works', async () => {
    const data = matrixFile('0,1,4\n1,0,3\n4,3,0\n');
    expect((await plan({ data })).warnings).toEqual([
      expect.stringContaining('set overlap_range to [41, 0]'),
    ]);
    const run = await runInline({ kind: 'evidence', data, overlap_range: [41, 0] });
    expect(run.record.warnings).toEqual([]);
    expect(pairErrors(sdrsIn(run), [41, 31, 0, 31, 41, 10, 0, 10, 41])).toEqual([0, 0, 0]);
  });
});

describe('running', () => {
  test("a matrix's extremes become 0 and 41 of 2048 bits, its names stay text, and the run needs it no more", async () => {
    const data = matrixFile();
    const run = await runInline({ kind: 'evidence', data });
    rmSync(data);
    const names = ['=1+1', '<b>{a}</b>', 'a, b'];
    const targets = [41, 20, 0, 20, 41, 10, 0, 10, 41];
    expect(pairErrors(sdrsIn(run), targets)).toEqual([0, 0, 0]);
    expect(textOf(run, 'results.csv')).toMatch(/^object,bits\n'=1\+1,(\d+ ){40}\d+\n/);
    expect(cellsOf(await view(run), 'target')).toEqual(targets);
    const [{ content }] = await evidence.exports.sdrs.create(run);
    const sdrs = sdrsIn(run).map((sdr, at) => ({ object: names[at], bits: sdr.toArray() }));
    expect(JSON.parse(content)).toEqual({ sdrLength: 2048, onBits: 41, sdrs });
  });

  describe.each([
    ['anneal', ANNEAL],
    ['gradient', GRADIENT],
  ])('%s', (_, config) => {
    test('a run that is cancelled again and again ends as an unbroken one does', async () => {
      const whole = await runInline(config);
      let run = await runInline(config, cancelAfter(8));
      expect(run.record.status).toBe('cancelled');
      for (const asks of [13, 0, 9, 20]) {
        expect((await view(run)).verdict.text).toMatch(/^So far/);
        run = await executeInline(run.folder, {}, cancelAfter(asks));
      }
      run = await executeInline(run.folder);
      expect(textOf(run, 'log.txt')).toMatch(/from the checkpoint at epoch/);
      for (const name of ['results.csv', 'errors.csv', 'snapshots.csv', 'stages.csv']) {
        expect(textOf(run, name)).toBe(textOf(whole, name));
      }
      expect(run.record.metrics).toEqual(whole.record.metrics);
    });

    test('the metrics, the last frame and the results agree', async () => {
      const run = await runInline(config);
      const last = await view(run);
      const errors = pairErrors(sdrsIn(run), cellsOf(last, 'target'));
      expect(run.record.metrics.errorBits).toBeCloseTo(mean(errors), 5);
      expect(run.record.metrics.worstPairBits).toBe(Math.max(...errors));
      expect(mean(cellsOf(last, 'error').map(Math.abs)) * (12 / 11)).toBeCloseTo(mean(errors));
      expect(panelOf(last, 'error-curve').option.series[1].data).toEqual([
        [60, run.record.metrics.errorBits],
      ]);
      expect(panelOf(last, 'bits').option.series[3].data.map(([, bit]) => bit)).toEqual(
        sdrsIn(run)[3].toArray(),
      );
    });
  });

  test('a checkpoint whose tables are lost is refused, and the work is done again', async () => {
    const cancelled = await runInline(ANNEAL, cancelAfter(30));
    writeFileSync(cancelled.folder.file('snapshots.csv'), '');
    const run = await executeInline(cancelled.folder);
    expect(run.record.warnings).toEqual([expect.stringMatching(/checkpoint .* was refused/)]);
    expect(textOf(run, 'snapshots.csv')).toBe(textOf(await runInline(ANNEAL), 'snapshots.csv'));
  });

  test('snapshots stay bounded, in frames and in objects', async () => {
    const long = await runInline({ ...GRADIENT, num_objects: [2], num_epochs: 6000, log_every: 5 });
    expect((await view(long, 1)).sections[0].controls[0]).toMatchObject({
      frames: 401,
      caption: 'Epoch 15, 2 objects',
    });
    const wide = await runInline({ ...ANNEAL, num_objects: [150], anneal_epochs: 2, log_pth: false });
    expect(readResults(wide, 'snapshots.csv')).toHaveLength(120);
    expect(panelOf(await view(wide), 'target').help).toMatch(/120 of the 150 objects/);
  });
});

describe('views', () => {
  test('a frame shows its own stage, and any frame number is safe', async () => {
    const run = await runInline(ANNEAL);
    const player = async (frame) => (await view(run, frame)).sections[0].controls[0];
    expect((await player(20)).caption).toBe('Epoch 20, stage 1 of 3, 4 objects');
    expect((await player(21)).caption).toBe('Epoch 21, stage 2 of 3, 9 objects');
    expect(cellsOf(await view(run, 21), 'achieved').filter(Number.isFinite)).toHaveLength(81);
    for (const [asked, shown] of [
      [-4, 0],
      [999, 60],
      ['x', 60],
    ]) {
      expect((await player(asked)).value).toBe(shown);
    }
  });

  test('a frame that is half written is not shown', async () => {
    const run = await runInline(ANNEAL);
    writeFileSync(run.folder.file('snapshots.csv'), textOf(run, 'snapshots.csv').slice(0, -100));
    expect((await view(run)).sections[0].controls[0].frames).toBe(60);
  });

  test('a run that has not begun has a view, and says that it has nothing to export', async () => {
    const run = await runInline(ANNEAL, cancelAfter(0));
    expect((await view(run)).figures[0].value).toBe('–');
    for (const each of Object.values(evidence.exports)) await expect(each.create(run)).rejects.toThrow(/yet/);
  });

  test('false matches have the means that chance gives, and trained unions match less', async () => {
    const shown = await view(await runInline({ kind: 'evidence', num_objects: 40, anneal_epochs: 20 }));
    const meanIn = (id, group = 0) => panelOf(shown, id).option.series[2 * group + 1].data[3].value[1];
    expect(meanIn('false-matches-1')).toBeCloseTo(41 ** 2 / 2048, 1);
    expect(meanIn('false-matches-paired', 1)).toBeCloseTo(41 * (1 - (1 - 41 / 2048) ** 20), 0);
    expect(meanIn('false-matches-5')).toBeLessThan(meanIn('false-matches-20'));
    expect(meanIn('false-matches-20')).toBeLessThan(meanIn('false-matches-paired', 1) / 2);
  });

  test('the example is recognised as a matrix, and its families share the most bits', async () => {
    const [{ name, content }] = evidence.example.files();
    const data = writeScratchFile(path.basename(name), content);
    expect(await evidence.claims(data)).toBe(true);
    const run = await runInline({ kind: 'evidence', ...evidence.example.config, data });
    const [mug, cup, fork, apple] = [0, 1, 6, 12].map((object) => sdrsIn(run)[object]);
    expect(run.record.warnings).toEqual([]);
    expect(mug.overlap(cup)).toBeGreaterThan(mug.overlap(fork));
    expect(mug.overlap(fork)).toBeGreaterThan(mug.overlap(apple));
  });
});
