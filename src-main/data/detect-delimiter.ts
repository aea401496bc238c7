import { InputError } from '../htm/errors';
import { type CellBatch, HEAD_ROWS } from './cell-batch';
import { SEPARATORS, splitBlock } from './delimited-cells';
import type { Delimiter } from './read-options';
import { findTableStart, isComment, isValue } from './table-start';
import type { TextBlock } from './text-lines';

/** A tie goes to the earlier: commas and blanks also occur inside cells. */
const CANDIDATES: Delimiter[] = ['tab', 'semicolon', 'pipe', 'comma', 'none', 'aligned', 'space'];
const ROWS_TO_SCORE = 40;
const VALUE_WEIGHT = 0.2;
const HEADER_WEIGHT = 0.15;

/** The delimiter under which the first lines make the most regular table. */
export async function detectDelimiter(path: string, block: TextBlock): Promise<Delimiter> {
  const text = `${block.text.trimStart().split('\n', HEAD_ROWS).join('\n')}\n`;
  let best: Delimiter = 'none';
  let bestScore = -Infinity;
  for (const delimiter of CANDIDATES) {
    const separator = SEPARATORS[delimiter];
    if (!text.includes(separator ?? (delimiter === 'none' ? '' : ' '))) continue;
    // Blanks are a last resort.
    if (!separator && delimiter !== 'none' && SEPARATORS[best] && bestScore >= 1) break;
    try {
      const { batch, unfinished } = await splitBlock(path, { text, firstLine: 1 }, delimiter);
      if (unfinished && batch.rows.length === 0) continue;
      const score = regularity(batch, delimiter);
      if (score > bestScore) [best, bestScore] = [delimiter, score];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // Reading will report the fault, unless another delimiter makes a table of these lines.
      if (separator && bestScore < 0.5) [best, bestScore] = [delimiter, 0.5];
    }
  }
  return best;
}

/** The share of rows that are equally wide, plus a little for a header and for cells that are values. */
function regularity({ rows, lines }: CellBatch, delimiter: Delimiter): number {
  const { top, header, width } = findTableStart(rows, lines);
  const body = rows.slice(top + Number(header)).filter((row) => !isComment(row));
  const sample = [...(header ? [rows[top]] : []), ...body.slice(0, ROWS_TO_SCORE)];
  if (sample.length === 0) return -1;
  if (width === 1 && delimiter !== 'none') return sample.some((row) => row.length > 1) ? 0 : -1;
  const hidesSeparator = (row: string[]) =>
    !SEPARATORS[delimiter] && row.some((cell) => /[,;\t|]/.test(cell) && !isValue(cell));
  const regular = sample.filter((row) => row.length === width && !hidesSeparator(row)).length;
  const cells = sample.slice(Number(header)).flatMap((row) => row.slice(0, ROWS_TO_SCORE));
  const valueShare = cells.filter(isValue).join('').length / Math.max(1, cells.join('').length);
  const headerFit = header
    ? hidesSeparator(rows[top])
      ? -1
      : 0
    : top > 0 && !isComment(rows[top - 1])
      ? -0.5
      : 0;
  return regular / sample.length + VALUE_WEIGHT * valueShare + HEADER_WEIGHT * headerFit;
}
