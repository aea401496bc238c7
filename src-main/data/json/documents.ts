import { basename } from 'node:path';
import { Composer, CST, type Document, Lexer, LineCounter, Parser } from 'yaml';
import { isAlias, isCollection, isMap, isNode, isPair, isScalar, isSeq } from 'yaml';
import { formatBytes, quote } from '../../common/format';
import { fileError, lineError } from '../file-bytes';
import { LIMITS } from '../limits';
import { readText } from '../text/file-text';
import { parseJson, TOO_DEEP, toStrictJson, tryJson } from './json-text';

export interface ParsedDocument {
  value: unknown;
  /** The line of the key or item at this path, or else of the nearest one above it that exists. */
  lineOf(keyPath: readonly (string | number)[]): number | undefined;
}

const JSON_START = /^\s*(?:[[{]|\/[/*])/;
/** Around a whole document that was copied from a page or a chat. Taking it away keeps the line numbers. */
const MARKDOWN_FENCE = /^(\n*)```\w*(\n[^]*\n)```\s*$/;
/** Larger JSON goes to the engine's parser, which is far quicker but knows no lines. */
const SMALL_JSON = 50_000;

export async function readDocument(path: string): Promise<ParsedDocument> {
  return parseDocument(await readText(path), basename(path));
}

/** Parses JSON or YAML. `name` is what errors call the text. */
export function parseDocument(source: string, name: string): ParsedDocument {
  const text = source
    .replace(/^\ufeff/, '')
    .replace(/\r\n?/g, '\n')
    .replace(MARKDOWN_FENCE, '$1$2');
  const fitsYaml = text.length <= LIMITS.yamlBytes;
  if (!JSON_START.test(text)) {
    if (!fitsYaml)
      throw fileError(name, `is larger than the limit of ${formatBytes(LIMITS.yamlBytes)} for YAML.`);
    // Text copied from a web page has no-break spaces where YAML needs spaces.
    return parseYaml(
      text.replace(/^[ \u00a0-]+|:\u00a0/gm, (found) => found.replaceAll('\u00a0', ' ')),
      name,
    );
  }
  const strict = fitsYaml ? toStrictJson(text) : text;
  if (fitsYaml && tryJson(strict) === undefined) return parseYaml(text, name);
  if (text.length <= SMALL_JSON) return parseYaml(strict, name);
  let lines: ParsedDocument | undefined;
  return {
    value: parseJson(text, name),
    lineOf: (keyPath) => (fitsYaml ? (lines ??= parseYaml(strict, name)).lineOf(keyPath) : undefined),
  };
}

function parseYaml(text: string, name: string): ParsedDocument {
  const lines = new LineCounter();
  const lineAt = (offset: number) => lines.linePos(offset).line;
  // The library's own check of keys takes quadratic time, and its limit on aliases refuses honest files.
  const composer = new Composer({
    merge: true,
    uniqueKeys: false,
    resolveKnownTags: false,
    logLevel: 'error',
  });
  const [document, second] = composer.compose(tokenize(text, name, lines), true, text.length);
  const [error] = document.errors;
  if (error) {
    throw lineError(
      name,
      lineAt(error.pos[0]),
      `${error.message.replace(/\.$/, '').replace(/\p{Cc}/gu, ' ')}.`,
    );
  }
  if (second && !(isScalar(second.contents) && second.contents.value === null)) {
    throw lineError(name, lineAt(second.range[0]), 'a second document starts here. Keep one in each file.');
  }
  checkTree(document, name, lineAt);
  let value: unknown;
  try {
    value = document.toJS({ maxAliasCount: -1 });
  } catch (error) {
    throw fileError(name, `is not valid YAML: ${(error as Error).message}.`);
  }
  return {
    value,
    lineOf(keyPath) {
      const offset = offsetOf(document, keyPath);
      return offset === undefined ? undefined : lineAt(offset);
    },
  };
}

/** The parser's tokens, with depth and aliases checked as it goes, before anything recurses over them. */
function* tokenize(text: string, name: string, lines: LineCounter): Generator<CST.Token> {
  const parser = new Parser(lines.addNewLine);
  let aliases = 0;
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    // The stack also holds the document and the scalar at hand.
    if (parser.stack.length > LIMITS.nesting + 2) throw fileError(name, TOO_DEEP);
    if (CST.tokenType(lexeme) === 'alias' && ++aliases > LIMITS.aliases) {
      throw fileError(name, `has more than the limit of ${LIMITS.aliases} aliases.`);
    }
  }
  yield* parser.end();
}

/** Refuses repeated keys, and aliases that would be too large or too deep, without writing them out. */
function checkTree(document: Document.Parsed, name: string, lineAt: (offset: number) => number): void {
  type Size = { values: number; depth: number };
  const anchors = new Map<string, Size>();
  const fault = (node: { range?: number[] | null }, what: string) =>
    lineError(name, lineAt(node.range?.[0] ?? 0), what);
  const measure = (node: unknown): Size => {
    if (isAlias(node)) {
      const size = anchors.get(node.source);
      if (!size) throw fault(node, `the alias ${quote(node.source)} has no complete anchor above it.`);
      return size;
    }
    const size = { values: 1, depth: 0 };
    const anchor = isNode(node) ? node.anchor : undefined;
    if (anchor) anchors.delete(anchor);
    const keys = new Set<string>();
    for (const item of isCollection(node) ? node.items : []) {
      if (isPair(item) && isScalar(item.key) && typeof item.key.value !== 'symbol') {
        const key = String(item.key.value);
        if (keys.has(key)) throw fault(item.key, `the key ${quote(key)} is given twice.`);
        keys.add(key);
      }
      for (const { values, depth } of (isPair(item) ? [item.key, item.value] : [item]).map(measure)) {
        size.values += values;
        size.depth = Math.max(size.depth, depth + 1);
      }
    }
    if (size.depth > LIMITS.nesting) throw fileError(name, TOO_DEEP);
    if (size.values > LIMITS.expandedValues) {
      throw fileError(name, `has aliases for more than the limit of ${LIMITS.expandedValues} values.`);
    }
    if (anchor) anchors.set(anchor, size);
    return size;
  };
  measure(document.contents);
}

function offsetOf(document: Document.Parsed, keyPath: readonly (string | number)[]): number | undefined {
  let node: unknown = document.contents;
  let offset: number | undefined;
  for (const key of keyPath) {
    const { place, child } = childOf(isAlias(node) ? node.resolve(document) : node, String(key));
    if (!isNode(place)) break;
    offset = place.range?.[0];
    node = child;
  }
  return offset;
}

function childOf(parent: unknown, key: string): { place?: unknown; child?: unknown } {
  if (isSeq(parent)) return { place: parent.items[Number(key)], child: parent.items[Number(key)] };
  if (!isMap(parent)) return {};
  const pair =
    parent.items.find((item) => String(item.key) === key) ??
    parent.items.find((item) => String(item.key).toLowerCase() === key.toLowerCase());
  return { place: pair?.key, child: pair?.value };
}
