import { existsSync, lstatSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Command } from 'commander';
import { mapPaths } from '../../runner/config/config-paths';
import type { SavedRun } from '../../runner/kind';
import { assertInput, InputError } from '../../common/errors';
import { loadKinds } from '../../experiments/load';
import { type ExportedFile, exportRun, isFolder, isWhole } from '../../reports/export-run';
import { adjustmentOf } from '../../reports/report';
import { errorCode, writeChosenFile } from '../../runs/atomic-write';
import { makeFolder } from '../../runs/make-folder';
import { RECORD_FILE, RESULTS_CHANGED } from '../../runs/run-folder';
import { findRun } from '../find-run';
import { EXIT_CODES, print, printError, printNote, type OpenLab } from '../terminal';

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

export async function save(files: ExportedFile[], to: string, runs: SavedRun[]): Promise<void> {
  const intoFolder = isFolder(files) || /[\\/]$/.test(to) || statOf(to)?.isDirectory();
  const targets = files.map((file) => (intoFolder ? path.resolve(to, file.name) : path.resolve(to)));
  for (const run of runs) assertHarmless(targets, run);
  for (const [at, target] of targets.entries()) {
    makeFolder(path.dirname(target));
    await writeChosenFile(target, files[at].content);
  }
  if (isFolder(files)) print(path.resolve(to));
  // A link or a pipe may lead to standard output itself.
  else if (lstatSync(targets[0]).isFile()) print(targets[0]);
}

/** `name` is for the messages, where there are several runs. */
async function filesOf(run: SavedRun, format: string, name = ''): Promise<ExportedFile[]> {
  const { status, warnings } = run.record;
  const warn = (text: string) => printNote(`warning: ${name && `${name}: `}${text}`);
  if (status !== 'finished') warn('The run has not finished, so its results are partial.');
  if (warnings.includes(RESULTS_CHANGED)) warn(RESULTS_CHANGED);
  const adjustment = await adjustmentOf(run, { controls: {} });
  if (adjustment) warn(adjustment.note);
  return exportRun(run, format.toLowerCase(), { controls: {} });
}

async function exportOne(run: SavedRun, format: string, to: string): Promise<void> {
  const files = await filesOf(run, format);
  if (to !== STANDARD_OUTPUT) return save(files, to, [run]);
  assertInput(!isFolder(files), 'This export has several files. Name a folder for them.');
  const [{ content }] = files;
  await pipeline(isWhole(content) ? [content] : content, process.stdout, { end: false }).catch(
    (error: unknown) => {
      if (errorCode(error) !== 'EPIPE') throw error;
    },
  );
}

/** Each gets a file or a folder that is named after its own folder. One that fails keeps no other from being written. */
async function exportEach(runs: SavedRun[], format: string, to: string): Promise<void> {
  assertInput(to !== STANDARD_OUTPUT && !statOf(to)?.isFile(), 'For several runs, --to must name a folder.');
  const taken = new Set<string>();
  for (const run of runs) {
    let name = run.folder.name;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${run.folder.name}-${copy}`;
    taken.add(name.toLowerCase());
    try {
      const files = await filesOf(run, format, name);
      await save(files, path.join(to, name + (isFolder(files) ? '' : path.extname(files[0].name))), runs);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      printError(`${run.folder.path}: ${error.message}`);
      process.exitCode = EXIT_CODES.input;
    }
  }
}

export function addExportCommand(program: Command, openLab: OpenLab): void {
  program
    .command('export <runs...>')
    .description('write a report of each run, or its results')
    .requiredOption('--format <name>', "html, pdf, csv or json; or one of the kind's own, such as gif or nab")
    .requiredOption('--to <path>', 'the file to write, the folder to write into, or - for standard output')
    .action(async (names: string[], { format, to }: { format: string; to: string }) => {
      await loadKinds();
      const lab = openLab();
      const runs = [...new Set(names.map((name) => findRun(lab, name)))].map((id) => lab.catalogue.open(id));
      await (names.length > 1 ? exportEach(runs, format, to) : exportOne(runs[0], format, to));
    });
}
