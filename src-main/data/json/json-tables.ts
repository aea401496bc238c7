import { isRecord } from '../../common/key-paths';
import { isWrittenDate } from '../time/dates';
import { numericFormat } from '../time/stamp-format';
import { isTimeName } from '../time/time-column';

// Finds the tables in a JSON document, at any depth.

/** The lists and objects that a piece lies in, innermost first. Their plain values label its rows. */
export interface Owner {
  record: Record<string, unknown>;
  outer?: Owner;
}

/** Rows that stand together, such as the points of one series. */
interface Piece {
  length: number;
  record(at: number): unknown;
  owner?: Owner;
}

/** All the pieces at one path, such as `data.result[].values`. */
export interface JsonTable {
  path: string;
  pieces: Piece[];
  rows: number;
  hasTime: boolean;
}

type Rows = Omit<Piece, 'owner'>;

const MOST_TABLES = 1000;
/** A list with time that is longer than this holds rows, so nothing is sought inside them. */
const MOST_TIMED_OWNERS = 5000;
const FEWEST_ROWS = 3;
const SAMPLE = 5;
const NAME_KEYS = /^(?:columns|column_?names|fields|headers?|schema|cols)$/i;

const isPlain = (value: unknown) => typeof value !== 'object' || value === null;
const isPlainList = (value: unknown): value is unknown[] =>
  Array.isArray(value) && value.length > 0 && value.slice(0, SAMPLE).every(isPlain);
const isEpoch = (value: unknown) => /^epoch|^compact/.test(numericFormat([String(value)]) ?? '');
const isStamp = (value: unknown) => isPlain(value) && (isWrittenDate(String(value)) || isEpoch(value));
const holdsStamps = (list: unknown[]) => list.slice(0, SAMPLE).every(isStamp);
const named = (names: string[], cell: (at: number) => unknown) =>
  Object.fromEntries(names.map((name, at) => [name, cell(at)]));

function hasTime(record: unknown, name = ''): boolean {
  if (Array.isArray(record)) return name === '' && isStamp(record[0]);
  if (isRecord(record)) return Object.entries(record).some(([key, value]) => hasTime(value, key));
  return isWrittenDate(String(record)) || (isTimeName(name) && /^\d{4}(?:$|\d\d)/.test(String(record)));
}

/** The names that an object gives to the columns of the lists in it, as InfluxDB, Grafana and pandas do. */
function declaredNames(holder: unknown, width: number): string[] | undefined {
  if (!isRecord(holder)) return undefined;
  for (const [key, value] of Object.entries(holder)) {
    if (!NAME_KEYS.test(key)) continue;
    const list = isRecord(value) ? value.fields : value;
    if (!Array.isArray(list) || list.length !== width) continue;
    const names = list.map((item) => (isRecord(item) ? (item.name ?? item.text ?? item.label) : item));
    if (names.every(isPlain)) return names.map(String);
  }
  return undefined;
}

/** Lists in a list: rows, perhaps below a row of names, or else whole columns. */
function listRows(lists: unknown[][], holder: unknown, owner: Owner | undefined, isTop: boolean): Rows {
  const [first] = lists;
  const second = Array.isArray(lists[1]) ? lists[1] : [];
  const namesFor = (cells: unknown[]) => {
    const declared = declaredNames(holder, cells.length) ?? declaredNames(owner?.record, cells.length);
    const time = cells.findIndex(isStamp);
    if (declared || time < 0 || (isTop && time === 0)) return declared;
    return cells.map((_, at) => (at === time ? 'time' : cells.length === 2 ? 'value' : `column ${at + 1}`));
  };
  if (first.length >= FEWEST_ROWS && holdsStamps(first) && !second.slice(0, SAMPLE).some(isStamp)) {
    const names =
      namesFor(lists.map((list) => list?.[0])) ?? lists.map((_, at) => (at ? `column ${at + 1}` : 'time'));
    return { length: first.length, record: (row) => named(names, (at) => lists[at]?.[row]) };
  }
  const isWord = (cell: unknown) => typeof cell === 'string' && Number.isNaN(Number(cell)) && !isStamp(cell);
  const hasHeader = first.every(isWord) && second.some((cell) => cell !== null && !isWord(cell));
  const names = hasHeader ? first.map(String) : namesFor(first);
  const index = isRecord(holder) && isPlainList(holder.index) ? holder.index : undefined;
  const indexName = index && holdsStamps(index) ? 'time' : 'index';
  return {
    length: lists.length - Number(hasHeader),
    record(at) {
      const row = lists[at + Number(hasHeader)];
      if (!names) return row;
      return { ...(index && { [indexName]: index[at] }), ...named(names, (column) => row?.[column]) };
    },
  };
}

/** The plain lists in an object, and with `deep` also those in the objects inside it. */
function plainLists(node: unknown, deep: boolean): [string, unknown[]][] {
  const only = Array.isArray(node) && node.length === 1 ? node[0] : node;
  if (!isRecord(only)) return [];
  return Object.entries(only).flatMap(([key, value]): [string, unknown[]][] => {
    if (isPlainList(value)) return [[key, value]];
    return deep ? plainLists(value, true) : [];
  });
}

/** Lists of one length are columns. */
function parallelRows(node: Record<string, unknown>): Rows | undefined {
  const own = plainLists(node, false);
  const stamps = own.find(([, list]) => holdsStamps(list));
  const length = stamps?.[1].length ?? own.reduce((most, [, list]) => Math.max(most, list.length), 0);
  const columns = (stamps ? plainLists(node, true) : own).filter(([, list]) => list.length === length);
  if (columns.length < 2) return undefined;
  const names = columns.map(([name]) => name);
  const unique = names.map((name, at) => (names.indexOf(name) === at ? name : `${name} ${at + 1}`));
  return { length, record: (row) => named(unique, (at) => columns[at][1][row]) };
}

/** What an object's keys stand for, if they are stamps or row numbers. */
function keyName(node: unknown): string | undefined {
  const keys = isRecord(node) ? Object.keys(node) : [];
  if (keys.length < FEWEST_ROWS) return undefined;
  if (holdsStamps(keys) || keys.every((key) => /^(?:19|20)\d\d$/.test(key))) return 'time';
  return keys.every((key) => /^\d+$/.test(key)) ? 'index' : undefined;
}

/** An object with a row under each stamp, or an object of columns that each have a value under each stamp. */
function keyedRows(node: Record<string, unknown>): Rows | undefined {
  const name = keyName(node);
  if (name) {
    const entries = Object.entries(node);
    const cells = (value: unknown) => (isRecord(value) ? value : { value });
    return { length: entries.length, record: (at) => ({ [name]: entries[at][0], ...cells(entries[at][1]) }) };
  }
  const isColumn = (value: unknown) => keyName(value) && Object.values(value as object).every(isPlain);
  const columns = Object.values(node) as Record<string, unknown>[];
  if (columns.length === 0 || !columns.every(isColumn)) return undefined;
  const keys = [...new Set(columns.flatMap((column) => Object.keys(column)))];
  const names = [keyName(columns[0]) as string, ...Object.keys(node)];
  return {
    length: keys.length,
    record: (row) => named(names, (at) => (at === 0 ? keys[row] : columns[at - 1][keys[row]])),
  };
}

/** Every table in the document, outer ones first. The root's path is `.`. */
export function findJsonTables(root: unknown, rootOwner?: Owner): JsonTable[] {
  const tables = new Map<string, JsonTable>();
  const add = (path: string, rows: Rows, owner?: Owner) => {
    let table = tables.get(path);
    if (!table) {
      table = { path: path || '.', pieces: [], rows: 0, hasTime: hasTime(rows.record(0)) };
      if (tables.size < MOST_TABLES) tables.set(path, table);
    }
    table.pieces.push({ ...rows, owner });
    table.rows += rows.length;
    return table;
  };
  const search = (node: unknown, path: string, holder?: unknown, owner?: Owner): void => {
    if (isRecord(node)) {
      const keyed = keyedRows(node);
      const rows = keyed ?? parallelRows(node);
      if (rows) add(path, rows, owner);
      if (keyed && Object.values(node).every((value) => !Array.isArray(value))) return;
      for (const [key, value] of Object.entries(node)) {
        if (isPlain(value) || (rows && isPlainList(value))) continue;
        if (keyed) search(value, `${path}[]`, node, { record: { key }, outer: owner });
        else search(value, path ? `${path}.${key}` : key, node, owner);
      }
    } else if (Array.isArray(node) && node.length > 0) {
      if (isPlainList(node[0])) {
        add(path, listRows(node, holder, owner, holder === undefined || holder === root), owner);
        return;
      }
      const holdsLists = node.slice(0, SAMPLE).some(Array.isArray);
      const table = holdsLists
        ? undefined
        : add(path, { length: node.length, record: (at) => node[at] }, owner);
      if (table?.hasTime && node.length > MOST_TIMED_OWNERS) return;
      for (const item of node) {
        if (!isPlain(item))
          search(item, `${path}[]`, node, isRecord(item) ? { record: item, outer: owner } : owner);
      }
    }
  };
  search(root, '', undefined, rootOwner);
  return [...tables.values()];
}

/** The tables worth offering, the likeliest first: those with time if there are any, and not the short ones. */
export function likelyTables(tables: JsonTable[]): JsonTable[] {
  // A short list inside each record, such as its tags, is a detail of that record.
  const whole = tables.filter(
    ({ rows, pieces }) => pieces.length === 1 || rows >= FEWEST_ROWS * pieces.length,
  );
  const timed = whole.filter(({ hasTime, rows }) => hasTime && rows > 1);
  const single = whole.filter(({ pieces }) => pieces.length === 1);
  const short = single.some(({ path }) => path === '.') ? [] : tables.filter(({ hasTime }) => hasTime);
  const offered = [timed, short, single, tables].find((list) => list.length > 0) ?? [];
  const most = Math.max(...offered.map(({ rows }) => rows));
  const best = offered.find(({ rows }) => rows * 2 >= most);
  return best ? [best, ...offered.filter((table) => table !== best && table.rows >= FEWEST_ROWS)] : [];
}
