import { isAscii } from 'node:buffer';
import { StringDecoder } from 'node:string_decoder';
import { formatBytes } from '../../common/format';
import { fileError, lineError, readBytes } from '../file-bytes';
import { type Findings, newFindings } from '../findings';
import { LIMITS } from '../limits';
import type { Encoding, ReadOptions } from '../table/read-options';

interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

const DAMAGED = '\ufffd';
const BYTE_ORDER_MARKS: [string, Encoding][] = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];
const OTHER_FORMATS: [string, string][] = [
  ['d0cf11e0', 'an old or password-protected Excel file. Save it as .xlsx or CSV, without a password.'],
  ['504b0304', 'a zip archive, not text.'],
  ['255044462d', 'a PDF document, not a data file.'],
  ['5041523115', 'a Parquet file, not text.'],
  ['1f8b08', 'packed with gzip. Unpack it first.'],
];

/** The warning for text whose code page had to be guessed. */
export const guessedEncoding = (what: string) =>
  `${what} is not UTF-8 and was read as Windows-1252. If letters look wrong, set read.encoding, such as to ` +
  'windows-1251 (Cyrillic), gb18030 (Chinese), shift_jis (Japanese) or euc-kr (Korean).';

/** The encoding that the first bytes declare, if any. Throws if they are those of a format that is not text. */
export function markedEncoding(path: string, head: Buffer): Encoding | undefined {
  const start = head.toString('hex', 0, 5);
  const other = OTHER_FORMATS.find(([magic]) => start.startsWith(magic));
  if (other) throw fileError(path, `is ${other[1]}`);
  return BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
}

/** Digits and delimiters in UTF-16 have a zero in every other byte. */
function unmarkedUtf16(head: Buffer): Encoding | undefined {
  const sample = head.subarray(0, 1024);
  if (!sample.includes(0)) return undefined;
  const zeros = [0, 0];
  sample.forEach((byte, at) => (zeros[at % 2] += Number(byte === 0)));
  if (Math.max(...zeros) < sample.length / 8) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** Legacy text seldom forms UTF-8 by chance, so a stray byte or a letter cut short does not rule it out. */
function isMostlyUtf8(bytes: Buffer): boolean {
  const letters = new StringDecoder('utf8').write(bytes).match(/[\u0080-\uffff]/g) ?? [];
  return letters.filter((letter) => letter === DAMAGED).length * 2 < letters.length;
}

async function decoderFor(encoding: Encoding): Promise<Decoder> {
  if (encoding === 'utf-8') return new StringDecoder('utf8');
  const { default: iconv } = await import('iconv-lite');
  return iconv.getDecoder(encoding);
}

async function* decode(path: string, bytes: AsyncIterable<Buffer>, { reading, warnings }: Findings) {
  let decoder: Decoder | undefined;
  let isFirst = true;
  // Text without a mark stays undecided for as long as it is ASCII, which all the candidates read alike.
  let undecided: Buffer = Buffer.alloc(0);
  const decide = async () => {
    const isUnicode = isMostlyUtf8(undecided);
    reading.encoding = isUnicode ? 'utf-8' : 'windows-1252';
    if (!isUnicode) warnings.push(guessedEncoding('The file'));
    return decoderFor(reading.encoding);
  };
  for await (const chunk of bytes) {
    if (isFirst) {
      const known = markedEncoding(path, chunk) ?? reading.encoding ?? unmarkedUtf16(chunk);
      reading.encoding = known ?? 'utf-8';
      if (known) decoder = await decoderFor(known);
      isFirst = false;
    }
    if (decoder) {
      yield decoder.write(chunk);
    } else if (undecided.length === 0 && isAscii(chunk)) {
      yield chunk.toString('latin1');
    } else {
      undecided = Buffer.concat([undecided, chunk]);
      // A last letter alone cannot be judged: its remaining bytes may be in the next chunk.
      if (isAscii(undecided.subarray(0, -8))) continue;
      decoder = await decide();
      yield decoder.write(undecided);
    }
  }
  if (!decoder && undecided.length > 0) {
    decoder = await decide();
    yield decoder.write(undecided);
  }
  yield decoder?.end() ?? '';
}

export function countLineEnds(text: string, end = text.length): number {
  let lineEnds = 0;
  for (let at = text.indexOf('\n'); at >= 0 && at < end; at = text.indexOf('\n', at + 1)) lineEnds++;
  return lineEnds;
}

const damageIn = ({ reading }: Findings) =>
  `the text is damaged or is not ${reading.encoding}. Save the file as UTF-8.`;

/** Decoded text in chunks, with `\n` for every kind of line end and no byte-order marks. */
export async function* decodeText(
  path: string,
  bytes: AsyncIterable<Buffer>,
  findings: Findings,
): AsyncGenerator<string> {
  let line = 1;
  let heldReturns = '';
  let isDamaged = false;
  for await (const decoded of decode(path, bytes, findings)) {
    let text = heldReturns + decoded;
    heldReturns = /\r{0,2}$/.exec(text.slice(-2))?.[0] ?? '';
    // Python on Windows writes \r\r\n when a CSV file is opened as text.
    if (text.includes('\r'))
      text = text.slice(0, text.length - heldReturns.length).replace(/\r\r\n|\r\n?/g, '\n');
    const zero = text.indexOf('\0');
    if (zero >= 0) {
      throw lineError(
        path,
        line + countLineEnds(text, zero),
        'a zero byte shows that the file is damaged or is not text.',
      );
    }
    if (!isDamaged && text.includes(DAMAGED)) {
      isDamaged = true;
      findings.warnings.push(
        `On line ${line + countLineEnds(text, text.indexOf(DAMAGED))}, ${damageIn(findings)}`,
      );
    }
    line += countLineEnds(text);
    // Files that were joined have a mark at each seam, and DOS programs end a file with Ctrl-Z.
    yield text.replaceAll('\ufeff', '').replaceAll('\x1a', '');
  }
  if (heldReturns) yield '\n';
}

export const tooLargeToHold = (path: string) =>
  fileError(path, `is larger than the limit of ${formatBytes(LIMITS.wholeTextBytes)} for its kind.`);

export async function joinText(path: string, chunks: AsyncIterable<string>): Promise<string> {
  let text = '';
  for await (const chunk of chunks) {
    text += chunk;
    if (text.length > LIMITS.wholeTextBytes) {
      throw tooLargeToHold(path);
    }
  }
  if (text.trim() === '') throw fileError(path, 'is empty.');
  return text;
}

/** A small file as one string, unpacked and decoded as tables are, with `\n` for line ends. */
export async function readText(path: string, { encoding }: ReadOptions = {}): Promise<string> {
  const findings = newFindings({ encoding });
  const text = await joinText(path, decodeText(path, readBytes(path), findings));
  // There is nowhere to put a warning. Western words never have four accented letters in a row; other scripts do.
  const isGuess = !encoding && findings.reading.encoding === 'windows-1252';
  const fault = text.search(isGuess ? /\ufffd|[\u0080-\uffff]{4}(?<=[À-ÿ].{0,3})/ : /\ufffd/);
  if (fault >= 0) throw lineError(path, 1 + countLineEnds(text, fault), damageIn(findings));
  return text;
}
