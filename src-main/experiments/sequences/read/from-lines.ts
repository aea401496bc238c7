import { basename } from 'node:path';
import { readCells } from '../../../data/table/cells';
import { isWrittenDate } from '../../../data/time/dates';
import { fileError, lineError } from '../../../data/file-bytes';
import { missingTest } from '../../../data/table/numbers';
import { isValue } from '../../../data/table/table-start';
import { quote, quoteAll } from '../../../common/format';
import { type Choices, type Draft, type DraftSequence, isRagged, lettersOf, shareOf, wordsOf } from './draft';
import { countHeadings, guessDelimiter, guessElements, guessNames, isNumberRow } from './line-layout';

interface Row {
  cells: string[];
  line: number;
  isPadded: boolean;
}

const SAMPLE_ROWS = 200;
const NOTE = /^(?:(?:#|\/\/)\s|```)/;
const NAME_AND_COLON = /^([^:]{1,60}):\s+(\S.*)$/s;
const isMissing = missingTest('text');

const sampleOf = (rows: Row[]) => rows.slice(0, SAMPLE_ROWS).map(({ cells }) => cells);

/** Spreadsheets pad short rows with empty cells, and programs pad rows of numbers with NaN. */
function withoutPadding(cells: string[]): string[] {
  const filled = cells.slice(0, cells.findLastIndex((cell) => !isMissing(cell)) + 1);
  return isNumberRow(filled) ? filled : cells.slice(0, cells.findLastIndex(Boolean) + 1);
}

async function readRows(path: string, text: string | undefined, choices: Choices): Promise<Row[]> {
  const { reading } = choices;
  if (text !== undefined) choices.settle('delimiter', () => guessDelimiter(text, reading.skipLines));
  const { encoding, delimiter, sheet, skipLines } = reading;
  // The decimal mark is judged later, by the elements alone.
  const table = await readCells(path, { encoding, delimiter, sheet, skipLines, decimal: 'point' });
  choices.warnings.push(...table.warnings);
  const rows = table.rows
    .map((cells, at) => ({
      cells: withoutPadding(cells),
      line: table.lines[at],
      isPadded: isMissing(cells[cells.length - 1]),
    }))
    .filter(({ cells }) => cells.length > 0 && !NOTE.test(cells[0]));
  if (rows.length === 0) throw fileError(path, 'has no rows.');
  return rows;
}

/** Splits off the titles and the header. */
function dropHeadings(rows: Row[], choices: Choices): { header?: string[]; body: Row[] } {
  const { reading } = choices;
  const isSpaced = reading.elements === 'words';
  const sample = sampleOf(rows).map((cells) => (isSpaced ? cells.flatMap(wordsOf) : cells));
  const headings = reading.header === undefined ? countHeadings(sample, reading) : Number(reading.header);
  const header = headings > 0 ? sample[headings - 1] : undefined;
  choices.settle('header', () =>
    header
      ? [true, `${quote(header.join(' '))} is unlike the lines below it.`]
      : [false, 'The first line is data.'],
  );
  if (headings > 1) {
    reading.skipLines = rows[headings - 1].line - 1;
    choices.reasons.skipLines = 'The lines above the header are titles.';
  }
  return { header, body: rows.slice(headings) };
}

function oneSequence(
  path: string,
  body: Row[],
  header: string[] | undefined,
  choices: Choices,
): DraftSequence {
  const names = header ?? body[0].cells.map((_, at) => `column ${at + 1}`);
  const field = choices.settle('field', () => [names[names.length - 1], 'It is the last column.']);
  const column = names.findIndex((name) => name.toLowerCase() === field.trim().toLowerCase());
  if (column < 0) throw fileError(path, `has no column ${quote(field)}. Its columns are ${quoteAll(names)}.`);
  const data = body.map(({ cells, line }) => {
    if (!cells[column]) throw lineError(path, line, `${quote(field)} is empty.`);
    return cells[column];
  });
  return { data, line: () => body[0].line };
}

function sequencePerRow(
  path: string,
  body: Row[],
  header: string[] | undefined,
  choices: Choices,
): DraftSequence[] {
  const { reading } = choices;
  const hasColons = reading.names !== 'none' && body.every(({ cells }) => NAME_AND_COLON.test(cells[0]));
  const isOneColumn = reading.elements !== 'cells' && body.every(({ cells }) => cells.length === 1);
  const rows = body.map(({ cells: [first, ...others] }) => {
    const [, name, rest] = hasColons ? (NAME_AND_COLON.exec(first) ?? []) : [];
    const parts = isOneColumn ? wordsOf(rest ?? first) : [rest ?? first, ...others];
    return hasColons ? [name.trim(), ...parts] : parts;
  });
  const names = choices.settle('names', () =>
    hasColons ? ['first', 'Each line starts with a name and a colon.'] : guessNames(rows, reading, header),
  );
  return rows.map((cells, at) => {
    const gap = cells.indexOf('', Number(names === 'first'));
    if (gap >= 0)
      throw lineError(path, body[at].line, `cell ${gap + 1} is empty, but the sequence goes on after it.`);
    const name = names === 'none' ? undefined : cells.splice(names === 'first' ? 0 : -1, 1)[0];
    const split = reading.elements === 'letters' ? lettersOf : wordsOf;
    return {
      name,
      data: reading.elements === 'cells' ? cells : split(cells.join(' ')),
      line: () => body[at].line,
    };
  });
}

/** Lines that were probably not meant as sequences. */
function doubtsAbout(path: string, sequences: DraftSequence[]): string[] {
  const place = ({ line }: DraftSequence) => `${basename(path)}, line ${line()}`;
  const heading = sequences.find(({ name, data }) => (name ?? data[0])?.startsWith('>'));
  const total = sequences.slice(-1).find(({ name = '' }) => /^(?:grand )?totals?$|^sum$/i.test(name));
  return [
    heading &&
      `${place(heading)} starts with ">". FASTA is not read: put each sequence on one line, as "name: letters".`,
    total && `${place(total)} looks like a row of totals, and is learned as a sequence.`,
  ].filter((doubt) => doubt !== undefined);
}

/** Tables and plain text. A workbook has no `text`. */
export async function fromLines(path: string, text: string | undefined, choices: Choices): Promise<Draft> {
  const rows = await readRows(path, text, choices);
  const sample = sampleOf(rows);
  const isDated = (cells: string[]) =>
    [cells[0], wordsOf(cells[0])[0] ?? ''].some((cell) => isWrittenDate(cell));
  if (!choices.reading.elements && shareOf(sample, isDated) > 0.5) {
    throw fileError(
      path,
      'looks like a time series, which "forecast" is for. To learn a column as one sequence, set read.elements to rows.',
    );
  }
  const isChosen = choices.reading.elements !== undefined;
  const elements = choices.settle('elements', () => guessElements(sample));
  if (
    elements === 'cells' &&
    !isChosen &&
    choices.reading.delimiter === 'comma' &&
    shareOf(sample.flat(), (cell) => wordsOf(cell).length > 2) >= 0.5
  ) {
    choices.warnings.push(
      `${basename(path)} was divided at its commas. If its elements are words, set read.delimiter to none.`,
    );
  }
  const { header, body } = dropHeadings(rows, choices);
  if (body.length === 0) throw fileError(path, 'has nothing below its header.');
  if (elements === 'rows') return { sequences: [oneSequence(path, body, header, choices)], isPlain: false };

  const sequences = sequencePerRow(path, body, header, choices);
  choices.warnings.push(...doubtsAbout(path, sequences));
  const data = sequences.slice(0, SAMPLE_ROWS).map((sequence) => sequence.data);
  const isText = shareOf(data.flat(), (element) => isValue(element)) < 0.1;
  // An ordinary table may have gaps at the ends of its rows.
  const isTable = header !== undefined || body.some(({ isPadded }) => isPadded);
  return { sequences, isPlain: isTable ? isText && isRagged(data) : isText || isRagged(data) };
}
