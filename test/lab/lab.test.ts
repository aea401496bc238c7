import {
  cpSync,
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, vi } from 'vitest';
import { entryFolder } from '../support/built';
import { writeScratchFile } from '../support/inline-run';
import { hourlySeries } from '../support/series';
import { testLab } from '../support/test-lab';

function labWithData(rows = 200, options = {}) {
  const lab = testLab(options);
  writeScratchFile('load.csv', hourlySeries(rows), lab.root);
  return { ...lab, config: { kind: 'forecast', data: 'load.csv' } };
}

describe('requests', () => {
  it('are validated', async () => {
    const { ask } = testLab();
    await expect(ask('constructor')).rejects.toThrow('no such request');
    await expect(ask('runs.get', { id: 1 })).rejects.toThrow('not valid');
  });

  it('report the problems of a config by key and line', async () => {
    const { ask } = labWithData();
    const check = await ask('config.check', { text: 'kind: forecast\ndata: load.csv\nseed: -1' });
    expect(check.problems).toEqual([{ key: 'seed', line: 3, message: 'Must be at least 0, not -1.' }]);
  });

  it('save a config so that its paths still lead to the data', async () => {
    const { ask, root } = labWithData();
    const editor = { text: 'kind: forecast # mine\ndata: load.csv\n', to: 'a', replace: false };
    const saved = await ask('config.save', editor);
    expect(readFileSync(path.join(root, 'configs', 'a.yaml'), 'utf8')).toContain('# mine');
    expect((await ask('config.check', { text: saved.text, path: saved.path })).plan.data.rows).toBe(200);
    expect(await ask('config.save', editor)).toEqual({ exists: true });
  });
});

describe('browser mode', () => {
  it('reads and writes only inside its workspace', async () => {
    const { ask, root } = testLab();
    const outside = writeScratchFile('outside.csv', hourlySeries(50));
    symlinkSync(path.dirname(outside), path.join(root, 'link'), 'junction');
    for (const file of [
      outside,
      path.relative(root, outside),
      'link/outside.csv',
      '.htm-lab/settings.json',
    ]) {
      const text = JSON.stringify({ kind: 'forecast', data: file });
      await expect(ask('config.run', { text })).rejects.toThrow('outside the workspace');
      await expect(ask('files.open', { path: file })).rejects.toThrow('outside the workspace');
      await expect(ask('data.preview', { path: file, read: {} })).rejects.toThrow('outside the workspace');
    }
    await expect(ask('files.list', { folder: '..' })).rejects.toThrow('outside the workspace');
    const save = { text: 'kind: forecast', replace: true };
    await expect(ask('config.save', { ...save, to: outside })).rejects.toThrow('outside the workspace');
    await expect(ask('config.save', { ...save, to: '../a' })).rejects.toThrow('A file name cannot');
    for (const id of ['..', 'a/../..', outside])
      await expect(ask('runs.delete', { ids: [id] })).rejects.toThrow();
    expect(readdirSync(path.dirname(outside))).toEqual(['outside.csv']);
  });
});

describe('the run list', () => {
  it('reports a damaged run and a newer one alone, and leaves them untouched', async () => {
    const { ask, run, config, root } = labWithData();
    const { id, folder, record } = await run(config);
    const newer = JSON.stringify({ ...record, formatVersion: 99, status: 'cancelled' });
    for (const [name, text] of Object.entries({ damaged: '{"kind', newer })) {
      cpSync(folder.path, path.join(root, 'runs', name), { recursive: true });
      writeFileSync(path.join(root, 'runs', name, 'run.json'), text);
    }
    const listed = Object.fromEntries(
      (await ask('runs.list')).map((entry) => [entry.id, entry.problem ?? entry.status]),
    );
    expect(listed).toEqual({
      [id]: 'finished',
      damaged: expect.stringContaining('not valid JSON'),
      newer: expect.stringContaining('format version 99'),
    });
    await expect(ask('runs.resume', { id: 'newer' })).rejects.toThrow('format version 99');
    await expect(ask('runs.label', { id: 'newer', name: 'x', tags: [] })).rejects.toThrow(
      'format version 99',
    );
    expect(readFileSync(path.join(root, 'runs', 'newer', 'run.json'), 'utf8')).toBe(newer);
  });

  it('deletes with undo, and later empties the trash without following links', async () => {
    const { ask, run, config, root } = labWithData();
    const { id } = await run(config);
    const outside = writeScratchFile('kept.txt', 'kept');
    const longAgo = path.join(root, 'runs', '.trash', '1000-old');
    mkdirSync(longAgo, { recursive: true });
    symlinkSync(path.dirname(outside), path.join(longAgo, 'checkpoints'), 'junction');

    const tickets = await ask('runs.delete', { ids: [id] });
    expect(await ask('runs.list')).toEqual([]);
    expect([existsSync(longAgo), existsSync(outside)]).toEqual([false, true]);
    await ask('runs.restore', { tickets });
    expect(await ask('runs.list')).toMatchObject([{ id, status: 'finished' }]);
  });
});

describe('the queue', () => {
  it('lets runs wait their turn, and cancels them waiting or running', async () => {
    const { ask, ended, config } = labWithData(200_000, { workers: 1 });
    const text = JSON.stringify(config);
    const [first, second] = [await ask('config.run', { text }), await ask('config.run', { text })];
    const summary = async (id) => (await ask('runs.get', { id })).summary;
    await vi.waitFor(async () => expect((await summary(first)).progress?.unit).toBe('rows'), 60_000);
    expect((await summary(second)).status).toBe('waiting');

    await ask('runs.label', { id: first, name: 'Renamed meanwhile', tags: ['a'] });
    for (const id of [second, first]) await ask('runs.cancel', { id });
    expect(await ended(first)).toMatchObject({ status: 'cancelled', name: 'Renamed meanwhile', tags: ['a'] });
    expect(await ended(second)).toMatchObject({ status: 'cancelled', metrics: {} });
  });

  it.each([
    ['exits', 'process.exit(3)'],
    [
      'throws outside its task',
      "setTimeout(() => { throw new Error('lost'); }); return new Promise(() => {})",
    ],
  ])('fails the run of a worker that %s, and goes on', async (_, crash) => {
    const real = JSON.stringify(pathToFileURL(path.join(entryFolder, 'worker.js')));
    const source = `module.exports = async (message) => {
      if (message.task.folder.endsWith('doomed')) { ${crash}; }
      return (await import(${real})).default(message);
    };`;
    const { run, config } = labWithData(200, {
      entryFolder: path.dirname(writeScratchFile('worker.js', source)),
    });
    const { record } = await run({ ...config, name: 'doomed' });
    expect(record).toMatchObject({ status: 'failed', error: expect.stringContaining('The worker crashed') });
    expect((await run(config)).record.status).toBe('finished');
  });
});
