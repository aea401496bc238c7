import type { DecimalMark, ReadOptions } from './read-options';

/** Missing in any column. */
const MISSING = ['', 'na', 'n/a', '#n/a', 'nan', '<na>', 'null', '(null)', '\\n'];
/** Missing among numbers and dates only: in a column of text these may be real categories. */
const NOT_A_VALUE = [
  ...['-', '--', '---', '–', '—', '?', '.', '..', 'none', 'nil', 'missing', 'undefined', 'unknown', 'nat'],
  ...['n.a.', 'n.a', 'n/d', '#na', '-nan', 'inf', '+inf', '-inf', 'infinity', '-infinity', '∞', '-∞'],
  ...['#div/0!', '#value!', '#num!', '#null!', '#ref!', '#name?', '#nv'],
  ...[
    'unavailable',
    'not available',
    'no data',
    'nodata',
    'no value',
    '#getting_data',
    '-nan(ind)',
    '1.#qnan',
  ],
  ...['...', '…', ':', 'n.d.', 'k.a.', 'n.v.', 'n/e'],
];
/** A spreadsheet's errors in any language, such as #SPILL!. */
const SHEET_ERROR = /^#(?:[¡¿]?[A-ZÀ-ÞА-Я\d/_]+[!?]|N\/[A-Z])$/;
/** Missing once a column is known to hold readings. Before that, these may be names, comments or ruled lines. */
const NO_READING = /^(?:err(?:or)?|bad|invalid|offline|mm?|nd|#{3,}|\*+|-{4,})$/i;

export type MissingTest = (cell: string) => boolean;

/** Tells whether a trimmed cell stands for a missing value: among text, among any numbers and dates, or in a series. */
export function missingTest(
  among: 'text' | 'values' | 'readings',
  { missingValues = [] }: ReadOptions = {},
): MissingTest {
  const extra = missingValues.map((value) => String(value).trim().toLowerCase());
  const spellings = new Set([...MISSING, ...(among === 'text' ? [] : NOT_A_VALUE), ...extra]);
  // -999 also covers -999.0 and -999,00.
  const codes = new Set(extra.map((text) => parseNumber(text)).filter(Number.isFinite));
  const isCode = (cell: string) => codes.has(Number(cell.replace(/,(?!\d{3}$)/, '.')));
  const isSpelt = (cell: string) =>
    spellings.has(cell.toLowerCase()) ||
    (among !== 'text' && SHEET_ERROR.test(cell)) ||
    (among === 'readings' && NO_READING.test(cell));
  if (extra.length > 0) return (cell) => isSpelt(cell) || isCode(cell);
  return (cell) => cell === '' || (!isDigit(cell.charCodeAt(cell.length - 1)) && isSpelt(cell));
}

export const isDigit = (code: number) => code >= 48 && code <= 57;

const [COMMA, MINUS, POINT] = [44, 45, 46];
/** So many digits make an exact double, and one division then rounds as `Number` does. */
const EXACT_DIGITS = 15;
const BOUND = /^(?:([<≤])|[>≥])=?\s?(.+)$/;
const LONGEST_NUMBER = 400;
const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const NEVER_IN_NUMBERS = /[:/a-df-z]/;
const FULL_WIDTH = /[０-９]/;
/** A sign or an accountant's bracket, a currency sign on either side, a percent sign. */
const DRESSED =
  /^([+(-]?)\s?(?:\p{Sc}\s?)?([+(-]?)([\d.,](?:[\d.,\s'’]*[\d.,])?)([eE][+-]?\d+)?\s?[\p{Sc}%]?([)-]?)$/u;
const SIGNS: Record<string, number> = { '': 1, '+': 1, '-': -1, '()': -1 };
/** Groups of three, or of two and then three as in India. */
const GROUPED: Record<DecimalMark, RegExp> = {
  point: /^(\d*|[1-9]\d{0,2}(?:[,\s'’]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?$/,
  comma: /^(\d*|[1-9]\d{0,2}(?:[.\s'’]\d{3})+)(?:,(\d*))?$/,
};

/** The finite number in a trimmed cell, or NaN. */
export function parseNumber(cell: string, decimal: DecimalMark = 'point'): number {
  const short = parseShort(cell, decimal === 'point' ? POINT : COMMA);
  if (!Number.isNaN(short)) return short;
  if (cell.length > LONGEST_NUMBER) return NaN;
  const plain = decimal === 'point' ? cell : cell.includes('.') ? '' : cell.replace(',', '.');
  const value = PLAIN.test(plain) ? Number(plain) : parseDressed(cell, decimal);
  return Number.isFinite(value) ? value : NaN;
}

/** The usual cell, of digits and one mark, without a regular expression. NaN for any other. */
function parseShort(cell: string, mark: number): number {
  if (cell.length > EXACT_DIGITS || !isDigit(cell.charCodeAt(cell.length - 1))) return NaN;
  const isNegative = cell.charCodeAt(0) === MINUS;
  let digits = 0;
  let scale = 0;
  for (let at = isNegative ? 1 : 0; at < cell.length; at++) {
    const code = cell.charCodeAt(at);
    if (isDigit(code)) {
      digits = digits * 10 + code - 48;
      scale *= 10;
    } else if (code === mark && scale === 0) scale = 1;
    else return NaN;
  }
  return (isNegative ? -digits : digits) / (scale || 1);
}

/** What a cell such as `<1` or `>500` is read as: a share of an upper bound, or a lower bound itself. Or NaN. */
export function parseBound(cell: string, decimal: DecimalMark = 'point', share = 0.5): number {
  const parts = BOUND.exec(cell);
  const bound = parts ? parseNumber(parts[2], decimal) : NaN;
  return parts?.[1] && bound > 0 ? bound * share : bound;
}

/** With either decimal mark. */
export const isNumeral = (cell: string) =>
  !Number.isNaN(parseNumber(cell)) || !Number.isNaN(parseNumber(cell, 'comma'));

function parseDressed(cell: string, decimal: DecimalMark): number {
  if (NEVER_IN_NUMBERS.test(cell)) return NaN;
  const narrow = FULL_WIDTH.test(cell) ? cell.normalize('NFKC') : cell;
  const dressed = DRESSED.exec(narrow.replace(/[−–]/g, '-'));
  if (!dressed) return NaN;
  const [, outerSign, innerSign, body, exponent = '', lastSign] = dressed;
  const parts = GROUPED[decimal].exec(body);
  if (!parts) return NaN;
  const size = Number(`${parts[1].replace(/\D/g, '')}.${parts[2] ?? ''}${exponent}`);
  return size * SIGNS[outerSign + innerSign + lastSign];
}

/** Weighs the cells of a file to find its decimal mark. */
export class DecimalVotes {
  private readonly votes = { point: 0, comma: 0 };
  /** A cell such as 1,234, which is a different number under each mark. */
  private doubtful?: string;

  add(cell: string, withPoint: number, withComma: number): void {
    if (withPoint === withComma) return;
    if (Number.isNaN(withComma)) this.votes.point += Number(!Number.isNaN(withPoint));
    else if (Number.isNaN(withPoint)) this.votes.comma++;
    else this.doubtful ??= cell;
  }

  merge(other: DecimalVotes): void {
    this.votes.point += other.votes.point;
    this.votes.comma += other.votes.comma;
    this.doubtful ??= other.doubtful;
  }

  /** The mark to read with. A choice that the cells do not settle adds a warning. */
  choose({ decimal, delimiter }: ReadOptions, warnings: string[]): DecimalMark {
    if (decimal) return decimal;
    const { point, comma } = this.votes;
    if (point > 0 || comma > 0) return comma > point ? 'comma' : 'point';
    if (this.doubtful === undefined) return 'point';
    const hasComma = this.doubtful.includes(',');
    if (!hasComma && delimiter !== 'semicolon') return 'point';
    const mark = hasComma && delimiter === 'semicolon' ? 'comma' : 'point';
    const other = mark === 'point' ? 'comma' : 'point';
    warnings.push(
      `${this.doubtful} was read as ${parseNumber(this.doubtful, mark)}. If it means ` +
        `${parseNumber(this.doubtful, other)}, set read.decimal to ${other}.`,
    );
    return mark;
  }
}

/**
 * Makes cells of the values of a format that knows numbers from text. Only its text votes on the decimal mark,
 * and its numbers are written with the mark that they will be read with.
 */
export class TypedCells {
  readonly votes = new DecimalVotes();

  constructor(private readonly decimal?: DecimalMark) {}

  number(text: string): string {
    return this.decimal === 'comma' ? text.replace('.', ',') : text;
  }

  text(cell: string): string {
    if (!this.decimal && /^[^a-z:]*[.,][^a-z:]*$/i.test(cell.slice(0, 40)))
      this.votes.add(cell, parseNumber(cell), parseNumber(cell, 'comma'));
    return cell;
  }

  cell(value: unknown): string {
    if (value === null || value === undefined) return '';
    return typeof value === 'number' ? this.number(String(value)) : this.text(String(value).trim());
  }
}
