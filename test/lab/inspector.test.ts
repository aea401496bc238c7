import { expect, onTestFinished, test } from 'vitest';
import { Inspector } from '../../src-main/lab/inspector';
import { RunFolder } from '../../src-main/runs/run-folder';
import { writeScratchFile } from '../support/inline-run';
import { scratchFolder } from '../support/scratch';
import { hourlySeries } from '../support/series';
import { testLab } from '../support/test-lab';

test('a live run is inspected while it holds the only training worker, and after it is cancelled', async () => {
  const { ask, root } = testLab({ workers: 1 });
  const data = writeScratchFile('load.csv', hourlySeries(60_000), root);
  const id = await ask('config.run', { text: JSON.stringify({ kind: 'anomaly', preset: 'numenta', data }) });
  await expect
    .poll(async () => (await ask('inspector.outline', { id })).rows, { timeout: 120_000 })
    .toBeGreaterThan(5);

  const live = await ask('inspector.sdrs', { id, row: 5 });
  expect((await ask('runs.get', { id })).record.status).toBe('running');
  expect(live.sdrs.map(({ name }) => name)).toEqual(['Input bits', 'Active columns', 'Predicted columns']);
  expect(live.sdrs[1].size).toBe(2048);
  expect(new Set(live.sdrs[1].bits).size).toBe(40);

  await ask('runs.cancel', { id });
  const { progress } = (await ask('runs.get', { id })).record;
  expect(await ask('inspector.sdrs', { id, row: 5 })).toEqual({ ...live, rows: progress.done });
  await expect(ask('inspector.frame', { id, row: progress.done })).rejects.toThrow('There is no row');
  await expect(ask('inspector.frame', { id, row: -1 })).rejects.toThrow('not valid');
});

test('a thread that hangs or crashes is reported, and the next question gets a new one', async () => {
  const worker = writeScratchFile(
    'worker.mjs',
    `let isDoomed = false;
    export default ({ place: { row } }) => {
      while (row === 1);
      if (row === 2) process.exit(9);
      if (row === 3) new BroadcastChannel('crash').onmessage = () => { throw new Error('between questions'); };
      isDoomed ||= row === 3;
      return { value: { reached: isDoomed ? 3 : row } };
    };`,
  );
  const folder = new RunFolder(scratchFolder());
  folder.writeText('config.yaml', '');
  const [impatient, inspector] = [new Inspector(worker, 1500), new Inspector(worker)];
  onTestFinished(() => Promise.all([impatient.close(), inspector.close()]));
  const answerOf = (asked) => expect.poll(() => asked.frame(folder, { row: 0 }), { timeout: 60_000 });

  await expect(impatient.frame(folder, { row: 1 })).rejects.toThrow('did not answer, and was stopped');
  await answerOf(impatient).toEqual({ reached: 0 });
  await expect(inspector.frame(folder, { row: 2 })).rejects.toThrow('The replay crashed');
  expect(await inspector.frame(folder, { row: 3 })).toEqual({ reached: 3 });
  // Only now, or the crash could overtake that answer.
  const crash = new BroadcastChannel('crash');
  onTestFinished(() => crash.close());
  crash.postMessage('now');
  await answerOf(inspector).toEqual({ reached: 0 });
});
