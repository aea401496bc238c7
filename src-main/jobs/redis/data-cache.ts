import { constants } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import path from 'node:path';
import type { Redis } from 'ioredis';
import { hashOf } from '../../data/file-bytes';
import { makeFolder } from '../../runs/make-folder';
import { receiveFile } from './file-transfer';
import { dataKey, type SentFile } from './protocol';

/** A worker's copies of the data. Each file is fetched once, however many trials read it. */
export class DataCache {
  private readonly made = new Map<string, Promise<unknown>>();

  constructor(
    private readonly redis: Redis,
    private readonly root: string,
    private readonly onFetched: (name: string) => void,
  ) {}

  /** A folder that holds these files under their names. */
  folderOf(files: readonly SentFile[]): Promise<string> {
    return this.once(`set-${hashOf([JSON.stringify(files)]).slice(0, 32)}`, async (folder) => {
      for (const { name, hash } of files) {
        const content = await this.once(hash, async (file) => {
          await receiveFile(this.redis, dataKey(hash), hash, file);
          this.onFetched(path.posix.basename(name));
        });
        makeFolder(path.dirname(path.join(folder, name)));
        await copyFile(content, path.join(folder, name), constants.COPYFILE_FICLONE);
      }
    });
  }

  private async once(name: string, make: (place: string) => Promise<void>): Promise<string> {
    const place = path.join(this.root, name);
    const making = this.made.get(name) ?? make(place);
    this.made.set(name, making);
    making.catch(() => this.made.delete(name));
    await making;
    return place;
  }
}
