import { randomUUID } from 'node:crypto';
import { type FileHandle, open, unlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { LIMITS } from '../limits';
import type { RowBatch } from '../table/typed-rows';
import { SeriesClock } from '../time/time-steps';

type Column = RowBatch['columns'][number];
/** Columns of one length. When they are sorted, the first is the key. */
type Chunk = Column[];
type Shelved = () => Promise<Chunk>;

const MOST_HELD_BYTES = 4 * 2 ** 20;
/** So many cells are sorted at once. Merging then holds one chunk of each such run. */
const RUN_CELLS = 1_000_000;
const CHUNKS_PER_RUN = 256;

/** Keeps chunks for later. Beyond a few megabytes they wait in a temporary file, so memory stays bounded. */
class Shelf {
  private heldBytes = 0;
  private spilledBytes = 0;
  private spill?: FileHandle;

  async put(chunk: Chunk): Promise<Shelved> {
    const bytes = serialize(chunk);
    this.heldBytes += bytes.length;
    return this.heldBytes < MOST_HELD_BYTES ? async () => deserialize(bytes) : this.write(bytes);
  }

  async close(): Promise<void> {
    await this.spill?.close();
  }

  private async write(bytes: Buffer): Promise<Shelved> {
    const spill = (this.spill ??= await openNamelessFile());
    const [start, size] = [this.spilledBytes, bytes.length];
    await spill.writeFile(bytes);
    this.spilledBytes += size;
    return async () => deserialize((await spill.read(Buffer.alloc(size), 0, size, start)).buffer);
  }
}

/** Unlinked at once, so that not even a killed process leaves it behind. */
async function openNamelessFile(): Promise<FileHandle> {
  const path = join(tmpdir(), `htm-lab-${randomUUID()}`);
  const file = await open(path, 'wx+', 0o600);
  await unlink(path);
  return file;
}

const batchOf = ([time, zoneMinutes, ...columns]: Chunk) =>
  ({ length: time.length, time, zoneMinutes, columns }) as RowBatch;

/** The rows from last to first. */
export async function* reverseBatches(batches: AsyncIterable<RowBatch>): AsyncGenerator<RowBatch> {
  const shelf = new Shelf();
  try {
    const shelved: Shelved[] = [];
    for await (const { time, zoneMinutes, columns } of batches)
      shelved.push(await shelf.put([time, zoneMinutes, ...columns]));
    for (const take of shelved.reverse()) yield batchOf((await take()).map((column) => column.reverse()));
  } finally {
    await shelf.close();
  }
}

function joinColumn(parts: Column[]): Column {
  if (Array.isArray(parts[0])) return (parts as (string | null)[][]).flat();
  const whole = new Float64Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((start, part) => (whole.set(part as Float64Array, start), start + part.length), 0);
  return whole;
}

/** The rows of all the chunks by their key. Equal keys keep their order. */
function sorted(chunks: Chunk[]): Chunk {
  const whole = chunks[0].map((_, at) => joinColumn(chunks.map((chunk) => chunk[at])));
  const keys = whole[0] as Float64Array;
  const order = Array.from(keys, (_, at) => at).sort((a, b) => keys[a] - keys[b] || a - b);
  return whole.map((column) =>
    Array.isArray(column) ? order.map((at) => column[at]) : column.map((_, at) => column[order[at]]),
  );
}

const slice = (chunk: Chunk, start: number, end?: number) => chunk.map((column) => column.slice(start, end));

async function* merge(runs: Shelved[][]): AsyncGenerator<Chunk> {
  let open: { chunk: Chunk; rest: Shelved[] }[] = [];
  for (const [take, ...rest] of runs) open.push({ chunk: await take(), rest });
  while (open.length > 0) {
    // No row that is still on the shelf comes before the end of the chunk that ends first.
    const ends = open.map(({ chunk: [keys] }) => keys[keys.length - 1] as number);
    const bound = Math.min(...ends);
    const bounding = ends.indexOf(bound);
    const due: Chunk[] = [];
    for (const [at, run] of open.entries()) {
      const keys = run.chunk[0] as Float64Array;
      const count = keys.findIndex((key) => key > bound || (key === bound && at > bounding));
      if (count === 0) continue;
      due.push(count < 0 ? run.chunk : slice(run.chunk, 0, count));
      run.chunk = count < 0 ? ((await run.rest.shift()?.()) ?? []) : slice(run.chunk, count);
    }
    open = open.filter(({ chunk }) => chunk.length > 0);
    yield sorted(due);
  }
}

/** Follows each series' own clock. Beyond the limit on categories, further ids share one. */
export function clocksById(): (id: unknown) => SeriesClock {
  const clocks = new Map<unknown, SeriesClock>();
  const shared = new SeriesClock();
  return (id) => {
    if (!clocks.has(id) && clocks.size <= LIMITS.categories) clocks.set(id, new SeriesClock());
    return clocks.get(id) ?? shared;
  };
}

/**
 * The rows by time, in bounded memory: a merge sort through a temporary file. Equal stamps keep their order, and so
 * does the hour that repeats when clocks go back. With `hasIds`, the last column tells series apart and is dropped.
 */
export async function* sortBatches(
  batches: AsyncIterable<RowBatch>,
  hasIds: boolean,
  runCells = RUN_CELLS,
): AsyncGenerator<RowBatch> {
  const shelf = new Shelf();
  const clockOf = clocksById();
  const runs: Shelved[][] = [];
  let held: Chunk[] = [];
  let heldCells = 0;
  const shelveRun = async () => {
    const run = sorted(held);
    [held, heldCells] = [[], 0];
    const rows = Math.ceil(runCells / run.length / CHUNKS_PER_RUN);
    const chunks: Shelved[] = [];
    for (let start = 0; start < run[0].length; start += rows)
      chunks.push(await shelf.put(slice(run, start, start + rows)));
    runs.push(chunks);
  };
  try {
    for await (const { time, zoneMinutes, columns } of batches) {
      const ids = hasIds ? columns.pop() : undefined;
      const keys = time.map((instant, at) => {
        const clock = clockOf(ids?.[at]);
        clock.advance(instant, zoneMinutes[at]);
        return Math.max(clock.place, -Number.MAX_VALUE);
      });
      // A copy of text, since a cell is a slice that would keep its whole chunk of the file alive.
      held.push([
        keys,
        time,
        zoneMinutes,
        ...columns.map((column) => (Array.isArray(column) ? structuredClone(column) : column)),
      ]);
      heldCells += time.length * (columns.length + 3);
      if (heldCells >= runCells) await shelveRun();
    }
    if (heldCells > 0) await shelveRun();
    for await (const chunk of merge(runs)) yield batchOf(chunk.slice(1));
  } finally {
    await shelf.close();
  }
}
