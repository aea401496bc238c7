import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { createRun } from '../../../src-main/runner/create-run';
import { CheckpointPlan } from '../../../src-main/runner/stream/checkpoint-plan';
import { Checkpoints } from '../../../src-main/runs/checkpoints';
import { newRunFolder } from '../../../src-main/runs/new-folder';
import { executeInline, planConfig, writeScratchFile } from '../../support/inline-run';
import { scratchFolder } from '../../support/scratch';

/** The rows at which a run of 50 µs a row saves. */
function savedRows(rows, { from = 0, total = rows, millis = 10, bytes = 1e6 } = {}) {
  const plan = new CheckpointPlan({ rows: from, modelMillis: from / 20 }, undefined, total);
  const saved = [];
  for (let row = from + 20; row <= rows; row += 20) {
    if (!plan.isDue(row, row / 20)) continue;
    saved.push(row);
    plan.noteSaved(row, row / 20, { millis, bytes });
  }
  return saved;
}

it('saves a short file and a live source by the clock, and less often if saving is slow', () => {
  expect(savedRows(30_000)).toEqual([8000, 16_000, 24_000]);
  expect(savedRows(1_000_000, { total: 0 })).toHaveLength(125);
  expect(savedRows(60_000, { millis: 150 })).toEqual([8000, 28_000, 48_000]);
});

it.each([
  { bytes: 1e6, count: 48 },
  { bytes: 3e6, count: 32 },
  { bytes: 50e6, count: 18 },
])('saves a long file $count times, evenly, at $bytes bytes each', ({ bytes, count }) => {
  const saved = savedRows(962_000, { bytes });
  expect([saved.length, saved.at(-1)]).toEqual([count, 960_000]);
  const gaps = saved.slice(1).map((row, at) => row - saved[at]);
  expect(Math.max(...gaps) / Math.min(...gaps)).toBeLessThan(1.01);
  expect(savedRows(962_000, { bytes, from: 123_460 }).at(-1)).toBe(960_000);
});

it('resumes a long file from the very row where it was stopped', async () => {
  const data = writeScratchFile('long.csv', `value\n${'1\n2\n4\n'.repeat(62_000)}`);
  const plan = await planConfig({ kind: 'anomaly', data });
  const folder = newRunFolder(scratchFolder(), 'long');
  createRun(folder, plan);
  const stopsAt = (bytes) => () =>
    folder.has('results.csv') && folder.resultBytes() > bytes ? 'cancelled' : undefined;
  const { done } = (await executeInline(folder, { planned: plan }, stopsAt(20_000))).record.progress;
  expect(new Checkpoints(folder).positions()).toEqual([done]);
  expect(readFileSync(folder.file(`checkpoints/${done}.state`), 'latin1')).toMatch(/^HTMZ/);

  const { record } = await executeInline(folder, {}, stopsAt(folder.resultBytes()));
  expect(record.progress.done).toBeGreaterThan(done);
  expect(folder.readText('log.txt')).toContain(`Going on from the checkpoint at row ${done}.`);
});
