import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command, CommanderError } from 'commander';
import { z } from 'zod';
import { version } from '../../package.json';
import { describeFailure } from '../runner/failure';
import { Lab, type LabOptions } from '../lab/lab';
import { addExportCommand } from './commands/export';
import { addLabelCommand } from './commands/label';
import { addOpenCommand } from './commands/open';
import { addRunCommands } from './commands/run';
import { addServeCommand } from './commands/serve';
import { addWorkerCommand } from './commands/worker';
import { EXIT_CODES, printError, wholeNumber, type OpenLab } from './terminal';

// A command uses each schema a few times, which does not repay compiling it.
z.config({ jitless: true });

const program = new Command('htm-lab')
  .description('A lab for Hierarchical Temporal Memory. Without a command, it opens the app.')
  .version(version)
  .option('--workspace <dir>', 'where runs are kept (default: $HTM_LAB_WORKSPACE, or ~/htm-lab)')
  .option('--workers <n>', 'how many worker threads to use (default: one for each core)', wholeNumber(1, 256))
  .configureHelp({ showGlobalOptions: true })
  .exitOverride();

let lab: Lab | undefined;
const openLab: OpenLab = (options) => {
  const entryFolder = path.dirname(fileURLToPath(import.meta.url));
  return (lab = new Lab({
    entryFolder,
    ...program.opts<Pick<LabOptions, 'workspace' | 'workers'>>(),
    ...options,
  }));
};

for (const add of [
  addOpenCommand,
  addServeCommand,
  addRunCommands,
  addLabelCommand,
  addExportCommand,
  addWorkerCommand,
]) {
  add(program, openLab);
}

// A closed pipe, as after `| head`, is no reason to lose a run.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

// All is written by then, and taking the heap apart would only cost time.
process.once('beforeExit', () => process.exit());

program
  .parseAsync()
  .catch((error: unknown) => {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : EXIT_CODES.input;
    } else {
      const failure = describeFailure(error);
      printError(failure.stack ?? failure.message);
      process.exitCode = EXIT_CODES[failure.cause];
    }
  })
  .finally(() => lab?.close());
