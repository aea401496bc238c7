import { existsSync, lstatSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { InputError } from '../common/errors';

export function defaultWorkspace(): string {
  return process.env.HTM_LAB_WORKSPACE || path.join(homedir(), 'htm-lab');
}

/** The app's own files in a workspace. The window cannot name them. */
export const PRIVATE_FOLDER = '.htm-lab';

/** Where a path leads once links are followed, also when its last parts do not exist yet. */
function realPath(file: string): string {
  if (existsSync(file)) return realpathSync.native(file);
  const parent = path.dirname(file);
  if (parent === file) return file;
  const real = path.join(realPath(parent), path.basename(file));
  if (lstatSync(real, { throwIfNoEntry: false }))
    throw new InputError(`${file} is a link that leads nowhere.`);
  return real;
}

/** The folder that holds a user's runs, uploads and examples. */
export class Workspace {
  constructor(
    private readonly locate: () => string,
    /** Browser mode reads and writes nothing outside it. */
    readonly confined: boolean,
  ) {}

  get root(): string {
    return path.resolve(this.locate());
  }

  folder(name: 'runs' | 'data' | 'examples' | 'configs' | typeof PRIVATE_FOLDER): string {
    return path.join(this.root, name);
  }

  /** The absolute path, if it may be used. A relative one starts at the workspace. */
  readonly checkPath = (file: string): string => {
    if (file.includes('\0')) throw new InputError('A path cannot hold a NUL character.');
    const absolute = path.resolve(this.root, file);
    if (!this.confined) return absolute;
    const relative = path.relative(realPath(this.root), realPath(absolute));
    const [first] = relative.split(path.sep);
    if (first === '..' || first.toLowerCase() === PRIVATE_FOLDER || path.isAbsolute(relative)) {
      throw new InputError(
        `${file} is outside the workspace, ${this.root}. In browser mode, upload the file or copy it there.`,
      );
    }
    return absolute;
  };
}
