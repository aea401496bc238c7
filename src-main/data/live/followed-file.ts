import { closeSync, fstatSync, type FSWatcher, lstatSync, openSync, readdirSync, readSync } from 'node:fs';
import { type Stats, statSync, watch } from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { takeLastLines, takeLines } from './lines';
import { type Delivery, type LiveSource, MAX_MESSAGE_BYTES, type SourceEvents } from './source';

const CHUNK_BYTES = 1 << 16;
const MARK_BYTES = 512;
const PACKED = /\.(?:gz|bz2|xz|zst|zip)$/i;

/** A file is recognised by the last bytes read from it (`mark`), since another file may take over its name or inode. */
const positionSchema = z.object({
  offset: z.int().min(0),
  mark: z.instanceof(Uint8Array),
  inode: z.number(),
  line: z.int().min(0),
  isSkipping: z.boolean(),
});
type Position = z.infer<typeof positionSchema>;

const atStart = (): Position => ({ offset: 0, mark: new Uint8Array(), inode: 0, line: 0, isSkipping: false });

interface Candidate {
  file: string;
  stats: Stats;
}

/** The lines of a file as it grows, also when it is renamed, copied and truncated, or replaced. */
export class FollowedFile implements LiveSource {
  state: LiveSource['state'] = 'connected';
  readonly canWait = true;
  private position: Position;
  private handle?: number;
  private startsOver = false;
  private watcher?: FSWatcher;

  constructor(
    private readonly file: string,
    position: unknown,
    private readonly events: SourceEvents,
    private readonly encoding?: string,
  ) {
    this.position = positionSchema.safeParse(position).data ?? atStart();
    try {
      const isOwn = (name: string | null) => name === null || name === path.basename(file);
      this.watcher = watch(path.dirname(file), (_, name) => isOwn(name) && events.wake());
      this.watcher.on('error', () => undefined);
    } catch {
      // Some disks tell of no changes. The run also looks a few times a second.
    }
  }

  take(): Delivery | undefined {
    const handle = (this.handle ??= this.locate());
    this.state = handle === undefined ? 'lost' : 'connected';
    if (handle === undefined) return undefined;
    // Look for the next file before reading: once it has rows, this file is complete, so no last row is missed.
    const next = this.successor(fstatSync(handle));
    let bytes = this.read(handle, CHUNK_BYTES);
    if (bytes?.length === CHUNK_BYTES && !bytes.includes('\n'))
      bytes = this.read(handle, 2 * MAX_MESSAGE_BYTES);
    if (!bytes) {
      this.release();
      return this.take();
    }
    const { position } = this;
    const { used, ...delivery } = takeLines(bytes, position, this.encoding);
    if (used > 0) {
      const read = Buffer.concat([position.mark, bytes.subarray(Math.max(0, used - MARK_BYTES), used)]);
      position.mark = read.subarray(-MARK_BYTES);
      position.offset += used;
      return this.deliver(delivery);
    }
    if (!next) return undefined;
    this.release();
    // A program that saves the whole file anew has only added to it.
    if (next.file === this.file && this.holdsMark(next)) return this.take();
    const last = takeLastLines(bytes, position, this.encoding);
    this.events.note(`The file was rotated. Reading goes on at the start of ${path.basename(next.file)}.`);
    this.position = { ...atStart(), inode: next.stats.ino };
    // What is replaced rather than renamed may be an export of the latest rows, which overlaps the one before.
    const wasReplaced = !this.candidates().some(({ stats }) => stats.ino === position.inode);
    const delivered = this.deliver(last);
    this.startsOver = wasReplaced;
    return delivered;
  }

  close(): void {
    this.watcher?.close();
    this.release();
  }

  private deliver({ messages, faults, guessedEncoding }: Delivery): Delivery {
    const { startsOver } = this;
    this.startsOver = false;
    return { messages, faults, guessedEncoding, startsOver, position: { ...this.position } };
  }

  private release(): void {
    if (this.handle !== undefined) closeSync(this.handle);
    this.handle = undefined;
  }

  /** The bytes after the position. Nothing, if those before it are no longer the ones that were read. */
  private read(handle: number, length: number): Buffer | undefined {
    const { mark, offset } = this.position;
    const bytes = Buffer.allocUnsafe(mark.length + length);
    const end = readSync(handle, bytes, 0, bytes.length, Math.max(0, offset - mark.length));
    const isSame = end >= mark.length && bytes.subarray(0, mark.length).equals(mark);
    return isSame ? bytes.subarray(mark.length, end) : undefined;
  }

  private holdsMark({ file }: Candidate): boolean {
    const handle = tryOpen(file);
    if (handle === undefined) return false;
    try {
      return this.read(handle, 0) !== undefined;
    } finally {
      closeSync(handle);
    }
  }

  /** The file, and then those beside it that a rotation may have made of it. */
  private candidates(): Candidate[] {
    const { dir, name: stem, base } = path.parse(this.file);
    const names = statSync(dir, { throwIfNoEntry: false }) ? readdirSync(dir) : [];
    const others = names.filter((name) => name !== base && name.startsWith(stem) && !PACKED.test(name));
    return [this.file, ...others.map((name) => path.join(dir, name))].flatMap((file) => {
      const stats = (file === this.file ? statSync : lstatSync)(file, { throwIfNoEntry: false });
      return stats?.isFile() ? { file, stats } : [];
    });
  }

  /** Opens the file that holds the position, or else the followed one at its start. */
  private locate(): number | undefined {
    const { inode, offset } = this.position;
    const all = this.candidates();
    const own = all.find(({ file }) => file === this.file);
    const isRenamed = ({ stats }: Candidate) => stats.ino === inode;
    const inOrder = [...all.filter(isRenamed), ...(offset > 0 ? all : [])];
    const found = inOrder.find((candidate) => this.holdsMark(candidate));
    const chosen = found ?? own;
    const handle = chosen && tryOpen(chosen.file);
    if (handle === undefined) return undefined;
    if (!found && offset > 0) {
      this.events.note('The file was truncated or replaced. Reading goes on at its start.');
      [this.position, this.startsOver] = [atStart(), true];
    }
    this.position.inode = fstatSync(handle).ino;
    return handle;
  }

  /** If the open file has been rotated away: the next one, once that holds anything. */
  private successor(open: Stats): Candidate | undefined {
    const own = statSync(this.file, { throwIfNoEntry: false });
    if (own?.ino === open.ino) return undefined;
    const all = this.candidates().filter(({ stats }) => stats.size > 0);
    const pattern = (file = '') => path.basename(file).replace(/\d+/g, '0');
    const rotated = pattern(all.find(({ stats }) => stats.ino === open.ino)?.file);
    const later = all
      .filter(
        ({ file, stats }) => file !== this.file && pattern(file) === rotated && stats.mtimeMs > open.mtimeMs,
      )
      .sort((a, b) => a.stats.mtimeMs - b.stats.mtimeMs);
    return [...later, ...all.filter(({ file }) => file === this.file)].find(
      ({ stats }) => stats.ino !== open.ino,
    );
  }
}

/** Undefined if the file has just been moved. */
function tryOpen(file: string): number | undefined {
  try {
    return openSync(file, 'r');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}
