import { fileError, lineError } from '../file-bytes';
import { countLineEnds } from '../text/file-text';
import { LIMITS } from '../limits';

export const TOO_DEEP = `is nested deeper than the limit of ${LIMITS.nesting} levels.`;

/** Strings come first, so that nothing inside them is taken for the others. */
const LIBERTIES = /("[^"\\\n]*(?:\\.[^"\\\n]*)*"?)|\/\/.*|\/\*[^]*?(?:\*\/|$)|-?Infinity|NaN/g;
const LAST_COMMA = /("[^"\\\n]*(?:\\.[^"\\\n]*)*"?)|,(?=\s*(?:[\]}]|$))/g;

/** Removes what people and Python add to JSON: comments, last commas, NaN and Infinity. Lines stay in place. */
export function toStrictJson(text: string): string {
  return text
    .replace(LIBERTIES, (found, string) => string ?? (found[0] === '/' ? found.replace(/.+/g, ' ') : 'null'))
    .replace(LAST_COMMA, (_, string) => string ?? '');
}

/** Undefined if the text is not JSON. */
export function tryJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** JSON that starts on `firstLine` of its file. */
export function parseJson(text: string, name: string, firstLine = 1): unknown {
  const value = tryJson(text) ?? parseLiberally(text, name, firstLine);
  const checkDepth = (node: unknown, depth: number): void => {
    if (typeof node !== 'object' || node === null) return;
    if (depth > LIMITS.nesting) throw fileError(name, TOO_DEEP);
    for (const child of Object.values(node)) checkDepth(child, depth + 1);
  };
  checkDepth(value, 1);
  return value;
}

function parseLiberally(text: string, name: string, firstLine: number): unknown {
  const strict = toStrictJson(text);
  try {
    return JSON.parse(strict);
  } catch (error) {
    // V8 gives a position, or the ten characters on each side of the fault, or says that the text ended.
    const { message } = error as Error;
    const position = /at position (\d+)/.exec(message)?.[1];
    const [, cut, excerpt] = /, (\.\.\.)?"([^]*)"(?:\.\.\.)? is not valid JSON$/.exec(message) ?? [];
    const near = excerpt === undefined ? strict.trimEnd().length : cut ? strict.indexOf(excerpt) + 10 : 0;
    throw lineError(
      name,
      firstLine + countLineEnds(strict, Number(position ?? near)),
      'this is not valid JSON.',
    );
  }
}
