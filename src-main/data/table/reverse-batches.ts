import { randomUUID } from 'node:crypto';
import { type FileHandle, open, unlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';

const MOST_HELD_BYTES = 4 * 2 ** 20;

/** Batches from last to first. Beyond a few megabytes they wait in a temporary file, so memory stays bounded. */
export async function* reverseBatches<Batch>(batches: AsyncIterable<Batch>): AsyncGenerator<Batch> {
  const held: Buffer[] = [];
  const spilledSizes: number[] = [];
  let heldBytes = 0;
  let spilledBytes = 0;
  let spill: FileHandle | undefined;
  try {
    for await (const batch of batches) {
      const bytes = serialize(batch);
      if (heldBytes < MOST_HELD_BYTES) {
        held.push(bytes);
        heldBytes += bytes.length;
      } else {
        spill ??= await openNamelessFile();
        await spill.writeFile(bytes);
        spilledSizes.push(bytes.length);
        spilledBytes += bytes.length;
      }
    }
    for (const size of spilledSizes.reverse()) {
      const bytes = Buffer.alloc(size);
      spilledBytes -= size;
      await spill?.read(bytes, 0, size, spilledBytes);
      yield deserialize(bytes);
    }
    for (const bytes of held.reverse()) yield deserialize(bytes);
  } finally {
    await spill?.close();
  }
}

/** Unlinked at once, so that not even a killed process leaves it behind. */
async function openNamelessFile(): Promise<FileHandle> {
  const path = join(tmpdir(), `htm-lab-${randomUUID()}`);
  const file = await open(path, 'wx+', 0o600);
  await unlink(path);
  return file;
}
