import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import type { Command } from 'commander';
import { mapPaths } from '../../experiments/config/config-paths';
import { InputError } from '../../htm/errors';
import { exportRun, isFolder } from '../../reports/export-run';
import { writeAtomically } from '../../runs/atomic-write';
import { makeFolder } from '../../runs/make-folder';
import { RECORD_FILE } from '../../runs/run-folder';
import { findRun } from '../find-run';
import { print, type OpenLab } from '../terminal';

export function addExportCommand(program: Command, openLab: OpenLab): void {
  program
    .command('export <run>')
    .description('write a report of a run, or its results')
    .requiredOption('--format <name>', "html, pdf, csv or json; or one of the kind's own, such as gif or nab")
    .requiredOption('--to <path>', 'the file to write, or the folder to write into')
    .action(async (name: string, { format, to }: { format: string; to: string }) => {
      const lab = openLab();
      const run = lab.catalogue.open(findRun(lab, name));
      const files = await exportRun(run, format.toLowerCase(), {
        controls: {},
      });
      const intoFolder =
        isFolder(files) || /[\\/]$/.test(to) || statSync(to, { throwIfNoEntry: false })?.isDirectory();
      const targets = files.map((file) => (intoFolder ? path.resolve(to, file.name) : path.resolve(to)));
      const ofRun = targets.find(
        (file) => existsSync(file) && existsSync(path.join(file, '..', RECORD_FILE)),
      );
      if (ofRun) throw new InputError(`${ofRun} lies in a run, and is never overwritten. Name another path.`);
      mapPaths({ ...run.config }, (read) => {
        if (targets.includes(read)) throw new InputError(`${read} is the run's data. Name another path.`);
        return read;
      });
      targets.forEach((target, at) => {
        makeFolder(path.dirname(target));
        writeAtomically(target, files[at].content);
      });
      print(isFolder(files) ? path.resolve(to) : targets[0]);
    });
}
