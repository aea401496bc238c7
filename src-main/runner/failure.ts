import { InputError } from '../common/errors';
import { errorCode } from '../runs/atomic-write';

/** An error as plain data, which survives the way between threads and processes. */
export interface Failure {
  message: string;
  /** `input`: the user can mend it. `disk`: there is no room. `internal`: it is our fault. */
  cause: 'input' | 'disk' | 'internal';
  stack?: string;
}

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: 'There is no such file or folder',
  EACCES: 'Permission denied',
  EPERM: 'Permission denied',
  EBUSY: 'Another program, such as Excel, has this file open. Close it there, then try again',
  EROFS: 'The disk is read-only',
  EISDIR: 'A folder stands where a file should',
  ENOTDIR: 'A file is in the way',
  EEXIST: 'A file is in the way',
  ELOOP: 'Its links lead in a circle',
  ENAMETOOLONG: 'The name is too long',
};

function describeFileProblem(code: string, error: NodeJS.ErrnoException & { dest?: string }): string {
  // A file is written under another name and then renamed. Windows answers EPERM if the target is open elsewhere.
  const isRename = error.syscall === 'rename';
  const isHeld = isRename && code === 'EPERM' && process.platform === 'win32';
  const file = isRename ? error.dest : error.path;
  return FILE_PROBLEMS[isHeld ? 'EBUSY' : code] + (file === undefined ? '.' : `: ${file}`);
}

export function describeFailure(error: unknown): Failure {
  if (!(error instanceof Error)) return { message: String(error), cause: 'internal' };
  if (error instanceof InputError) return { message: error.message, cause: 'input' };
  const code = errorCode(error) ?? '';
  if (['ENOSPC', 'EDQUOT', 'EFBIG'].includes(code)) {
    return { message: 'The disk is full. Free some space, then try again.', cause: 'disk' };
  }
  if (code in FILE_PROBLEMS) return { message: describeFileProblem(code, error), cause: 'input' };
  return { message: error.message, cause: 'internal', stack: error.stack };
}

/** The inverse, as far as it matters: bad input stays bad input. */
export function errorOf({ message, cause, stack }: Failure): Error {
  if (cause === 'input') return new InputError(message);
  return Object.assign(new Error(message), cause === 'disk' ? { code: 'ENOSPC' } : { stack });
}
