import path from 'node:path';
import type { Command } from 'commander';
import { indexOfName } from '../../common/nearest-name';
import { InputError } from '../../common/errors';
import { hasDisplay, runDesktop } from '../desktop-runtime';
import { printError, printNote, type OpenLab } from '../terminal';
import { serve } from './serve';

/** Passed, failed, and passed without the sandbox. */
const SELF_CHECK_CODES = [0, 1, 3];

/** Only for a person at this machine: on a shared one, others could read the token in the browser's arguments. */
function showInBrowser(url: string): void {
  if (!hasDisplay() || !process.stdout.isTTY || process.env.SSH_CONNECTION) return;
  // If that fails, the address has been printed.
  import('open')
    .then(async ({ default: open }) => (await open(url)).on('error', () => undefined))
    .catch(() => undefined);
}

async function openApp(openLab: OpenLab, selfCheck = false): Promise<void> {
  const { entryFolder, workspace, workers } = openLab().options;
  const args = [
    ...(workspace ? [`--workspace=${path.resolve(workspace)}`] : []),
    ...(workers ? [`--workers=${workers}`] : []),
    ...(selfCheck ? ['--self-check'] : []),
  ];
  const appFolder = path.join(entryFolder, '..', '..');
  const obstacle = await runDesktop(appFolder, args, selfCheck ? SELF_CHECK_CODES : undefined);
  if (!obstacle) return;
  if (selfCheck) printError(`${obstacle.reason}, so the desktop app cannot be checked.`);
  else printNote(`${obstacle.reason}, so HTM Lab starts in browser mode.`);
  if (obstacle.advice) printNote(obstacle.advice);
  if (selfCheck) process.exitCode = 1;
  else await serve(openLab, undefined, showInBrowser);
}

export function addOpenCommand(program: Command, openLab: OpenLab): void {
  program
    .usage('[options] [command]')
    .helpCommand(true)
    .option('--self-check', 'without a command: try the desktop app on an example, print a report and exit')
    // A word that is no command arrives here, and gets the nearest one as a hint.
    .argument('[words...]')
    .action(([word]: string[], { selfCheck }: { selfCheck?: boolean }) => {
      if (word === undefined) return openApp(openLab, selfCheck);
      const commands = program.commands.map((command) => command.name());
      throw new InputError(`Write "${commands[indexOfName(word, commands, 'command')]}" in small letters.`);
    });
}
