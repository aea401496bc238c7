import { isUtf8 } from 'node:buffer';
import { type Delivery, MAX_MESSAGE_BYTES, TOO_LONG } from './source';

const LINE_FEED = 10;

export interface LineCount {
  /** How many lines have ended. */
  line: number;
  /** The present line is too long, and is passed over up to its end. */
  isSkipping: boolean;
}

/** A line that is not UTF-8 is read in `encoding`. */
function decodeLines(bytes: Buffer, encoding = 'utf-8'): string[] {
  if (isUtf8(bytes)) return bytes.toString().split('\n');
  const decoder = new TextDecoder(encoding === 'utf-8' ? 'windows-1252' : encoding);
  return bytes
    .toString('latin1')
    .split('\n')
    .map((text) => Buffer.from(text, 'latin1'))
    .map((line) => (isUtf8(line) ? line.toString() : decoder.decode(line)));
}

/** Takes the whole lines from the start of some bytes, and moves `count` on. The bytes from `used` on must wait. */
export function takeLines(bytes: Buffer, count: LineCount, encoding?: string): Delivery & { used: number } {
  const delivery: Delivery = { messages: [], faults: [] };
  let used = bytes.lastIndexOf(LINE_FEED) + 1;
  for (const whole of used > 0 ? decodeLines(bytes.subarray(0, used - 1), encoding) : []) {
    // A writer that keeps its place in a truncated file leaves zeros before its next line.
    const text = whole.startsWith('\0') ? whole.replace(/^\0+/, '') : whole;
    const line = ++count.line;
    if (count.isSkipping) count.isSkipping = false;
    else if (text.length > MAX_MESSAGE_BYTES) delivery.faults.push(`Line ${line}: ${TOO_LONG}`);
    else if (text.includes('\0'))
      delivery.faults.push(`Line ${line}: it has a zero byte, and so is no UTF-8 text.`);
    // Trimming would lose an empty first or last cell between tabs.
    else if (text.trim() !== '') delivery.messages.push({ text: text.replace(/^\uFEFF|\r$/g, ''), line });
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
