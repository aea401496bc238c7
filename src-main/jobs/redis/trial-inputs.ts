import { stat } from 'node:fs/promises';
import path from 'node:path';
import { hashFile } from '../../data/file-bytes';
import { mapPaths } from '../../runner/config/config-paths';
import type { ParsedConfig } from '../../runner/config/parse-config';
import { MAX_TRANSFER_BYTES, tooLarge } from './file-transfer';
import type { SentFile, TrialJob } from './protocol';

type LocalFile = SentFile & { path: string };

export interface PackedTrial {
  job: TrialJob;
  files: LocalFile[];
  /** The config's paths, by the names that stand for them in the job. */
  paths: Map<string, string>;
}

/** The folder's name goes too, since a labels file may find its data by it. */
function nameInJob(file: string, position: number): string {
  const parts = [path.basename(path.dirname(file)), path.basename(file)];
  return [position, ...parts.map((part) => part.replace(/[\\:\p{Cc}]|^[. ]*$/gu, '_'))].join('/');
}

/** Turns trials into jobs that name no path. Each input is hashed once. */
export class TrialInputs {
  private readonly known = new Map<string, Promise<LocalFile[]>>();

  async pack(trial: ParsedConfig): Promise<PackedTrial> {
    const paths = new Map<string, string>();
    const config = mapPaths({ ...trial.config }, (file) => {
      const name = nameInJob(file, paths.size);
      paths.set(name, file);
      return name;
    });
    const files: LocalFile[] = [];
    for (const [name, root] of paths) {
      const found = this.known.get(root) ?? filesAt(root, trial);
      this.known.set(root, found);
      found.catch(() => this.known.delete(root));
      for (const file of await found) files.push({ ...file, name: path.posix.join(name, file.name) });
    }
    return { job: { config, files: files.map(({ name, hash }) => ({ name, hash })) }, files, paths };
  }
}

/** Of a folder, only the files that the trial's plan asks for. Their names start at `root`. */
async function filesAt(root: string, { kind, config }: ParsedConfig): Promise<LocalFile[]> {
  const asked = new Set([root]);
  if ((await stat(root)).isDirectory())
    await kind.plan(config, { checkPath: (file) => void asked.add(file) });
  const files: LocalFile[] = [];
  for (const file of asked) {
    const stats = await stat(file).catch(() => undefined);
    if (!stats?.isFile()) continue;
    if (stats.size > MAX_TRANSFER_BYTES) throw tooLarge(path.basename(file));
    files.push({
      path: file,
      name: path.relative(root, file).split(path.sep).join('/'),
      hash: await hashFile(file),
    });
  }
  return files;
}
