import { appendFileSync, readFileSync, rmSync, truncateSync } from 'node:fs';
import { z } from 'zod';
import { InputError } from '../../common/errors';
import { tryJson } from '../../data/json/json-text';
import type { Delivery, Message } from '../../data/live/source';
import type { RunFolder } from '../../runs/run-folder';

const MESSAGES_FILE = 'head.jsonl';
const INDEX_FILE = 'head.state';
/** The head as a plain table, for the plan to read. */
export const TABLE_FILE = 'head.csv';

const indexSchema = z.object({ bytes: z.int().min(0), cursor: z.unknown() });
const messagesSchema = z.array(
  z.object({
    text: z.string(),
    line: z.number(),
    topic: z.string().optional(),
    received: z.string().optional(),
  }),
);

/** The first messages of a live run, which wait until they are enough to choose its settings from. */
export class Head {
  readonly messages: Message[] = [];
  readonly cursor: unknown;
  private bytes: number;
  /** How many of those a source that began again has repeated. */
  private repeated = Infinity;

  constructor(private readonly folder: RunFolder) {
    const { bytes = 0, cursor } = folder.readValidState(INDEX_FILE, indexSchema) ?? {};
    [this.bytes, this.cursor] = [bytes, cursor];
    const file = folder.file(MESSAGES_FILE);
    appendFileSync(file, '');
    truncateSync(file, Math.min(bytes, folder.bytesOf(MESSAGES_FILE)));
    const lines = readFileSync(file, 'utf8').split('\n').slice(0, -1);
    const messages = messagesSchema.safeParse(lines.map(tryJson)).data;
    if (!messages || folder.bytesOf(MESSAGES_FILE) < bytes)
      throw new InputError(`${MESSAGES_FILE} is damaged.`);
    this.messages = messages;
  }

  static remove(folder: RunFolder): void {
    for (const name of [INDEX_FILE, MESSAGES_FILE, TABLE_FILE]) rmSync(folder.file(name), { force: true });
  }

  startOver(): void {
    this.repeated = this.messages.length > 0 ? 0 : Infinity;
  }

  add({ messages, startsOver, acknowledge }: Delivery, cursor: unknown): void {
    if (startsOver) this.startOver();
    let text = '';
    for (const message of messages) {
      if (message.topic === undefined && message.text === this.messages[this.repeated++]?.text) continue;
      this.repeated = Infinity;
      this.messages.push(message);
      text += `${JSON.stringify(message)}\n`;
    }
    appendFileSync(this.folder.file(MESSAGES_FILE), text);
    this.bytes += Buffer.byteLength(text);
    this.folder.writeState(INDEX_FILE, { bytes: this.bytes, cursor });
    acknowledge?.();
  }
}
