import { HEAD_ROWS, tooLong } from '../table/cell-batch';
import { countLineEnds } from './file-text';
import { LIMITS } from '../limits';

/** Whole lines, each with its line end. */
export interface TextBlock {
  text: string;
  firstLine: number;
}

/** Regroups chunks of text into blocks of whole lines, the first of them long enough to detect a layout from. */
export async function* textBlocks(
  path: string,
  chunks: AsyncIterable<string> | string[],
  skipLines = 0,
): AsyncGenerator<TextBlock> {
  let firstLine = 1;
  let whole = '';
  let wholeLines = 0;
  let unfinished = '';
  let leastLines = HEAD_ROWS;
  for await (let chunk of chunks) {
    while (firstLine <= skipLines && chunk !== '') {
      const next = chunk.indexOf('\n') + 1;
      chunk = next > 0 ? chunk.slice(next) : '';
      if (next > 0) firstLine++;
    }
    const end = chunk.lastIndexOf('\n') + 1;
    if (unfinished.length + (end > 0 ? chunk.indexOf('\n') : chunk.length) > LIMITS.lineLength) {
      throw tooLong(path, firstLine + wholeLines);
    }
    if (end > 0) whole += unfinished + chunk.slice(0, end);
    unfinished = end > 0 ? chunk.slice(end) : unfinished + chunk;
    wholeLines += countLineEnds(chunk);
    if (wholeLines < leastLines && whole.length < LIMITS.lineLength) continue;
    if (leastLines === 1 || whole.trim() !== '') {
      yield { text: whole, firstLine };
      leastLines = 1;
    }
    firstLine += wholeLines;
    [whole, wholeLines] = ['', 0];
  }
  const text = unfinished === '' ? whole : `${whole}${unfinished}\n`;
  if (text.trim() !== '') yield { text, firstLine };
}
