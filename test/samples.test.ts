import { cpSync, readFileSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { allKinds } from '../src-main/experiments';
import { FORMAT_VERSION } from '../src-main/runs/run-record';
import { readStateFile } from '../src-main/runs/state-file';
import { writeScratchFile } from './support/inline-run';
import { projectRoot } from './support/prerequisites';
import { hourlySeries } from './support/series';
import { testLab } from './support/test-lab';

// The samples are what users have stored. Never remake one: add those of a new format beside them.
const VERSIONS = Array.from({ length: FORMAT_VERSION }, (_, at) => `v${at + 1}`);
const samples = (...parts) => path.join(projectRoot, 'test', 'samples', ...parts);

it('has a sample of every kind in the present format', () => {
  const kinds = allKinds().map((kind) => kind.name);
  expect(readdirSync(samples(VERSIONS.at(-1), 'runs'))).toEqual(expect.arrayContaining(kinds));
});

it('reads a packed checkpoint of format 2', () => {
  expect(readStateFile(samples('v2', 'packed-checkpoint.state'))).toEqual(
    readStateFile(samples('v2', 'runs', 'anomaly', 'checkpoints', '120.state')),
  );
});

describe.each(VERSIONS)('a workspace of format %s', (version) => {
  function opened() {
    const lab = testLab();
    cpSync(samples(version), lab.root, { recursive: true });
    return lab;
  }
  const stored = (id, name) => readFileSync(samples(version, 'runs', id, name), 'utf8');

  it('keeps its settings and unsaved edits', async () => {
    const { ask } = opened();
    expect(await ask('settings.get')).toMatchObject({
      theme: 'dark',
      workers: 1,
      recentFiles: ['data/load.csv'],
    });
    const [draft] = Object.values(await ask('drafts.list'));
    expect((await ask('config.check', { text: draft.text })).plan.config.steps).toEqual([2]);
  });

  it.each(readdirSync(samples(version, 'runs')))(
    'opens its %s run whole, and runs its config again',
    async (id) => {
      const { ask, ended, root } = opened();
      const { kind, name, tags, metrics, warnings } = JSON.parse(stored(id, 'run.json'));
      expect((await ask('runs.get', { id })).record).toMatchObject({
        kind,
        name,
        tags,
        metrics,
        warnings,
        status: 'finished',
      });
      const view = { controls: {} };
      const shown = await ask('runs.view', { id, view });
      expect(shown.figures.map(({ value }) => value)).not.toContain('–');
      expect(JSON.stringify(shown)).not.toContain('damaged');
      expect(Buffer.from((await ask('runs.export', { id, format: 'csv', view })).content).toString()).toBe(
        stored(id, 'results.csv'),
      );

      const file = path.join(root, 'runs', id, 'config.yaml');
      const again = await ask('config.run', { text: stored(id, 'config.yaml'), path: file });
      expect((await ended(again)).status).toBe('finished');
    },
  );

  it.each(['forecast', 'anomaly'])('continues its %s run from the stored checkpoint', async (id) => {
    const { ask, ended, root } = opened();
    await ask('runs.resume', {
      id,
      data: writeScratchFile('more.csv', hourlySeries(20, { from: 120 }), root),
    });
    expect(await ended(id)).toMatchObject({ status: 'finished', progress: { done: 140 }, warnings: [] });
    expect(await ask('runs.text', { id, file: 'log.txt' })).toContain(
      'Going on from the checkpoint at row 120',
    );
    const results = readFileSync(path.join(root, 'runs', id, 'results.csv'), 'utf8');
    expect(results.startsWith(stored(id, 'results.csv'))).toBe(true);
  });
});
