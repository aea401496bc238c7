import { appendFileSync, existsSync, lstatSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { z } from 'zod';
import { InputError } from '../common/errors';
import { writeAtomically } from './atomic-write';
import { makeFolder } from './make-folder';
import { isLocked } from './run-lock';
import { parseRunRecord, type RunRecord } from './run-record';
import { readStateFile, writeStateFile } from './state-file';

export const RECORD_FILE = 'run.json';
export const CONFIG_FILE = 'config.yaml';
/** The config as its author wrote it, without the automatic choices. Older runs and trials lack it. */
export const WRITTEN_FILE = 'written.yaml';
export const RESULTS_FILE = 'results.csv';
export const RESULTS_CHANGED = `${RESULTS_FILE} has changed since the run ended, and may not match its figures. Resuming the run writes it again.`;
export const REVIEW_FILE = 'review.json';
export const LOG_FILE = 'log.txt';

const MAX_TEXT_BYTES = 32 * 2 ** 20;

/** The files of one run. The folder may come from a stranger, so no access here leads out of it. */
export class RunFolder {
  readonly path: string;

  constructor(folder: string) {
    this.path = path.resolve(folder);
  }

  get name(): string {
    return path.basename(this.path);
  }

  /** The path of a file in the run, such as `checkpoints/100.state`. Refuses links, devices and `..`. */
  file(name: string): string {
    let file = this.path;
    for (const part of name.split('/')) {
      if (!/^\w[\w.-]*$/.test(part)) throw new InputError(`"${name}" is not a file of a run.`);
      file = path.join(file, part);
      const stats = lstatSync(file, { throwIfNoEntry: false });
      if (stats && !stats.isFile() && !stats.isDirectory()) {
        throw new InputError(`${file} is a link or a special file, which a run never holds.`);
      }
    }
    return file;
  }

  has(name: string): boolean {
    return existsSync(this.file(name));
  }

  /** The record, with its true status: a run that nobody is working on was interrupted. */
  readRecord(): RunRecord {
    const record = this.readStoredRecord();
    if (record.status === 'finished' && (record.resultBytes ?? this.resultBytes()) !== this.resultBytes()) {
      return { ...record, warnings: [RESULTS_CHANGED, ...record.warnings] };
    }
    if (record.status !== 'running' || isLocked(this.path)) return record;
    // It may have ended between the two looks.
    const latest = this.readStoredRecord();
    return latest.status === 'running' ? { ...latest, status: 'interrupted' } : latest;
  }

  resultBytes(): number {
    return this.bytesOf(RESULTS_FILE);
  }

  bytesOf(name: string): number {
    return lstatSync(path.join(this.path, name), { throwIfNoEntry: false })?.size ?? 0;
  }

  writeRecord(record: RunRecord): void {
    this.writeText(RECORD_FILE, `${JSON.stringify(record, null, 2)}\n`);
  }

  updateRecord(changes: Partial<RunRecord>): RunRecord {
    const record = { ...this.readStoredRecord(), ...changes };
    this.writeRecord(record);
    return record;
  }

  readText(name: string): string {
    const file = this.existing(name);
    if (lstatSync(file).size > MAX_TEXT_BYTES) throw new InputError(`${file} is too large to be genuine.`);
    return readFileSync(file, 'utf8');
  }

  writeText(name: string, text: string): void {
    writeAtomically(this.creatable(name), text);
  }

  /** Reads what `writeState` wrote. Validate it: the checksum only catches damage. */
  readState(name: string): unknown {
    return readStateFile(this.existing(name));
  }

  /** The same, validated. Nothing, while the run has yet to write the file. */
  readValidState<Value>(name: string, schema: z.ZodType<Value>): Value | undefined {
    if (!this.has(name)) return undefined;
    const parsed = schema.safeParse(this.readState(name));
    if (!parsed.success) throw new InputError(`${name} is damaged.`);
    return parsed.data;
  }

  /** Stores plain data, typed arrays included. By custom the name ends in `.state`. */
  writeState(name: string, state: unknown, shouldPack = false): void {
    writeStateFile(this.creatable(name), state, shouldPack);
  }

  log(text: string): void {
    appendFileSync(this.file(LOG_FILE), `${new Date().toISOString()}  ${text}\n`);
  }

  private readStoredRecord(): RunRecord {
    return parseRunRecord(this.readText(RECORD_FILE), path.join(this.path, RECORD_FILE));
  }

  private existing(name: string): string {
    const file = this.file(name);
    if (lstatSync(file, { throwIfNoEntry: false })?.isFile()) return file;
    throw new InputError(
      existsSync(this.path) ? `${this.path} has no ${name}.` : `There is no run at ${this.path}.`,
    );
  }

  private creatable(name: string): string {
    const file = this.file(name);
    if (name.includes('/')) makeFolder(path.dirname(file));
    return file;
  }
}
