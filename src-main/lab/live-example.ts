import { randomUUID } from 'node:crypto';
import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { assertInput } from '../common/errors';
import { allKinds } from '../runner/registry';
import { makeFolder } from '../runs/make-folder';
import type { Lab } from './lab';

const ROW_EVERY_MS = 100;

/** The start screen's live example. It writes made-up rows into a file, which an ordinary run follows. */
export class LiveExample {
  /** By the id of the run that follows them. */
  private readonly feeds = new Map<string, { sinceFault: number; faults: number }>();

  constructor(private readonly lab: Lab) {}

  private get folder(): string {
    return path.join(this.lab.workspace.folder('examples'), 'live');
  }

  private get source() {
    const kind = allKinds().find(({ liveExample }) => liveExample);
    assertInput(kind?.liveExample !== undefined, 'There is no live example.');
    return { kind: kind.name, example: kind.liveExample };
  }

  async start(): Promise<string> {
    const { kind, example } = this.source;
    const { starter, workspace } = this.lab;
    const data = workspace.checkPath(path.join(this.folder, `synthetic-${randomUUID().slice(0, 8)}.csv`));
    makeFolder(this.folder);
    const history = Array.from({ length: example.history }, (_, row) => example.line(row, Infinity, 0));
    writeFileSync(data, example.header + history.join(''));
    const raw = { kind, name: example.title, ...example.config, data, follow: true };
    const { id } = starter.start(await starter.plan({ raw, warnings: [] }));
    this.feedIfFollowed(id);
    return id;
  }

  /** Writes rows for as long as the run goes, if its source is an example's file. */
  feedIfFollowed(id: string): void {
    const folder = this.lab.catalogue.folder(id);
    const job = this.lab.jobs.find(folder);
    const file = folder.readRecord().live?.data ?? '';
    if (!job?.isLive || path.dirname(file) !== this.folder || !existsSync(file)) return;
    const { example } = this.source;
    const feed = { sinceFault: Infinity, faults: -1 };
    let row = readFileSync(file, 'utf8').split('\n').length - 2;
    const timer = setInterval(() => {
      try {
        appendFileSync(file, example.line(row++, feed.sinceFault++, feed.faults));
      } catch {
        // The run then shows its source as silent.
        clearInterval(timer);
      }
    }, ROW_EVERY_MS);
    this.feeds.set(id, feed);
    void job.ended.then(() => {
      clearInterval(timer);
      this.feeds.delete(id);
    });
  }

  isFeeding(id: string): boolean {
    return this.feeds.has(id);
  }

  injectFault(id: string): void {
    const feed = this.feeds.get(id);
    assertInput(feed !== undefined, 'Only the running live example takes a fault.');
    feed.sinceFault = 0;
    feed.faults++;
  }
}
