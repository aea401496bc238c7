import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import '../../src-main/experiments';
import { parseCsvLine } from '../../src-main/data/text/csv-cell';
import { parseConfig } from '../../src-main/runner/config/parse-config';
import { createRun } from '../../src-main/runner/create-run';
import { executeRun } from '../../src-main/runner/execute-run';
import { errorOf } from '../../src-main/runner/failure';
import { singleThreadHost } from '../../src-main/runner/single-thread-host';
import { openRun } from '../../src-main/runner/saved-run';
import { newRunFolder } from '../../src-main/runs/new-folder';
import { scratchFolder } from './scratch';

export function writeScratchFile(name, content, folder = scratchFolder()) {
  const file = path.join(folder, name);
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, content);
  return file;
}

export function planConfig(raw) {
  const { kind, config } = parseConfig(raw);
  return kind.plan(config, { checkPath: () => undefined });
}

/** Takes a run folder to its end in this thread, or until `stopReason` gives one. Throws the run's failure. */
export async function executeInline(folder, start = {}, stopReason = () => undefined) {
  const { failure } = await executeRun(folder, start, singleThreadHost(folder.readRecord().kind, stopReason));
  if (failure) throw errorOf(failure);
  return openRun(folder);
}

/** Plans and runs a config from the source, without a build or a worker. Gives the saved run. */
export async function runInline(raw, stopReason) {
  const plan = await planConfig(raw);
  const folder = newRunFolder(scratchFolder(), raw.kind);
  createRun(folder, plan);
  return executeInline(folder, { planned: plan }, stopReason);
}

/** The lines of a run's CSV file, as objects of text. */
export function readResults(run, name = 'results.csv') {
  const [header, ...lines] = readFileSync(run.folder.file(name), 'utf8')
    .trimEnd()
    .split('\n')
    .map(parseCsvLine);
  return lines.map((cells) => Object.fromEntries(header.map((column, at) => [column, cells[at]])));
}
