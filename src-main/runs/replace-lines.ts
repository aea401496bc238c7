import { appendFileSync, closeSync, openSync, readSync, rmSync, truncateSync } from 'node:fs';
import { assertInput } from '../common/errors';

const BLOCK_BYTES = 1 << 20;

export function readBytes(file: string, from: number, to: number): Buffer {
  const bytes = Buffer.alloc(to - from);
  const handle = openSync(file, 'r');
  try {
    readSync(handle, bytes, 0, bytes.length, from);
  } finally {
    closeSync(handle);
  }
  return bytes;
}

/** Where a row's line begins. It is sought from the end. */
function offsetOf(file: string, length: number, row: number): number {
  const lead = `\n${row},`;
  for (let to = length; ; to -= BLOCK_BYTES) {
    assertInput(to > 0, `${file} has been changed: it lacks row ${row}.`);
    const from = Math.max(0, to - BLOCK_BYTES);
    const at = readBytes(file, from, to + lead.length).lastIndexOf(lead);
    if (at >= 0) return from + at + 1;
  }
}

/** Writes a table again from the first of these rows on, with their lines replaced. Returns its new length. */
export function replaceLines(file: string, length: number, lines: Map<number, string>): number {
  const first = [...lines.keys()].reduce((a, b) => Math.min(a, b));
  const start = offsetOf(file, length, first);
  const draft = `${file}.tmp`;
  rmSync(draft, { force: true });
  let [rest, added] = [Buffer.alloc(0), 0];
  for (let from = start; from < length; from += BLOCK_BYTES) {
    const block = Buffer.concat([rest, readBytes(file, from, Math.min(length, from + BLOCK_BYTES))]);
    const end = block.lastIndexOf('\n') + 1;
    rest = block.subarray(end);
    const replaced = block
      .toString('utf8', 0, end)
      .split('\n')
      .map((line) => lines.get(parseInt(line)) ?? line);
    const bytes = Buffer.from(replaced.join('\n'));
    appendFileSync(draft, bytes);
    added += bytes.length;
  }
  truncateSync(file, start);
  for (let from = 0; from < added; from += BLOCK_BYTES)
    appendFileSync(file, readBytes(draft, from, Math.min(added, from + BLOCK_BYTES)));
  rmSync(draft);
  return start + added;
}
