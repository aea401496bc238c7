import { isUtf8 } from 'node:buffer';
import { assertInput } from '../../common/errors';
import { markedEncoding } from '../text/file-text';
import { type Delivery, MAX_MESSAGE_BYTES, TOO_LONG } from './source';

const LINE_FEED = 10;
const RETURN = 13;
/** Python on Windows writes \r\r\n, and some instruments a lone \r. */
const LINE_END = /\r{0,2}\n|\r/;

export interface LineCount {
  /** How many lines have ended. */
  line: number;
  /** The present line is too long, and is passed over up to its end. */
  isSkipping: boolean;
}

/** Of bytes that end with a line end. A line that is not UTF-8 is read in `encoding`. */
function decodeLines(bytes: Buffer, encoding: string): string[] {
  const linesOf = (text: string) => text.split(LINE_END).slice(0, -1);
  if (isUtf8(bytes)) return linesOf(bytes.toString());
  const decoder = new TextDecoder(encoding === 'utf-8' ? 'windows-1252' : encoding);
  return linesOf(bytes.toString('latin1'))
    .map((text) => Buffer.from(text, 'latin1'))
    .map((line) => (isUtf8(line) ? line.toString() : decoder.decode(line)));
}

/** Where the last whole line ends. Returns at the very end may yet be followed by their line feed. */
function wholeLength(bytes: Buffer): number {
  let end = bytes.length;
  while (bytes[end - 1] === RETURN) end--;
  const settled = bytes.subarray(0, end);
  return Math.max(settled.lastIndexOf(LINE_FEED), settled.lastIndexOf(RETURN)) + 1;
}

/** Takes the whole lines from the start of some bytes, and moves `count` on. The bytes from `used` on must wait. */
export function takeLines(bytes: Buffer, count: LineCount, encoding = 'utf-8'): Delivery & { used: number } {
  if (count.line === 0) {
    const marked = markedEncoding('The source', bytes) ?? 'utf-8';
    assertInput(
      marked === 'utf-8',
      `The source is in ${marked}, and a live source cannot be. Write it as UTF-8.`,
    );
  }
  let used = wholeLength(bytes);
  const lines = bytes.subarray(0, used);
  const delivery: Delivery = { messages: [], faults: [] };
  if (encoding === 'utf-8' && !isUtf8(lines)) delivery.guessedEncoding = true;
  for (const whole of decodeLines(lines, encoding)) {
    // A writer that keeps its place in a truncated file leaves zeros before its next line.
    const text = whole.startsWith('\0') ? whole.replace(/^\0+/, '') : whole;
    const line = ++count.line;
    if (count.isSkipping) count.isSkipping = false;
    else if (text.length > MAX_MESSAGE_BYTES) delivery.faults.push(`Line ${line}: ${TOO_LONG}`);
    else if (text.includes('\0'))
      delivery.faults.push(`Line ${line}: it has a zero byte, and so is no UTF-8 text.`);
    // Trimming would lose an empty first or last cell between tabs.
    else if (text.trim() !== '') delivery.messages.push({ text: text.replace(/^\uFEFF/, ''), line });
  }
  if (count.isSkipping || bytes.length - used > MAX_MESSAGE_BYTES) {
    if (!count.isSkipping) delivery.faults.push(`Line ${count.line + 1}: ${TOO_LONG}`);
    count.isSkipping = true;
    used = bytes.length;
  }
  return { ...delivery, used };
}

/** The same for bytes after which none will come, so that their last line needs no line end. */
export const takeLastLines = (bytes: Buffer, count: LineCount, encoding?: string) =>
  takeLines(Buffer.concat([bytes, Buffer.of(LINE_FEED)]), count, encoding);
