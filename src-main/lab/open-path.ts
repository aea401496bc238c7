import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import { readText } from '../data/text/file-text';
import { configText, loadConfig } from '../runner/config/load-config';
import { allKinds, kindNamed } from '../runner/registry';
import { InputError } from '../common/errors';
import { RECORD_FILE, RunFolder } from '../runs/run-folder';
import type { RunCatalogue } from './run-catalogue';
import type { Draft } from './settings';

type Opened = { runId: string } | { draft: Omit<Draft, 'changedAt'>; dataFile?: string };

/** As the editor holds it. */
export const readConfigText = async (file: string) => (await readText(file)).replace(/\r\n?/g, '\n');

async function openConfig(file: string): Promise<Opened> {
  const text = await readConfigText(file);
  // A config with a fault opens too: the editor is where it gets mended.
  const loaded = await loadConfig(file).catch(() => undefined);
  if (loaded?.translated)
    return {
      draft: { text: configText(loaded.raw), importedFrom: path.basename(file), warnings: loaded.warnings },
    };
  // A run's own config is a record of that run, and so is not saved over.
  if (loaded && existsSync(path.join(path.dirname(file), RECORD_FILE))) return { draft: { text } };
  return { draft: { text, path: file, savedText: text } };
}

async function isConfig(file: string): Promise<boolean> {
  if (/\.ya?ml$/i.test(file)) return true;
  return /\.json$/i.test(file) && (await loadConfig(file).catch(() => undefined)) !== undefined;
}

export async function openPath(file: string, catalogue: RunCatalogue): Promise<Opened> {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats) throw new InputError(`There is no file at ${file}.`);
  const folder = new RunFolder(path.basename(file) === RECORD_FILE ? path.dirname(file) : file);
  if ((stats.isDirectory() || folder.path !== file) && folder.has(RECORD_FILE)) {
    folder.readRecord();
    return { runId: catalogue.idOf(folder) };
  }
  if (!stats.isDirectory() && (await isConfig(file))) return openConfig(file);
  const experiment = (kind: string) => ({
    draft: { text: configText({ kind, data: file, ...kindNamed(kind).draft }) },
    dataFile: file,
  });
  for (const kind of allKinds()) {
    if (await kind.claims?.(file).catch(() => false)) return experiment(kind.name);
  }
  if (stats.isDirectory()) throw new InputError(`${file} holds no run, no images and no labelled benchmark.`);
  return experiment(allKinds()[0].name);
}
