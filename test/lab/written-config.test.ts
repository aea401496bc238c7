import { rmSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { writeScratchFile } from '../support/inline-run';
import { hourlySeries } from '../support/series';
import { testLab } from '../support/test-lab';

describe("a copy of a run's config", () => {
  it('is the text that was written, with a path that leads to the data from anywhere', async () => {
    const { ask, ended, root } = testLab();
    const data = writeScratchFile('load.csv', hourlySeries(100), root);
    const id = await ask('config.run', { text: 'kind: forecast # mine\ndata: load.csv\nsteps: [2]\n' });
    expect(await ended(id)).toMatchObject({ changes: ['steps [2]'] });
    const copy = await ask('config.ofRun', { id });
    expect(copy).toContain('# mine');
    expect(parse(copy)).toEqual({ kind: 'forecast', data, steps: [2] });
  });

  it.each([
    { kind: 'forecast', preset: 'nupic', warmUp: 30, memory: { cellsPerColumn: 4 } },
    { kind: 'forecast', blend: false, memory: { type: 'backtracking', pamLength: 2 } },
    { kind: 'anomaly', seed: 3, threshold: 0.7 },
  ])('is told from the filled-in config of an older run: %j', async (keys) => {
    const { ask, run, root } = testLab();
    const config = { ...keys, data: writeScratchFile('load.csv', hourlySeries(100), root) };
    const { id, folder } = await run(config);
    rmSync(folder.file('written.yaml'));
    expect(parse(await ask('config.ofRun', { id }))).toEqual(config);
    rmSync(config.data);
    expect(parse(await ask('config.ofRun', { id }))).toMatchObject(config);
  });
});
