import { basename } from 'node:path';
import { CST, isAlias, isCollection, isMap, isNode, isScalar, isSeq, Lexer, LineCounter, Parser } from 'yaml';
import { Composer, type Document, type ParsedNode } from 'yaml';
import { fileError, lineError } from './file-bytes';
import { readText } from './file-text';
import { describeBytes, LIMITS } from './limits';

export interface ParsedDocument {
  value: unknown;
  /** The line of the key or item at this path, or else of the nearest one above it that exists. */
  lineOf(keyPath: readonly (string | number)[]): number | undefined;
}

const TOO_DEEP = `is nested deeper than the limit of ${LIMITS.nesting} levels.`;

export async function readDocument(path: string): Promise<ParsedDocument> {
  return parseDocument(await readText(path), basename(path));
}

/** Parses JSON or YAML. `name` is what errors call the text. */
export function parseDocument(source: string, name: string): ParsedDocument {
  const text = source.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
  if (text.length <= LIMITS.yamlBytes) return parseYaml(text, name);
  if (!/^\s*[[{]/.test(text)) {
    throw fileError(name, `is larger than the limit of ${describeBytes(LIMITS.yamlBytes)} for YAML.`);
  }
  return { value: parseJson(text, name), lineOf: () => undefined };
}

/** Strict JSON that starts on `firstLine` of its file. */
export function parseJson(text: string, name: string, firstLine = 1): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const position = Number(/at position (\d+)/.exec((error as Error).message)?.[1] ?? 0);
    throw lineError(
      name,
      firstLine + text.slice(0, position).split('\n').length - 1,
      'this is not valid JSON.',
    );
  }
  checkShape(value, name, Infinity);
  return value;
}

function parseYaml(text: string, name: string): ParsedDocument {
  const lines = new LineCounter();
  const lineAt = (offset: number) => lines.linePos(offset).line;
  const composer = new Composer({ merge: true, logLevel: 'error', resolveKnownTags: false });
  const [document, second] = composer.compose(tokenize(text, name, lines), true, text.length);
  const [error] = document.errors;
  if (error) throw lineError(name, lineAt(error.pos[0]), `${error.message.replace(/\.$/, '')}.`);
  if (second && !(isScalar(second.contents) && second.contents.value === null)) {
    throw lineError(name, lineAt(second.range[0]), 'a second document starts here. Keep one in each file.');
  }
  let value: unknown;
  try {
    // Aliases share their value, so this takes no memory; `checkShape` limits what they stand for.
    value = document.toJS({ maxAliasCount: -1 });
  } catch (error) {
    throw fileError(name, `is not valid YAML: ${(error as Error).message}.`);
  }
  checkShape(value, name, LIMITS.expandedValues);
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

function checkShape(root: unknown, name: string, mostValues: number): void {
  let values = 0;
  const visit = (value: unknown, depth: number): void => {
    if (++values > mostValues)
      throw fileError(name, `has aliases for more than the limit of ${mostValues} values.`);
    if (typeof value !== 'object' || value === null) return;
    if (depth > LIMITS.nesting) throw fileError(name, TOO_DEEP);
    for (const child of Object.values(value)) visit(child, depth + 1);
  };
  visit(root, 1);
}

function offsetOf(document: Document.Parsed, keyPath: readonly (string | number)[]): number | undefined {
  let node: ParsedNode | null | undefined = document.contents;
  let offset: number | undefined;
  for (const key of keyPath) {
    const parent: unknown = isAlias(node) ? node.resolve(document) : node;
    if (!isCollection(parent)) break;
    const { place, child } = childOf(parent, String(key));
    if (!isNode(place)) break;
    offset = place.range?.[0];
    node = child as ParsedNode;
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
