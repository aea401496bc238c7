import { SEPARATORS } from '../../../data/text/delimited-cells';
import type { Delimiter } from '../../../data/table/read-options';
import { isComment, isValue } from '../../../data/table/table-start';
import { quote } from '../../../common/format';
import type { Reading } from '../schema';
import { shareOf, wordsOf } from './draft';

// Guesses at how the lines of a file hold sequences. The table reader cannot do this, since it looks for rows of equal
// length.

type Guess<Key extends keyof Reading> = [NonNullable<Reading[Key]>, string];

const SAMPLE_LINES = 200;
const SENTENCE_END = /\p{L}{2}[.?!:]$/u;
const PROSE_WORDS_PER_CELL = 3;
const RUN_OF_CAPITALS = /^\p{Lu}{4,}$/u;
const NAME_HEADING = /^(?:(?:seq(?:uence)?|test)[ _]?)?(?:name|id|label|class)$|^(?:seq|sequence|test)$/i;
/** A few stray cells do not stop a file from being one of numbers. */
const MOSTLY = 0.8;

export function guessDelimiter(text: string, skipLines = 0): [Delimiter, string] {
  const lines = text
    .split('\n', skipLines + SAMPLE_LINES)
    .slice(skipLines)
    .map((line) => line.replace(/"[^"]*"/g, '_').trim())
    .filter((line) => line !== '' && !isComment([line]));
  const isSpacedNumbers = (line: string) => {
    const [, ...rest] = wordsOf(line);
    return (
      rest.length > 0 && !/[,;|] |\t/.test(line) && rest.every((word) => isValue(word) && !word.endsWith(','))
    );
  };
  if (shareOf(lines, isSpacedNumbers) <= 0.5 && shareOf(lines, (line) => SENTENCE_END.test(line)) < 0.5) {
    for (const [delimiter, mark] of Object.entries(SEPARATORS) as [Delimiter, string][]) {
      const split = lines.filter((line) => line.includes(mark));
      // Titles above the first such line say nothing.
      const below = lines.length - Math.min(2, lines.indexOf(split[0]));
      const cells = split.flatMap((line) => line.split(mark));
      const isProse = mark !== '\t' && cells.flatMap(wordsOf).length >= PROSE_WORDS_PER_CELL * cells.length;
      if (split.length > 0.6 * below && !isProse) return [delimiter, 'Most lines are divided by it.'];
    }
  }
  return ['none', 'No delimiter divides most lines.'];
}

export function guessElements(rows: string[][]): Guess<'elements'> {
  if (shareOf(rows, (row) => row.length > 1) >= 0.5) {
    const isLabelledRun = (row: string[]) =>
      row.length === 2 && row.some((cell) => RUN_OF_CAPITALS.test(cell));
    return shareOf(rows, isLabelledRun) > 0.6
      ? ['letters', 'Each row has a run of capital letters and a label.']
      : ['cells', 'The rows have several cells.'];
  }
  const lines = rows.map(([line]) => line);
  if (shareOf(lines, (line) => /\s/.test(line)) >= 0.5) return ['words', 'The lines have several words.'];
  if (shareOf(lines, isValue) >= 0.5) return ['rows', 'The file is one column of numbers.'];
  return new Set(lines).size <= lines.length / 2
    ? ['rows', 'The file is one column of recurring words.']
    : ['letters', 'Each line is one word.'];
}

/** Numbers, but for a name at either end. */
export const isNumberRow = (row: string[]) =>
  row.filter((cell) => isValue(cell)).length >= Math.max(Math.min(2, row.length), MOSTLY * (row.length - 1));

/** Such as step1, step2, step3. */
function isNumbered(cells: string[]): boolean {
  const stems = new Set(cells.map((cell) => /^(\D+)\d+:?$/.exec(cell)?.[1].toLowerCase()));
  return (
    cells.length > 1 && stems.size === 1 && !stems.has(undefined) && new Set(cells).size === cells.length
  );
}

/** Lenient, since a row that is taken for a heading is lost. */
function holdsNumbers(row: string[]): boolean {
  const [first, ...rest] = row;
  const countsColumns = first === '' && rest.every((cell, at) => cell === String(at));
  const numbers = row.filter((cell) => isValue(cell)).length;
  return (
    !NAME_HEADING.test(first) &&
    !countsColumns &&
    numbers >= Math.max(Math.min(2, row.length), row.length / 2)
  );
}

/** How many rows at the top are titles or column names. */
export function countHeadings(rows: string[][], { elements }: Reading): number {
  const firstNumbers = rows.findIndex(holdsNumbers);
  const isMostlyNumbers = shareOf(rows.slice(firstNumbers), holdsNumbers) >= MOSTLY;
  if (firstNumbers >= 0 && firstNumbers <= Math.max(3, rows.length / 2) && isMostlyNumbers)
    return firstNumbers;
  if (elements === 'words') return 0;
  const top = Math.max(
    0,
    rows.slice(0, 4).findIndex((row) => row.length > 1),
  );
  const [first, ...body] = rows.slice(top);
  if (body.length === 0) return 0;
  const elsewhere = new Set(body.flat());
  const isHeader =
    NAME_HEADING.test(first[0]) ||
    (first.every((cell) => !elsewhere.has(cell)) &&
      (elements === 'rows' || first[0] === '' || isNumbered(first.slice(1))));
  return top + Number(isHeader);
}

export function guessNames(rows: string[][], { elements }: Reading, header: string[] = []): Guess<'names'> {
  const none: Guess<'names'> = ['none', 'No column looks like names, so the sequences are numbered.'];
  if (rows.some((row) => row.length < 2) && elements !== 'cells') return none;
  const ends = [
    { end: 'first', cells: rows.map((row) => row[0]), rest: rows.flatMap((row) => row.slice(1)) },
    {
      end: 'last',
      cells: rows.map((row) => row[row.length - 1]),
      rest: rows.flatMap((row) => row.slice(0, -1)),
    },
  ] as const;
  for (const { end, rest } of ends) {
    if (elements === 'letters' && shareOf(rest, (cell) => RUN_OF_CAPITALS.test(cell)) === 1)
      return [end, 'It stands beside the letters.'];
  }
  for (const { end, cells, rest } of ends) {
    const heading = header.at(end === 'first' ? 0 : -1);
    if (heading !== undefined && (heading === '' || NAME_HEADING.test(heading)))
      return [end, `The column is headed ${quote(heading)}.`];
    if (shareOf(cells, isValue) < 0.5 && shareOf(rest, isValue) >= MOSTLY)
      return [end, 'It is text beside numbers.'];
  }
  const [{ cells, rest }] = ends;
  const others = new Set(rest);
  if (rows.length < 2 || new Set(cells).size < cells.length || cells.some((cell) => others.has(cell)))
    return none;
  if (isNumbered(cells) && !isNumbered([cells[0], rest[0]]))
    return ['first', 'The first cells are numbered names.'];
  const shortest = cells.reduce((least, cell) => Math.min(least, cell.length), Infinity);
  return elements === 'cells' &&
    !cells.some((cell) => isValue(cell)) &&
    rest.every((cell) => cell.length < shortest)
    ? ['first', 'The first cells are all different, and longer than any element.']
    : none;
}
