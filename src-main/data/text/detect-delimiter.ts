import { InputError } from '../../common/errors';
import { type CellBatch, HEAD_ROWS } from '../table/cell-batch';
import { SEPARATORS, splitBlock } from './delimited-cells';
import type { Findings } from '../findings';
import type { Delimiter } from '../table/read-options';
import { findTableStart, isComment, isValue } from '../table/table-start';
import type { TextBlock } from './text-lines';
import { quote } from '../../common/format';

/** A tie goes to the earlier: commas and blanks also occur inside cells. */
const CANDIDATES: Delimiter[] = ['tab', 'semicolon', 'pipe', 'comma', 'none', 'aligned', 'space'];
const QUOTED = /(?<![^\s,;|])"[^"\n]*(?:""[^"\n]*)*"/g;
/** A date and a number such as 12.50, which could also be a clock time. */
const DATE_AND_NUMBER = /^\d+[/.-]\d+[/.-]\d+ +[\d.]+$/;
const ROWS_TO_SCORE = 30;
const VALUE_WEIGHT = 0.2;
const UNSPLIT_HEADER_COST = 0.3;
const STRAY_LINE_COST = 0.075;
const CERTAIN = 1 + VALUE_WEIGHT;

/** The delimiter under which the first lines make the most regular table. */
export async function detectDelimiter(
  path: string,
  block: TextBlock,
  findings: Findings,
): Promise<Delimiter> {
  const lines = block.text.trimStart().split('\n', HEAD_ROWS);
  const pairs = lines.map((line) => line.trim()).filter(Boolean);
  if (pairs.every((line) => /^-?\d+,\d+$/.test(line))) return pairsOrDecimals(pairs, findings);
  // A delimiter between quotation marks says nothing about the file.
  const text = `${lines.join('\n')}\n`.replace(QUOTED, (cell) =>
    isValue(cell.slice(1, -1)) ? cell : cell.replace(/[\s,;|]/g, '_'),
  );
  let best: Delimiter = 'none';
  let bestScore = -Infinity;
  for (const delimiter of CANDIDATES) {
    const separator = SEPARATORS[delimiter];
    if (!text.includes(separator ?? (delimiter === 'none' ? '' : ' '))) continue;
    if (bestScore >= CERTAIN) break;
    try {
      const { batch, unfinished } = await splitBlock(path, { text, firstLine: 1 }, delimiter);
      if (unfinished && batch.rows.length === 0) continue;
      const longest = longestBlock(batch);
      const score = Math.max(regularity(batch, delimiter), longest ? regularity(longest, delimiter) : -1);
      if (score > bestScore) [best, bestScore] = [delimiter, score];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // Reading will report the fault, unless another delimiter makes a table of these lines.
      if (separator && bestScore < 0.5) [best, bestScore] = [delimiter, 0.5];
    }
  }
  return best;
}

/** Of tables with empty lines between them, the longest. Undefined if it is all the rows, or only a few. */
function longestBlock({ rows, lines }: CellBatch): CellBatch | undefined {
  let [start, best, length] = [0, 0, 0];
  lines.forEach((line, at) => {
    if (line > lines[at - 1] + 1) start = at;
    if (at + 1 - start > length) [best, length] = [start, at + 1 - start];
  });
  if (length === rows.length || length < ROWS_TO_SCORE || isComment(rows[best + length - 1]))
    return undefined;
  return { rows: rows.slice(best, best + length), lines: lines.slice(best, best + length) };
}

/** Lines such as 21,5 with no header are two columns of whole numbers, or one with decimal commas. */
function pairsOrDecimals(lines: string[], { reading, warnings }: Findings): Delimiter {
  if (reading.decimal) return reading.decimal === 'comma' ? 'none' : 'comma';
  const [left, right] = [0, 1].map((side) => lines.map((line) => line.split(',')[side]));
  if (right.some((digits) => /^0\d/.test(digits))) return 'none';
  const isIndex = left.every((cell, at) => at === 0 || Number(cell) > Number(left[at - 1]));
  const isFlag = right.every((digits) => Number(digits) <= 1);
  const isDecimal = !isIndex && !isFlag && right.every((digits) => digits.length === right[0].length);
  const [chosen, other] = isDecimal ? ['one number', 'comma'] : ['two columns', 'none'];
  warnings.push(
    `Lines such as ${quote(lines[0])} were read as ${chosen}. If that is wrong, set read.delimiter to ${other}.`,
  );
  return isDecimal ? 'none' : 'comma';
}

function isSeveralCells(cell: string): boolean {
  if (isValue(cell)) return DATE_AND_NUMBER.test(cell);
  return (
    /[,;\t|]/.test(cell) ||
    (cell.includes(' ') && cell.split(/ +/, ROWS_TO_SCORE).every((word) => isValue(word)))
  );
}

/** The share of rows that are equally wide, plus a little for a header and for cells that are values. */
function regularity({ rows, lines }: CellBatch, delimiter: Delimiter): number {
  const { top, header, width } = findTableStart(rows, lines);
  const body = rows.slice(top + Number(header)).filter((row) => !isComment(row));
  const sample = [...(header ? [rows[top]] : []), ...body.slice(0, ROWS_TO_SCORE)];
  if (sample.length === 0) return -1;
  if (width === 1 && delimiter !== 'none') return sample.some((row) => row.length > 1) ? 0 : -1;
  const isSpaced = delimiter === 'space' || delimiter === 'aligned';
  const hidesSeparator = (row: string[]) => !SEPARATORS[delimiter] && row.some(isSeveralCells);
  // Between blanks, a header may lack a name for row numbers or clock times, or start with a comment mark.
  const isRegular = (row: string[]) =>
    Math.abs(row.length - width) <= Number(isSpaced && header && row === rows[top]);
  const regular = sample.filter((row) => isRegular(row) && !hidesSeparator(row)).length;
  const cells = sample.slice(Number(header)).flatMap((row) => row.slice(0, ROWS_TO_SCORE));
  const valueShare =
    cells.filter((cell) => isValue(cell)).join('').length / Math.max(1, cells.join('').length);
  const hasStrayLineAbove = !header && top > 0 && !isComment(rows[top - 1]);
  const doubt =
    header && hidesSeparator(rows[top]) ? UNSPLIT_HEADER_COST : hasStrayLineAbove ? STRAY_LINE_COST : 0;
  return regular / sample.length + VALUE_WEIGHT * valueShare - doubt;
}
