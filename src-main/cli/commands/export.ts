import { existsSync, lstatSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import type { Command } from 'commander';
import { mapPaths } from '../../runner/config/config-paths';
import type { NamedFile, SavedRun } from '../../runner/kind';
import { assertInput } from '../../common/errors';
import { loadKinds } from '../../experiments/load';
import { exportRun, isFolder } from '../../reports/export-run';
import { writeChosenFile } from '../../runs/atomic-write';
import { makeFolder } from '../../runs/make-folder';
import { RECORD_FILE, RESULTS_CHANGED } from '../../runs/run-folder';
import { findRun } from '../find-run';
import { print, printNote, type OpenLab } from '../terminal';

const STANDARD_OUTPUT = '-';

const statOf = (file: string) => statSync(file, { throwIfNoEntry: false });

/** Goes by where links lead. */
function assertHarmless(targets: string[], run: SavedRun): void {
  const replaced = targets.filter((file) => statOf(file)?.isFile()).map((file) => realpathSync(file));
  const ofRun = replaced.find((file) => existsSync(path.join(file, '..', RECORD_FILE)));
  assertInput(!ofRun, `${ofRun} lies in a run, and is never overwritten. Name another path.`);
  mapPaths({ ...run.config }, (read) => {
    const isTarget = targets.includes(read) || (existsSync(read) && replaced.includes(realpathSync(read)));
    assertInput(!isTarget, `${read} is the run's data. Name another path.`);
    return read;
  });
}

function save(files: NamedFile[], to: string, run: SavedRun): void {
  const intoFolder = isFolder(files) || /[\\/]$/.test(to) || statOf(to)?.isDirectory();
  const targets = files.map((file) => (intoFolder ? path.resolve(to, file.name) : path.resolve(to)));
  assertHarmless(targets, run);
  targets.forEach((target, at) => {
    makeFolder(path.dirname(target));
    writeChosenFile(target, files[at].content);
  });
  if (isFolder(files)) print(path.resolve(to));
  // A link or a pipe may lead to standard output itself.
  else if (lstatSync(targets[0]).isFile()) print(targets[0]);
}

export function addExportCommand(program: Command, openLab: OpenLab): void {
  program
    .command('export <run>')
    .description('write a report of a run, or its results')
    .requiredOption('--format <name>', "html, pdf, csv or json; or one of the kind's own, such as gif or nab")
    .requiredOption('--to <path>', 'the file to write, the folder to write into, or - for standard output')
    .action(async (name: string, { format, to }: { format: string; to: string }) => {
      await loadKinds();
      const lab = openLab();
      const run = lab.catalogue.open(findRun(lab, name));
      const files = await exportRun(run, format.toLowerCase(), { controls: {} });
      const { status, warnings } = run.record;
      if (status !== 'finished') printNote('warning: The run has not finished, so its results are partial.');
      if (warnings.includes(RESULTS_CHANGED)) printNote(`warning: ${RESULTS_CHANGED}`);
      if (to !== STANDARD_OUTPUT) return save(files, to, run);
      assertInput(!isFolder(files), 'This export has several files. Name a folder for them.');
      process.stdout.write(files[0].content);
    });
}
