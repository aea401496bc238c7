import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { pretendPlatform } from '../support/platform';
import { scratchFolder } from '../support/scratch';
import { hourlySeries } from '../support/series';
import { launchDesktop } from './stand-in/launch';

export const until = (condition) => vi.waitUntil(condition, { timeout: 120_000, interval: 10 });

/** The desktop app, which quits after the test. */
export async function desktop({ home = scratchFolder(), platform = 'linux', ...options } = {}) {
  pretendPlatform(platform);
  const app = await launchDesktop(home, options);
  onTestFinished(() => app.quit());
  return Object.assign(app, { home });
}

export function writeSeries(folder, rows, name = 'load.csv') {
  writeFileSync(path.join(folder, name), hourlySeries(rows));
  return path.join(folder, name);
}

/** Opens a file as the window does, runs it, and gives the run's id. */
export async function startRun(app, file) {
  const { draft } = await app.call('files.open', { path: file });
  return app.call('config.run', { text: draft.text });
}

export const nextEnding = (events) => until(() => events.splice(0).find(({ type }) => type === 'run-ended'));
