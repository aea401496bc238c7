import { basename } from 'node:path';
import { formatCount, formatNumber, quote } from '../../../common/format';
import { fileError, lineError, peek, readBytes } from '../../../data/file-bytes';
import { DecimalVotes, parseNumber } from '../../../data/table/numbers';
import type { DecimalMark } from '../../../data/table/read-options';
import { readText } from '../../../data/text/file-text';
import { type Sequence, countElements } from '../../../models/sequence-learner/contexts';
import type { Reading } from '../schema';
import { MAX_ELEMENTS } from '../sequence-sets';
import { Choices, type Draft, type DraftSequence, shareOf } from './draft';
import { fromJson } from './from-json';
import { fromLines } from './from-lines';

export interface SequenceFile {
  sequences: Sequence[];
  /** Whether the elements were taken as numbers, so that 1.0 and 1 are the same. */
  numeric: boolean;
  isPlain: boolean;
  choices: Choices;
}

interface Role {
  /** The config key of the file's options. */
  key: 'read' | 'readTest';
  /** Of the training file, which a test file follows. */
  numeric?: boolean;
}

/** Far more than the most elements need. */
export const MAX_FILE_CHARACTERS = 16 * 2 ** 20;
const LONGEST_TEXT = 200;
const WORKBOOK_MAGIC = '504b0304';
const JSON_START = /^(?:\{\s*["'}/]|\[\s*(?:[[\]{"'/]|[-\d][\d.e+-]*\s*(?:,|\]\s*(?:\[|$))))/;
/** Comments, and the fences of Markdown. */
const NOTE_LINES = /^[ \t]*(?:#|\/\/|```).*/gm;
/** Beyond 15 digits, different whole numbers would become one. */
const LONG_ID = /^\d{16,}$/;

/** The one spelling of a number. Anything else stays as it is. */
export function canonical(element: string, decimal?: DecimalMark): string {
  const value = LONG_ID.test(element) ? NaN : parseNumber(element, decimal);
  return Number.isNaN(value) ? element : String(value);
}

async function readDraft(path: string, choices: Choices): Promise<Draft> {
  const { first, all } = await peek(readBytes(path));
  await all.return(undefined);
  if (first?.toString('hex', 0, 4) === WORKBOOK_MAGIC) return fromLines(path, undefined, choices);
  const text = await readText(path, choices.reading);
  if (text.length > MAX_FILE_CHARACTERS) throw fileError(path, tooMany('far more'));
  const bare = text.replace(NOTE_LINES, '');
  const isJson = !choices.reading.delimiter && JSON_START.test(bare.trimStart());
  return isJson ? fromJson(path, bare, choices) : fromLines(path, text, choices);
}

const tooMany = (amount: string) => `has ${amount} elements than the limit of ${formatNumber(MAX_ELEMENTS)}.`;

/** The decimal mark, and whether every element is a number under it. */
function judgeNumbers(path: string, drafts: DraftSequence[], choices: Choices, role: Role) {
  const elements = drafts.flatMap(({ data }) => data);
  const votes = new DecimalVotes();
  for (const element of elements) votes.add(element, parseNumber(element), parseNumber(element, 'comma'));
  const doubts: string[] = [];
  const decimal = votes.choose(choices.reading, doubts);
  const isSymbol = (element: string) => Number.isNaN(parseNumber(element, decimal));
  const symbols = shareOf(elements, isSymbol);
  const numeric = role.numeric ?? symbols === 0;
  if (numeric) choices.warnings.push(...doubts.map((doubt) => doubt.replace('read.', `${role.key}.`)));
  const stray = symbols < 0.2 && role.numeric !== false && drafts.find(({ data }) => data.some(isSymbol));
  if (stray) {
    const where = `${basename(path)}, line ${stray.line() ?? 1}`;
    choices.warnings.push(`${where}: ${quote(stray.data.find(isSymbol) ?? '')} is a symbol among numbers.`);
  }
  return { decimal, numeric };
}

/** Reads sequences from JSON, a table or text. Whatever `given` leaves open is detected. */
export async function readSequences(path: string, given: Reading, role: Role): Promise<SequenceFile> {
  const choices = new Choices(given);
  const draft = await readDraft(path, choices);
  const drafts = draft.sequences.filter(({ data }) => data.length > 0);
  const empty = draft.sequences.length - drafts.length;
  if (empty > 0)
    choices.warnings.push(`${basename(path)} has ${formatCount(empty, 'empty sequence')}, left out.`);
  const total = countElements(drafts);
  if (total > MAX_ELEMENTS) throw fileError(path, tooMany(`${formatNumber(total - MAX_ELEMENTS)} more`));
  if (total === drafts.length) {
    throw fileError(
      path,
      `has no sequence of two or more elements. If it was misread, set ${role.key}.elements.`,
    );
  }
  const { decimal, numeric } = judgeNumbers(path, drafts, choices, role);
  const sequences = drafts.map(({ name, data, line }, at) => {
    const long = [name ?? '', ...data].find((text) => text.length > LONGEST_TEXT);
    if (long)
      throw lineError(
        path,
        line() ?? 1,
        `${quote(long)} is longer than the limit of ${LONGEST_TEXT} characters.`,
      );
    return {
      name: name || `${role.key === 'read' ? 'S' : 'T'}${at + 1}`,
      data: data.map((element) => (numeric ? canonical(element, decimal) : element.normalize())),
    };
  });
  return { sequences, numeric, isPlain: draft.isPlain, choices };
}
