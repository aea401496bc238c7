import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadConfig } from '../../../src-main/runner/config/load-config';
import { executeRun } from '../../../src-main/runner/execute-run';
import { singleThreadHost } from '../../../src-main/runner/single-thread-host';
import { kindNamed } from '../../../src-main/runner/registry';
import { openRun } from '../../../src-main/runner/saved-run';
import { prepareExample } from '../../../src-main/lab/examples';
import { Workspace } from '../../../src-main/lab/workspace';
import { exportRun } from '../../../src-main/reports/export-run';
import { RunFolder } from '../../../src-main/runs/run-folder';
import { runCommand } from '../../support/built';
import {
  executeInline,
  planConfig,
  readResults,
  runInline,
  writeScratchFile,
} from '../../support/inline-run';
import { scratchFolder } from '../../support/scratch';
import { testLab } from '../../support/test-lab';
import {
  cycle,
  panelOf,
  QUICK_BASE,
  resultsText,
  SMALL_MODEL,
  sweepOf,
  viewOf,
  writeSeries,
} from './support';

const TPE = sweepOf({
  search: 'tpe',
  trials: 28,
  seeds: [0, 1],
  vary: { sdr_length: { min: 9, max: 40 }, sdr_on_bits: [4, 8, 12] },
});
const trialOf = (sweep, number) => openRun(new RunFolder(sweep.folder.file(`trials/${number}`)));

describe('a sweep', () => {
  it('runs each setting with each seed, as the ordinary run would', async () => {
    const sweep = await runInline(sweepOf({ vary: { sdr_length: [12, 64] }, seeds: [5, 6] }));
    const lines = readResults(sweep);
    expect(
      lines.map(({ trial, seed, status, sdr_length }) => [trial, seed, status, sdr_length].join()),
    ).toEqual([...['1,5,finished,12', '2,6,finished,12', '3,5,finished,64', '4,6,finished,64']]);
    const alone = await runInline({ ...QUICK_BASE, sdr_length: 12, seed: 6 });
    expect(resultsText(trialOf(sweep, 2).folder)).toBe(resultsText(alone.folder));
    expect(Number(lines[1].errorBits)).toBe(alone.record.metrics.errorBits);
    expect(sweep.record.metrics).toMatchObject({
      bestTrial: 3,
      best: (Number(lines[2].errorBits) + Number(lines[3].errorBits)) / 2,
    });
    expect((await viewOf(sweep)).verdict.action.copyOfRun).toBe(`${sweep.id}/trials/3`);
  });

  it('shows why a trial is invalid or failed, and goes on', async () => {
    const sweep = await runInline(sweepOf({ vary: { sdr_length: ['=<img src=x>', 32, 4, 64] } }));
    const lines = readResults(sweep);
    expect(lines.map(({ status }) => status)).toEqual(['failed', 'finished', 'failed', 'finished']);
    expect(lines[0].error).toMatch(/sdr_length: Must be a number/);
    expect(lines[2].error).toMatch(/sdr_on_bits/);
    const { rows } = panelOf(await viewOf(sweep), 'trials');
    expect(rows.slice(0, 2).map(({ cells, runId }) => [cells.at(-1), runId])).toEqual([
      [lines[0].error, undefined],
      [lines[2].error, `${sweep.id}/trials/3`],
    ]);
    expect(resultsText(sweep.folder)).toContain(",'=<img");
    expect((await exportRun(sweep, 'html', { controls: {} }))[0].content).not.toContain('<img src=x');
  });

  it('gives the same results by TPE when trials end in another order', async () => {
    const inOrder = await runInline(TPE);
    const { folder } = await runInline(TPE, () => 'cancelled');
    const host = singleThreadHost('sweep', () => undefined);
    const ended = [];
    const runTrial = async (trial) => {
      await new Promise((resolve) => setTimeout(resolve, ((Number(trial.name) * 7) % 5) * 30));
      return host.workers.runTrial(trial).finally(() => ended.push(Number(trial.name)));
    };
    await executeRun(folder, {}, { ...host, workers: { ...host.workers, size: 7, runTrial } });
    expect(ended).not.toEqual(ended.toSorted((a, b) => a - b));
    expect(resultsText(folder)).toBe(resultsText(inOrder.folder));
    expect(readResults(inOrder).every(({ sdr_length }) => /^\d+$/.test(sdr_length))).toBe(true);
  });

  it('resumes without repeating a trial', async () => {
    const config = { ...TPE, seeds: [0], trials: 12 };
    let asked = 0;
    const whole = await runInline(config, () => void asked++);
    let left = Math.round(asked * 0.85);
    const stopped = await runInline(config, () => (--left < 0 ? 'interrupted' : undefined));
    const done = readResults(stopped).filter(({ status }) => status === 'finished');
    const logs = () => done.map(({ trial }) => trialOf(stopped, trial).folder.readText('log.txt'));
    const before = logs();
    expect(done.length).toBeGreaterThan(5);
    expect(resultsText(stopped.folder)).not.toBe(resultsText(whole.folder));
    expect(resultsText((await executeInline(stopped.folder)).folder)).toBe(resultsText(whole.folder));
    expect(logs()).toEqual(before);
  });

  it('pairs two methods on their seeds', async () => {
    const vary = { sdr_length: [16, 32], method: ['anneal', 'gradient'] };
    const sweep = await runInline(sweepOf({ base: { ...QUICK_BASE, num_epochs: 2 }, vary, seeds: [0, 1] }));
    const view = await viewOf(sweep);
    const { series, xAxis } = panelOf(view, 'boxes').option;
    expect(xAxis[0].data).toEqual(['16', '32']);
    expect(series.filter(({ type }) => type === 'boxplot').map(({ name }) => name)).toEqual([
      'method anneal',
      'method gradient',
    ]);
    const sum = readResults(sweep).reduce(
      (all, line) => all + line.errorBits * (line.method === 'anneal' ? -1 : 1),
      0,
    );
    expect(panelOf(view, 'pairs').rows[0].cells[4]).toBeCloseTo(sum / 4, 9);
    expect(panelOf(await viewOf(sweep, { metric: 'worstPairBits' }), 'boxes').title).toMatch(/^Worst pair/);
  });

  it.each([
    [{ vary: { sdr_lenght: [1, 2] } }, /vary.sdr_lenght: .*Did you mean "sdr_length"/],
    [{ vary: { lr: { min: 0.1, max: 1 } } }, /A grid needs a list/],
    [{ vary: { seed: [1, 2] } }, /under "seeds"/],
    [{ vary: { lr: { min: 0, max: 1, log: true } }, search: 'tpe' }, /above 0/],
    [{ vary: Object.fromEntries([...'abcdefghijklmnop'].map((key) => [key, [1, 2, 3]])) }, /limit is 10,000/],
    [{ metric: 'nonsense' }, /no metric "nonsense"/],
    [{ holdOut: 0.2 }, /no rows in time/],
    [{ base: { kind: 'sweep' } }, /cannot be a sweep/],
  ])('refuses %j before it starts', async (more, message) => {
    await expect(async () => planConfig(sweepOf(more))).rejects.toThrow(message);
  });
});

describe('a search on a stream', () => {
  const forecasts = (data, more = {}) =>
    runInline({
      kind: 'sweep',
      data,
      base: { kind: 'forecast', field: 'value', steps: 1, scoreFrom: 50, ...SMALL_MODEL },
      vary: { blend: [true, false] },
      ...more,
    });

  it('picks its winner without a look at the later rows', async () => {
    const series = (later) => writeSeries((row) => (row < 840 ? cycle(row) : later(row)), 1200);
    const [first, second] = [
      await forecasts(series(cycle)),
      await forecasts(series((row) => (row * 37) % 61)),
    ];
    const column = (sweep, name) => readResults(sweep).map((line) => Number(line[name]));
    expect(column(second, 'earlier_mae_1')).toEqual(column(first, 'earlier_mae_1'));
    expect(second.record.metrics.bestLater).toBeGreaterThan(first.record.metrics.bestLater);
    const [earlier, later, whole] = ['earlier_mae_1', 'later_mae_1', 'mae_1'].map(
      (name) => column(second, name)[0],
    );
    expect((earlier * 790 + later * 360) / 1150).toBeCloseTo(whole, 9);
  });

  it('scores categories too, and varies a key inside a list that the kind chose', async () => {
    const sweep = await forecasts(
      writeSeries((row) => 'abcab'[row % 5]),
      { vary: { 'encoders.0.w': [11, 21] } },
    );
    expect(trialOf(sweep, 1).config.encoders[0].w).toBe(11);
    const [line] = readResults(sweep);
    expect((line.earlier_accuracy_1 * 160 + line.later_accuracy_1 * 90) / 250).toBeCloseTo(
      Number(line.accuracy_1),
      9,
    );
  });

  it('gives each labelled anomaly to one part', async () => {
    const folder = scratchFolder();
    const example = prepareExample(kindNamed('anomaly'), new Workspace(() => folder, false));
    const [line] = readResults(
      await runInline({ kind: 'sweep', base: example, metric: 'hits', holdOut: 0.4 }),
    );
    expect(Math.min(line.earlier_hits, line.later_hits)).toBeGreaterThan(0);
    expect(Number(line.earlier_hits) + Number(line.later_hits)).toBe(Number(line.hits));
  });
});

describe("a sweep's paths", () => {
  it("takes Monty's file as its base, and holds it in place", async () => {
    const folder = scratchFolder();
    writeScratchFile('configs/exp.yaml', 'num_objects: [5]\nsdr_on_bits: 4\nnum_epochs: 2\n', folder);
    const file = writeScratchFile(
      'sweep.yaml',
      'kind: sweep\nbase: configs/exp.yaml\nvary: {sdr_length: [16]}',
      folder,
    );
    const { config } = await runInline((await loadConfig(file)).raw);
    expect(config.base).toMatchObject({ kind: 'evidence', method: 'gradient', num_objects: [5] });
  });

  it('takes its data from the command, and names it in the report', async () => {
    const cwd = scratchFolder();
    writeSeries(cycle, 100, cwd);
    writeScratchFile(
      's.json',
      JSON.stringify({ kind: 'sweep', base: { kind: 'forecast', data: 'absent.csv', ...SMALL_MODEL } }),
      cwd,
    );
    const { code, stdout } = await runCommand(
      ['run', 's.json', '--data', 'series.csv', '--out', 'out', '--json'],
      { cwd },
    );
    expect([code, JSON.parse(stdout).data.name]).toEqual([0, 'series.csv']);
    const [report] = await exportRun(openRun(new RunFolder(path.join(cwd, 'out'))), 'html', { controls: {} });
    expect(report.content).toContain('htm-lab run config.yaml --data series.csv');
  });

  it('stay inside the workspace in browser mode', async () => {
    const { root, ask } = testLab();
    const outside = writeSeries();
    const base = { kind: 'anomaly', data: writeSeries(cycle, 300, root) };
    writeScratchFile('base.json', JSON.stringify({ ...base, data: outside }), root);
    const corpus = prepareExample(kindNamed('benchmark'), new Workspace(() => root, true));
    mkdirSync(path.join(root, 'linked'));
    cpSync(path.join(corpus.data, 'labels'), path.join(root, 'linked/labels'), { recursive: true });
    symlinkSync(path.dirname(outside), path.join(root, 'linked/data'), 'junction');
    for (const config of [
      { base: outside },
      { base: 'base.json' },
      { base: { kind: 'anomaly', Data: outside } },
      { base, data: outside },
      { base, vary: { data: [base.data, outside] } },
      { base, vary: { Labels: [outside] } },
      { base: corpus, vary: { data: [corpus.data, 'linked'] } },
    ]) {
      await expect(ask('config.run', { text: JSON.stringify({ kind: 'sweep', ...config }) })).rejects.toThrow(
        /outside the workspace/,
      );
    }
  });

  it("are the sweep's own, whatever an unfinished trial's folder says", async () => {
    const sweep = await runInline({
      kind: 'sweep',
      data: writeSeries(),
      base: { kind: 'forecast', ...SMALL_MODEL },
    });
    const expected = resultsText(sweep.folder);
    const { folder, config } = trialOf(sweep, 1);
    const file = folder.file('config.yaml');
    writeFileSync(
      file,
      readFileSync(file, 'utf8').replace(
        config.data,
        writeSeries((row) => row),
      ),
    );
    folder.updateRecord({ status: 'interrupted' });
    expect(resultsText((await executeInline(sweep.folder)).folder)).toBe(expected);
    expect(trialOf(sweep, 1).config.data).toBe(config.data);
  });
});
