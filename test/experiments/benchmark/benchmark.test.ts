import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import benchmark from '../../../src-main/experiments/benchmark';
import { detectFile } from '../../../src-main/experiments/benchmark/detect-file';
import { scoredSeries } from '../../../src-main/experiments/benchmark/file-result';
import { fingerprint, isNab } from '../../../src-main/experiments/benchmark/scoreboard';
import { windowNumbers } from '../../../src-main/experiments/anomaly/labels/windows';
import { parseConfig } from '../../../src-main/runner/config/parse-config';
import { executeRun } from '../../../src-main/runner/execute-run';
import { singleThreadHost } from '../../../src-main/runner/single-thread-host';
import { openRun } from '../../../src-main/runner/saved-run';
import {
  executeInline,
  planConfig,
  readResults,
  runInline,
  writeScratchFile,
} from '../../support/inline-run';
import { hasSharedData, sharedData } from '../../support/prerequisites';
import { scratchFolder } from '../../support/scratch';
import { dailyLoad, hourly, stamp, viewOf } from '../anomaly/series';

const around = (row) => [stamp(row - 10), stamp(row + 10)];
const FILES = {
  'b/caught.csv': { values: dailyLoad(400, 1).with(300, 300), windows: [around(300)] },
  'a/missed.csv': { values: dailyLoad(400, 2).with(100, ''), windows: [around(350)] },
  'b/unlabelled spike.csv': { values: dailyLoad(400, 3).with(250, -90), windows: [] },
};

function corpus(moreLabels = {}) {
  const data = scratchFolder();
  for (const [name, { values }] of Object.entries(FILES))
    writeScratchFile(`data/${name}`, hourly(values), data);
  const labels = Object.fromEntries(Object.entries(FILES).map(([name, { windows }]) => [name, windows]));
  writeScratchFile('labels/combined_windows.json', JSON.stringify({ ...labels, ...moreLabels }), data);
  return { kind: 'benchmark', data };
}

const resultsText = (run) => readFileSync(run.folder.file('results.csv'), 'utf8');

describe('a benchmark', () => {
  it('scores each file as the anomaly kind does, in the order of the names', async () => {
    const config = corpus();
    const run = await runInline(config);
    const files = readResults(run);
    expect(files.map(({ file, hits, misses }) => [file, hits, misses])).toEqual([
      ['a/missed.csv', '0', '1'],
      ['b/caught.csv', '1', '0'],
      ['b/unlabelled spike.csv', '0', '0'],
    ]);
    const alone = await runInline({
      kind: 'anomaly',
      data: path.join(config.data, 'data/b/caught.csv'),
      labels: path.join(config.data, 'labels/combined_windows.json'),
    });
    expect(Number(files[1].score)).toBeCloseTo(alone.record.metrics.score, 4);
    const { score, bestScore, falseAlarms } = run.record.metrics;
    expect(falseAlarms).toBe(files.reduce((sum, file) => sum + Number(file.false_alarms), 0));
    expect(bestScore).toBeGreaterThanOrEqual(score);
  });

  it('says where a threshold came from the labels, and compares only on NAB', async () => {
    const run = await runInline(corpus());
    const { panel, figure, verdict } = await viewOf(run, { file: 'b/caught.csv' });
    expect(figure['Standard profile']).toBe(run.record.metrics.score.toFixed(1));
    expect(verdict?.text).toContain('without look-ahead');
    expect(panel.scoreboard.rows.map((row) => row.cells.at(-1))).toEqual([
      'Fixed at 0.5',
      expect.stringContaining('Chosen from the labels'),
    ]);
    expect(panel.values.option.series.at(-1).data.map(([, , row]) => row)).toContain(300);
    const onNab = { ...run, record: { ...run.record, metrics: { ...run.record.metrics, isNab: 1 } } };
    expect((await viewOf(onNab)).panel.scoreboard.rows[2].cells.slice(0, 2)).toEqual(['ARTime', '74.85']);
  });

  it('looks ahead only when told to, and then says so', async () => {
    const early = async (wholeFileRange, late) => {
      const { config } = parseConfig({ ...corpus(), wholeFileRange });
      const file = {
        name: 'a.csv',
        path: writeScratchFile('a.csv', hourly(dailyLoad(200).with(190, late))),
        windows: [],
      };
      return (await detectFile({ config, file }, () => undefined)).rawScores.slice(0, 190);
    };
    expect(await early(false, 100)).toEqual(await early(false, 9000));
    expect(await early(true, 100)).not.toEqual(await early(true, 9000));
    const run = await runInline({ ...corpus(), wholeFileRange: true });
    expect(run.record.warnings.join()).toContain('Look-ahead');
    expect((await viewOf(run)).verdict?.text).toContain('with look-ahead');
  });

  it('resumes with only the missing or damaged files, in whatever order they finish', async () => {
    const config = corpus();
    const whole = await runInline(config);
    let asked = 0;
    const run = await runInline(config, () => (asked++ > 12 ? 'cancelled' : undefined));
    expect(readResults(run)).toHaveLength(2);
    expect((await viewOf(run)).verdict?.text).toContain('the first 2 files');
    await expect(benchmark.exports.nab.create(run, { controls: {} })).rejects.toThrow(/must be finished/);
    writeFileSync(run.folder.file('files/0.state'), 'damaged');

    const host = singleThreadHost('benchmark', () => undefined);
    const finished = [];
    let release;
    const anotherIsDone = new Promise((resolve) => (release = resolve));
    const work = async (task) => {
      if (task.file.name === 'a/missed.csv') await anotherIsDone;
      const result = await host.workers.work(task);
      finished.push(task.file.name);
      setTimeout(release);
      return result;
    };
    await executeRun(run.folder, {}, { ...host, workers: { ...host.workers, size: 2, work } });
    expect(finished).toEqual(['b/unlabelled spike.csv', 'a/missed.csv']);
    expect(resultsText(run)).toBe(resultsText(whole));
    expect(openRun(run.folder).record.metrics).toEqual(whole.record.metrics);
  });

  it('refuses to resume on a corpus that has changed', async () => {
    const config = corpus();
    const run = await runInline(config, () => 'cancelled');
    writeScratchFile('data/b/caught.csv', hourly(dailyLoad(400, 9)), config.data);
    await expect(executeInline(run.folder)).rejects.toThrow(/has changed/);
  });

  it("exports NAB's results layout from the run folder alone", async () => {
    const config = corpus();
    const run = await runInline(config);
    rmSync(config.data, { recursive: true });
    const files = await benchmark.exports.nab.create(run, { controls: {} });
    expect(files[1].name).toBe('results/htmlab/b/htmlab_caught.csv');
    const [missed, caught] = files.map((file) => String(file.content).trimEnd().split('\n'));
    expect(caught).toHaveLength(401);
    expect(caught[0]).toBe('timestamp,value,anomaly_score,label,raw_score');
    expect(caught[301]).toMatch(new RegExp(`^${stamp(300)},300,0\\.[5-9]\\d*,1,`));
    expect(missed[101]).toBe(`${stamp(100)},,0,0,`);

    writeFileSync(run.folder.file('results.csv'), resultsText(run).replace('a/missed', '../missed'));
    await expect(benchmark.exports.nab.create(openRun(run.folder), { controls: {} })).rejects.toThrow(
      /cannot be exported/,
    );
  });
});

describe('a corpus', () => {
  it('is claimed by its layout', async () => {
    expect(await benchmark.claims(corpus().data)).toBe(true);
    expect(await benchmark.claims(scratchFolder())).toBe(false);
    await expect(planConfig({ kind: 'benchmark', data: scratchFolder() })).rejects.toThrow(
      /not in NAB's layout/,
    );
  });

  it('names the files that are left out', async () => {
    const config = corpus({ 'c/gone.csv': [] });
    writeScratchFile('data/c/extra.csv', 'timestamp,value\n', config.data);
    expect((await planConfig(config)).warnings).toEqual([
      'Left out 1 file that only the labels name: "c/gone.csv".',
      'Left out 1 file that the labels do not name: "c/extra.csv".',
    ]);
  });

  it('stays below its folder, and asks before each file is read', async () => {
    await expect(planConfig(corpus({ '../labels/x.csv': [] }))).rejects.toThrow(/not a file below data/);
    const { config } = parseConfig(corpus());
    const asked = [];
    const { details } = await benchmark.plan(config, { checkPath: (file) => asked.push(file) });
    expect(asked).toEqual(expect.arrayContaining(details.map((file) => file.path)));
  });

  it.runIf(hasSharedData())('is known as NAB by its content', async () => {
    const { details } = await planConfig({ kind: 'benchmark', data: sharedData('nab') });
    const fingerprints = details.map((file) => {
      const rows = readFileSync(file.path, 'utf8').trim().split('\n').slice(1);
      const times = Float64Array.from(rows, (line) => Date.parse(`${line.slice(0, 19)}Z`));
      const values = Float64Array.from(rows, (line) => Number(line.slice(20)));
      return fingerprint(
        times,
        values,
        scoredSeries({ scores: values, windows: windowNumbers(times, file.windows) }),
      );
    });
    expect(isNab(fingerprints.toReversed())).toBe(true);
    expect(isNab(fingerprints.slice(1))).toBe(false);
  });
});
