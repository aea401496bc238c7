import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { app } from 'electron';
import { z } from 'zod';
import type { LabOptions } from '../lab/lab';
import { settingsShape } from '../lab/settings';
import type { MainWindow } from './main-window';

const handOverSchema = z.object({ paths: z.array(z.string()) });

/** Not strict, because Chromium's own switches are among the arguments. */
const parseLaunch = () =>
  parseArgs({
    args: process.argv.slice(1),
    strict: false,
    options: { workspace: { type: 'string' }, workers: { type: 'string' } },
  });

export function launchOptions(): Pick<LabOptions, 'workspace' | 'workers'> {
  const { workspace, workers } = parseLaunch().values;
  return {
    workspace: typeof workspace === 'string' && workspace !== '' ? path.resolve(workspace) : undefined,
    workers: settingsShape.workers.safeParse(Number(workers)).data,
  };
}

/** Set by `--self-check`, or by `--self-check=FILE`, which also saves the report. */
export function selfCheckOptions(): { reportFile?: string } | undefined {
  const value = parseLaunch().values['self-check'];
  if (value === undefined) return undefined;
  return typeof value === 'string' && value !== '' ? { reportFile: path.resolve(value) } : {};
}

function launchPaths(): string[] {
  // A bare Electron gets the app's own folder first. Linux file managers hand over URLs.
  return parseLaunch()
    .positionals.slice(process.defaultApp ? 1 : 0)
    .map((name) => (name.startsWith('file:///') ? fileURLToPath(name) : path.resolve(name)));
}

/** False if another instance runs, which has then been handed this launch's files. Call it before `ready`. */
export function claimInstance(window: MainWindow): boolean {
  const paths = launchPaths();
  // The paths travel as data, because Chromium reorders the arguments of a second instance.
  if (!app.requestSingleInstanceLock({ paths })) return false;

  const open = (file: string) => window.ask({ type: 'open-path', path: file });
  paths.forEach(open);
  app.on('second-instance', (_event, _arguments, _folder, data) => {
    window.reveal();
    handOverSchema.safeParse(data).data?.paths.forEach(open);
  });
  app.on('open-file', (event, file) => {
    event.preventDefault();
    open(file);
  });
  return true;
}
