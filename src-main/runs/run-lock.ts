import { linkSync, lstatSync, lutimesSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { hostname, uptime } from 'node:os';
import path from 'node:path';
import { InputError } from '../common/errors';
import { draftOf, errorCode } from './atomic-write';

const LOCK_FILE = 'run.lock';
const HEARTBEAT_MS = 5_000;
/** For an owner whose id proves nothing: one on another machine or on Windows, or an earlier process with our own id. */
const STALE_MS = 60_000;

/** A killed process keeps its id until its parent has noticed. Only Linux says so. */
function isZombie(pid: number): boolean {
  try {
    return /\) Z [^)]*$/.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0) && !isZombie(pid);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** Whether a living process is working on the run in this folder. */
export function isLocked(folder: string): boolean {
  const file = path.join(folder, LOCK_FILE);
  try {
    const stats = lstatSync(file);
    if (!stats.isFile() || stats.size > 1024) return false;
    const age = Math.abs(Date.now() - stats.mtimeMs);
    const [pid, host] = readFileSync(file, 'utf8').split('\n');
    // On a disk without hard links, a lock is empty while it is being made.
    if (host === undefined) return age < 1000;
    if (host !== hostname() || Number(pid) === process.pid) return age < STALE_MS;
    // A suspended process has no heartbeat, and still owns its run. But Windows soon gives a dead process's id to
    // another, and keeps counting its uptime over a shutdown with Fast Startup.
    const limit = process.platform === 'win32' ? STALE_MS : uptime() * 1000;
    return age < limit && Number(pid) > 0 && isAlive(Number(pid));
  } catch {
    return false;
  }
}

/** Fails if the file exists. A hard link appears with its content, so a kill leaves no lock without an owner. */
function createWhole(file: string, content: string): void {
  const draft = draftOf(file);
  try {
    writeFileSync(draft, content, { flag: 'wx' });
    linkSync(draft, file);
  } catch (error) {
    if (errorCode(error) === 'EEXIST') throw error;
    // Some disks have no hard links.
    writeFileSync(file, content, { flag: 'wx' });
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Makes this process the run's only writer. Returns the function that ends that. */
export function lockRun(folder: string): () => void {
  const file = path.join(folder, LOCK_FILE);
  const busy = new InputError(`The run ${path.basename(folder)} is still running.`);
  if (lstatSync(file, { throwIfNoEntry: false })) {
    if (isLocked(folder)) throw busy;
    rmSync(file, { force: true });
  }
  try {
    createWhole(file, `${process.pid}\n${hostname()}`);
  } catch (error) {
    if (errorCode(error) === 'EEXIST') throw busy;
    rmSync(file, { force: true });
    throw error;
  }
  const heartbeat = setInterval(() => {
    try {
      lutimesSync(file, new Date(), new Date());
    } catch {
      // The folder has gone, which the run reports at its next write.
    }
  }, HEARTBEAT_MS).unref();
  return () => {
    clearInterval(heartbeat);
    rmSync(file, { force: true });
  };
}
