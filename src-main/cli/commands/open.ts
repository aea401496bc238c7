import path from 'node:path';
import type { Command } from 'commander';
import { indexOfName } from '../../common/nearest-name';
import { InputError } from '../../common/errors';
import { hasDisplay, runDesktop } from '../desktop-runtime';
import { printNote, type OpenLab } from '../terminal';
import { serve } from './serve';

/** Only for a person at this machine: on a shared one, others could read the token in the browser's arguments. */
function showInBrowser(url: string): void {
  if (!hasDisplay() || !process.stdout.isTTY || process.env.SSH_CONNECTION) return;
  // If that fails, the address has been printed.
  import('open')
    .then(async ({ default: open }) => (await open(url)).on('error', () => undefined))
    .catch(() => undefined);
}

async function openApp(openLab: OpenLab): Promise<void> {
  const { entryFolder, workspace, workers } = openLab().options;
  const args = [
    ...(workspace ? [`--workspace=${path.resolve(workspace)}`] : []),
    ...(workers ? [`--workers=${workers}`] : []),
  ];
  const obstacle = await runDesktop(path.join(entryFolder, '..', '..'), args);
  if (!obstacle) return;
  printNote(`${obstacle}, so HTM Lab starts in browser mode.`);
  await serve(openLab, undefined, showInBrowser);
}

export function addOpenCommand(program: Command, openLab: OpenLab): void {
  program
    .usage('[options] [command]')
    .helpCommand(true)
    // A word that is no command arrives here, and gets the nearest one as a hint.
    .argument('[words...]')
    .action(([word]: string[]) => {
      if (word === undefined) return openApp(openLab);
      const commands = program.commands.map((command) => command.name());
      throw new InputError(`Write "${commands[indexOfName(word, commands, 'command')]}" in small letters.`);
    });
}
