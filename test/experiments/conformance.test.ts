import { cpSync, existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { jsonSchemaOf } from '../../src-main/runner/config/json-schema';
import { allKinds } from '../../src-main/runner/registry';
import { openRun } from '../../src-main/runner/saved-run';
import { prepareExample } from '../../src-main/lab/examples';
import { Workspace } from '../../src-main/lab/workspace';
import { bytesOf, exportFormats, exportRun } from '../../src-main/reports/export-run';
import { RESULTS_CHANGED, RunFolder } from '../../src-main/runs/run-folder';
import { executeInline, planConfig, readResults, runInline } from '../support/inline-run';
import { scratchFolder, sharedFolder } from '../support/scratch';

const results = (run) => readFileSync(run.folder.file('results.csv'), 'utf8');
const FIRST_COLUMNS = {
  forecast: /^row,timestamp,actual,forecast_1,low_1,high_1/,
  anomaly: /^row,timestamp,value,raw_score,anomaly_score,alert/,
  sequences: /^test,position,input,actual,predicted,candidates,sequence,hit/,
  classify: /^record,actual,predicted,confidence,correct/,
  evidence: /^object,bits/,
  sweep: /^trial,seed,status/,
};

function* undescribedKeys(schema, parent = '') {
  for (const branch of schema.anyOf ?? schema.oneOf ?? []) yield* undescribedKeys(branch, parent);
  if (schema.items) yield* undescribedKeys(schema.items, parent);
  for (const [key, child] of Object.entries(schema.properties ?? {})) {
    if (!child.title || !child.description) yield parent + key;
    yield* undescribedKeys(child, `${parent}${key}.`);
  }
}

const shared = sharedFolder();

describe.each(allKinds())('the $name kind', (kind) => {
  const example = (folder = scratchFolder()) => prepareExample(kind, new Workspace(() => folder, false));
  const [workspace, kept] = ['workspace', 'run'].map((name) => path.join(shared, kind.name, name));
  let asked = 0;

  /** A copy of the example's finished run, which is made once. `asked` counts its chances to stop. */
  async function finishedRun() {
    if (!existsSync(kept)) {
      const { folder } = await runInline(example(workspace), () => void asked++);
      cpSync(folder.path, kept, { recursive: true });
      rmSync(folder.path, { recursive: true });
    }
    const copy = path.join(scratchFolder(), 'moved');
    cpSync(kept, copy, { recursive: true });
    return openRun(new RunFolder(copy));
  }

  it('describes every key', () => {
    expect([...undescribedKeys(jsonSchemaOf(kind))]).toEqual([]);
  });

  it('leaves no choice open in its plan', async () => {
    const { config } = await planConfig(example());
    expect((await planConfig(config)).config).toEqual(config);
  });

  it('gives the same results from its saved config, also when stopped and resumed', async () => {
    const whole = await finishedRun();
    expect(whole.record.status).toBe('finished');
    expect(results(whole)).toMatch(FIRST_COLUMNS[kind.name] ?? /\n./);

    let left = Math.ceil(asked / 2);
    const stopped = await runInline(whole.config, () => (--left <= 0 ? 'cancelled' : undefined));
    expect(stopped.record.status).toBe('cancelled');
    expect((await kind.view(stopped, { controls: {} })).sections).toBeInstanceOf(Array);

    const resumed = await executeInline(stopped.folder);
    expect(resumed.record.status).toBe('finished');
    expect(results(resumed)).toBe(results(whole));
    expect(resumed.record.metrics[kind.headlineMetric(resumed.record.metrics)]).toBe(
      whole.record.metrics[kind.headlineMetric(whole.record.metrics)],
    );
  });

  it('writes results again that were cut after it had finished', async () => {
    const run = await finishedRun();
    const whole = results(run);
    writeFileSync(run.folder.file('results.csv'), whole.slice(0, whole.length / 2));
    expect(run.folder.readRecord().warnings).toContain(RESULTS_CHANGED);
    const mended = await executeInline(run.folder);
    expect(results(mended)).toBe(whole);
    expect(mended.record.warnings).not.toContain(RESULTS_CHANGED);
  });

  it('shows a run that has not begun', async () => {
    const run = await runInline(example(), () => 'cancelled');
    expect(run.record.status).toBe('cancelled');
    expect((await exportRun(run, 'html', { controls: {} }))[0].content).toContain('results are partial');
  });

  it('reopens when moved, without its data, and exports in every format', async () => {
    const { folder } = await finishedRun();
    const home = path.dirname(kept);
    renameSync(home, `${home}.gone`);
    onTestFinished(() => renameSync(`${home}.gone`, home));

    const run = openRun(new RunFolder(folder.path));
    const view = structuredClone(await kind.view(run, { controls: {} }));
    expect(view.verdict.text).toMatch(/\w.*\.$/);
    expect(view.figures.length).toBeGreaterThan(1);
    expect(run.record.metrics[kind.headlineMetric(run.record.metrics)]).toBeTypeOf('number');

    // Labels are exported from the user's marks.
    await kind.review?.(run, { row: readResults(run).findIndex(({ alert }) => alert === '1'), mark: 'real' });
    const exported = {};
    for (const { format } of exportFormats(kind)) {
      const [file] = await exportRun(run, format, { controls: {} });
      exported[format] = bytesOf(file).toString();
      expect(exported[format].length, format).toBeGreaterThan(10);
    }
    expect(exported.html).toContain('<svg');
    expect(exported.html).not.toMatch(/<script|(src|href)="(?!data:)|NaN|undefined/);
    expect(exported.pdf).toMatch(/^%PDF-/);
    expect(exported.csv).toBe(results(run));
    expect(JSON.parse(exported.json).results).toHaveLength(results(run).trimEnd().split('\n').length - 1);
  });
});
