import { assertInput } from '../../common/errors';
import { formatNumber, quote, quoteAll } from '../../common/format';
import { meanOf, quantile, toDigits } from '../../common/statistics';
import { wordsOf } from '../../htm/encoders/text-encoders';
import { type EncoderConfig, type PartialEncoder, completeEncoder } from '../../models/region/encoders';
import { type TextColumn, type TextTable, labelsOf, numberReader } from './read/table';
import { MAX_INPUT_COLUMNS } from './schema';

// The patterns see a name in lower case, in words.
const LABEL_NAMES = [
  /^(?:label|target)$/,
  /^(?:outcome|diagnosis|survived)$/,
  /^(?:class|species|y)$/,
  /(?:^| )(?:label|target)(?: name)?$/,
];
const WEAK_LABEL_NAME = /^(?:category|type|kind|variety|sentiment|result|spam|churn)$/;
const ID_NAME =
  /(?:^| )(?:id|uuid|guid)$|^id |^(?:#|idx|index|nr|row|row ?(?:no|num|number|names?)|serial(?: no| number)?|unnamed: 0)$/;
const MOST_GUESSED_CLASSES = 100;
const MOST_LISTED_CATEGORIES = 30;
/** In fewer records, a column may hold no value twice by chance. */
const FEWEST_FOR_ID = 10;
/** The share of a column's cells that must be numbers. */
const NUMERIC_SHARE = 0.9;
const TAIL = 0.01;
const SAMPLE = 20_000;

const nameOf = ({ name }: TextColumn) =>
  name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[\s_.-]+/g, ' ')
    .trim()
    .toLowerCase();

/** By its name, or else the last or the first column if that holds few values. */
export function chooseLabel({ columns, source }: TextTable): { label: string; reason: string } {
  const mayBeLabel = (column: TextColumn) =>
    column.type !== 'time' &&
    column.distinct > 1 &&
    column.distinct <= Math.min(MOST_GUESSED_CLASSES, Math.max(2, column.cells.length / 2)) &&
    !ID_NAME.test(nameOf(column)) &&
    (column.type === 'text' || !column.cells.some((cell) => /[.,]\d*[1-9]/.test(cell ?? '')));
  const fitting = columns.filter(mayBeLabel);
  const [plain, ...others] = LABEL_NAMES;
  const named = [
    columns.find((column) => plain.test(nameOf(column))),
    ...others.map((pattern) => fitting.find((column) => pattern.test(nameOf(column)))),
  ];
  const ends = [columns[columns.length - 1], columns[0]].filter(mayBeLabel);
  const byName =
    named.find(Boolean) ??
    (ends.length > 0 ? undefined : fitting.find((column) => WEAK_LABEL_NAME.test(nameOf(column))));
  const column =
    byName ??
    ends.find(({ type }) => type === 'text') ??
    ends.at(0) ??
    (fitting.length === 1 ? fitting[0] : undefined);
  assertInput(
    column !== undefined,
    `No column of ${source.name} is plainly the label. Name it with --label, or the key "label". The columns are ` +
      `${quoteAll(columns.map(({ name }) => name))}.`,
  );
  const cause = byName
    ? 'by its name'
    : `since it holds only ${formatNumber(column.distinct)} different values`;
  return { label: column.name, reason: `${quote(column.name)} is taken as the label, ${cause}.` };
}

function numberEncoder(field: string, numbers: number[], w: number): PartialEncoder {
  const [least, low, median, high, most] = [0, TAIL, 0.5, 1 - TAIL, 1].map((share) =>
    quantile(numbers, share),
  );
  const ends = high > low ? [low, high] : [least, most];
  const rounded = ends.map((end) => toDigits(end, 4));
  const [minval, maxval] = (rounded[1] - rounded[0]) * 1.1 > ends[1] - ends[0] ? rounded : ends;
  const isSkewed = minval > 0 && maxval > 10 * median && median < (minval + maxval) / 10;
  return { type: isSkewed ? 'log' : 'scalar', field, minval, maxval, w, n: 4 * w };
}

/** `rows` are the training records, shuffled. Gives an encoder, or why the column gets none. */
function encoderFor(
  column: TextColumn,
  table: TextTable,
  rows: number[],
  w: number,
): PartialEncoder | string {
  const field = column.name;
  if (ID_NAME.test(nameOf(column))) return 'an id';
  if (column.type === 'time') return 'a time';
  const cells = rows.flatMap((row) => column.cells[row] ?? []);
  const readNumber = numberReader(table, field);
  const values = rows.map((row) => readNumber(column.cells[row]));
  const numbers = values.filter((value): value is number => Number.isFinite(value));
  const texts = values.filter((value) => value === undefined).length;
  const isNumeric = numbers.length > 0 && numbers.length >= NUMERIC_SHARE * (numbers.length + texts);
  const distinct = new Set<string | number>(isNumeric ? numbers : cells);
  if (distinct.size === 0) return 'empty';
  // A column that is either "x" or empty is a flag, not a constant.
  if (distinct.size === 1)
    return cells.length < rows.length && !isNumeric
      ? { type: 'hashedCategory', field, w, n: 2 * w }
      : 'constant';

  if (isNumeric) {
    const isSerial =
      distinct.size === numbers.length && numbers.length >= FEWEST_FOR_ID && numbers.every(Number.isInteger);
    const span = quantile(numbers, 1) - quantile(numbers, 0) + 1;
    const inOrder = isSerial
      ? rows.toSorted((a, b) => a - b).map((row) => Number(readNumber(column.cells[row])))
      : [];
    const counts =
      isSerial &&
      (span <= 1.1 * column.cells.length || inOrder.every((value, at) => !(value < inOrder[at - 1])));
    return counts ? 'an id' : numberEncoder(field, numbers, w);
  }
  const repeats = distinct.size <= cells.length / 2;
  const length = meanOf(
    cells.map((cell) => cell.match(/[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}]|[^\s\p{sc=Han}]+/gu)?.length ?? 0),
  );
  if (repeats ? length >= 4 && distinct.size > MOST_LISTED_CATEGORIES : length >= 1.5) {
    const vocabulary = new Set(cells.flatMap(wordsOf)).size;
    return { type: 'words', field, w: 1, n: [512, 2048].find((bits) => bits >= 4 * vocabulary) ?? 8192 };
  }
  if (distinct.size > 0.9 * cells.length && cells.length >= FEWEST_FOR_ID) return 'an id';
  if (distinct.size > MOST_LISTED_CATEGORIES) return { type: 'hashedCategory', field, w, n: 40 * w };
  const listed = labelsOf({ ...column, cells: [...distinct].map(String) }, table).flatMap(
    (name) => name ?? [],
  );
  return { type: 'category', field, w, categoryList: [...new Set(listed)].sort() };
}

/** From the training rows alone, which come shuffled. */
export function chooseEncoders(table: TextTable, training: number[], leftOut: string[]) {
  const columns = table.columns.filter(({ name }) => !leftOut.includes(name));
  assertInput(
    columns.length <= MAX_INPUT_COLUMNS,
    `${table.source.name} has ${formatNumber(columns.length)} columns to encode, and the most is ${formatNumber(MAX_INPUT_COLUMNS)}.`,
  );
  // Many columns get fewer bits each, so that a record stays quick to learn.
  const w = columns.length <= 20 ? 21 : columns.length <= 100 ? 9 : 3;
  const rows = training.slice(0, Math.min(SAMPLE, Math.ceil((50 * SAMPLE) / columns.length)));
  const encoders: EncoderConfig[] = [];
  const skipped = new Map<string, string[]>();
  for (const column of columns) {
    const choice = encoderFor(column, table, rows, w);
    if (typeof choice === 'string') skipped.set(choice, [...(skipped.get(choice) ?? []), column.name]);
    else encoders.push(completeEncoder(choice));
  }
  const notes = [...skipped].map(([cause, names]) => ` Left out as ${cause}: ${quoteAll(names)}.`).join('');
  assertInput(
    encoders.length > 0,
    `${table.source.name} has no column to learn from, beside its label.${notes}`,
  );
  const reason = `Each follows what its column holds in the training records.${notes}`;
  return { encoders, reason };
}
