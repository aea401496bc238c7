import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { executeInline, runInline, writeScratchFile } from '../support/inline-run';
import { hourlySeries } from '../support/series';
import { testLab } from '../support/test-lab';

async function finishedRun(settings = {}) {
  const { lab, root, run, ask } = testLab();
  writeScratchFile('load.csv', hourlySeries(300), root);
  const { id, folder } = await run({ kind: 'forecast', data: 'load.csv', ...settings });
  const goOn = async (text) =>
    (await lab.starter.resume(id, { data: writeScratchFile('more.csv', text, root) })).job.ended;
  return { id, folder, ask, goOn, results: () => readFileSync(folder.file('results.csv'), 'utf8') };
}

it.each([
  [
    'rows that it has seen',
    hourlySeries(100, { from: 100 }),
    "no rows after the run's last, 2024-01-13 11:00",
  ],
  ['another table', hourlySeries(10, { from: 300, header: 'time,other' }), 'no column "load"'],
  ['a bad cell', `${hourlySeries(10, { from: 300 })}2025-01-01 00:00,oops\n`, 'oops'],
])('refuses %s, and stays as it was', async (_, text, cause) => {
  const { goOn, results } = await finishedRun();
  const before = results();
  const { failure, record } = await goOn(text);
  expect(failure).toEqual({ cause: 'input', message: expect.stringContaining(cause) });
  expect(failure.message).toContain('more.csv');
  expect([record.status, record.error, results()]).toEqual(['finished', undefined, before]);
});

it('learns a row once when the next file starts with it again', async () => {
  const { goOn } = await finishedRun();
  expect((await goOn(hourlySeries(11, { from: 299 }))).record.progress.done).toBe(310);
});

it('makes a damaged copy of its data again, and rewrites no result wrongly', async () => {
  const { folder, goOn, results } = await finishedRun();
  const before = results();
  writeFileSync(folder.file('input.f64'), readFileSync(folder.file('input.f64')).fill(0, 2400, 4800));
  const { record } = await goOn(hourlySeries(10, { from: 300 }));
  expect(record.warnings.join()).toContain('input.f64, is damaged');
  expect([record.progress.done, results().startsWith(before)]).toEqual([310, true]);
});

it('says so when its results were cut or damaged', async () => {
  const { id, folder, ask, results } = await finishedRun();
  const exported = () => ask('runs.export', { id, format: 'csv', view: { controls: {} } });
  truncateSync(folder.file('results.csv'), 2000);
  expect((await ask('runs.get', { id })).record.warnings[0]).toContain('results.csv has changed');
  expect(Buffer.from((await exported()).content).toString()).toBe(results().replace(/[^\n]*$/, ''));
  writeFileSync(folder.file('results.csv'), results().replace('\n5,', '\n5;'));
  await expect(exported()).rejects.toThrow('damaged at line 7');
});

it('never takes an aggregated period twice', async () => {
  const { goOn, results } = await finishedRun({ aggregate: { every: 1, unit: 'days' } });
  const { record } = await goOn(hourlySeries(60, { from: 300 }));
  expect(results().match(/2024-01-13/g)).toHaveLength(1);
  expect(record.warnings.join()).toContain('begins with 1 row');
});

it('goes on in browser mode from its own copy, and never reads data outside the workspace', async () => {
  const { id, folder, ask, goOn } = await finishedRun();
  const outside = writeScratchFile('load.csv', hourlySeries(300));
  folder.writeText(
    'config.yaml',
    folder.readText('config.yaml').replace(/^data: .*/m, () => `data: ${outside}`),
  );
  writeFileSync(folder.file('input.state'), readFileSync(folder.file('input.state')).reverse());
  expect((await goOn(hourlySeries(10, { from: 300 }))).failure.message).toContain('outside the workspace');
  writeFileSync(folder.file('input.state'), readFileSync(folder.file('input.state')).reverse());
  await goOn(hourlySeries(10, { from: 300 }));
  expect((await ask('runs.get', { id })).record.progress.done).toBe(310);
});

it('does the work again when its results were saved with other line ends', async () => {
  const whole = await runInline({ kind: 'forecast', data: writeScratchFile('load.csv', hourlySeries(300)) });
  await executeInline(whole.folder, { checkpointEveryMs: 0 });
  const results = whole.folder.readText('results.csv');
  whole.folder.writeText('results.csv', results.replaceAll('\n', '\r\n'));
  const { record } = await executeInline(whole.folder);
  expect(record.warnings.join()).toContain('were changed');
  expect(whole.folder.readText('results.csv')).toBe(results);
});
