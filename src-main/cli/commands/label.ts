import { existsSync, realpathSync } from 'node:fs';
import path from 'node:path';
import type { Command } from 'commander';
import { assertInput } from '../../common/errors';
import { loadKinds } from '../../experiments/load';
import { labelNewData } from '../../lab/requests/runs';
import { findRun } from '../find-run';
import { printNote, type OpenLab } from '../terminal';
import { save } from './export';

export function addLabelCommand(program: Command, openLab: OpenLab): void {
  program
    .command('label <run> <data>')
    .description('label new records with a run of classify, as CSV')
    .option('--to <path>', 'the file to write (default: standard output)')
    .action(async (name: string, data: string, { to = '-' }: { to?: string }) => {
      const isData = existsSync(to) && existsSync(data) && realpathSync(to) === realpathSync(data);
      assertInput(!isData, `${to} is the data to label. Name another path.`);
      await loadKinds();
      const lab = openLab();
      const run = lab.catalogue.open(findRun(lab, name));
      const { summary, warnings, file } = await labelNewData(run, path.resolve(data), lab.workspace);
      for (const warning of warnings) printNote(`warning: ${warning}`);
      printNote(summary);
      if (to === '-') process.stdout.write(file.content);
      else await save([file], to, [run]);
    });
}
