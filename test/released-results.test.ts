import { cpSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadConfig } from '../src-main/runner/config/load-config';
import { kindNamed } from '../src-main/runner/registry';
import { openRun } from '../src-main/runner/saved-run';
import { RunFolder } from '../src-main/runs/run-folder';
import { framesFingerprint, resultsFingerprint } from './support/fingerprints';
import { executeInline, runInline } from './support/inline-run';
import { projectRoot } from './support/prerequisites';
import { scratchFolder } from './support/scratch';

// Release 1.0.0 made these configs, runs and results. Never remake them.
const sample = path.join(projectRoot, 'test', 'samples', 'release-1.0.0');
const released = JSON.parse(readFileSync(path.join(sample, 'results.json'), 'utf8'));

/** Columns and metrics may be added, and new columns go last. */
function expectResults(run, { order, ...expected }) {
  const actual = resultsFingerprint(run);
  expect(run.record.status).toBe('finished');
  expect(actual).toMatchObject(expected);
  expect(`${actual.order},`.slice(0, order.length + 1)).toBe(`${order},`);
}

describe('a saved config of release 1.0.0', () => {
  it.each(Object.keys(released.configs))('gives its results again: %s', async (name) => {
    const { raw } = await loadConfig(path.join(sample, 'configs', `${name}.yaml`));
    expectResults(await runInline(raw), released.configs[name]);
  });

  it.each(['forecast', 'anomaly', 'benchmark', 'sequences'])('still has the presets of %s', (kind) => {
    const presets = Object.keys(released.configs)
      .filter((name) => name.startsWith(`${kind}-`))
      .flatMap(
        (name) =>
          /^preset: (\w+)/m.exec(readFileSync(path.join(sample, 'configs', `${name}.yaml`)))?.[1] ?? [],
      );
    expect(presets).not.toEqual([]);
    expect(Object.keys(kindNamed(kind).presets)).toEqual(expect.arrayContaining(presets));
  });
});

describe('an interrupted run of release 1.0.0', () => {
  it.each(Object.keys(released.runs))('is replayed, resumed and continued: %s', async (name) => {
    const { checkpoint, further, stoppedFrames, resumed, continued, continuedFrames } = released.runs[name];
    const root = scratchFolder();
    cpSync(sample, root, { recursive: true });
    const folder = new RunFolder(path.join(root, 'runs', name));
    const expectFrames = async (frames) =>
      expect(await framesFingerprint(openRun(folder), Object.keys(frames).map(Number))).toEqual(frames);

    expect(folder.readRecord().status).toBe('interrupted');
    await expectFrames(stoppedFrames);
    expectResults(await executeInline(folder), resumed);
    expect(folder.readText('log.txt')).toContain(`Going on from the checkpoint at row ${checkpoint}.`);
    expectResults(await executeInline(folder, { furtherData: path.join(root, 'data', further) }), continued);
    expect(folder.readText('log.txt')).not.toContain('refused');
    await expectFrames(continuedFrames);
  });
});
