import { assertInput } from '../../common/errors';
import { quote } from '../../common/format';
import { indexOfName } from '../../common/nearest-name';
import { DAY, MINUTE } from '../../common/time';
import { missingTest, parseNumber } from '../table/numbers';
import type { ReadOptions } from '../table/read-options';
import { isWrittenDate, StampReader } from '../time/dates';

// A filter is parsed into comparisons. No part of it is ever run as code.

type RowTest = (row: string[]) => boolean;

const TOKEN = /"[^"]*"|'[^']*'|[<>!=]=|<>|[<>=(),]|[^\s<>=(),"'!][^\s<>=(),!]*|\S/g;
const OPERATOR = /^(?:[<>!=]=|<>|[<>=]|in|contains)$/i;
const EXAMPLE = 'Write it like this: site = north and load > 0, or: site in (north, south).';
/** By the sign of the cell's difference from the value. */
const ORDERS: Record<string, (sign: number) => boolean> = {
  '<': (sign) => sign < 0,
  '<=': (sign) => sign <= 0,
  '>': (sign) => sign > 0,
  '>=': (sign) => sign >= 0,
};

function splitAt(tokens: RegExpExecArray[], word: string): RegExpExecArray[][] {
  const groups: RegExpExecArray[][] = [[]];
  for (const token of tokens) {
    if (token[0].toLowerCase() === word) groups.push([]);
    else groups[groups.length - 1].push(token);
  }
  return groups;
}

/** The tokens as they were typed, without their quotation marks. */
function textOf(tokens: RegExpExecArray[]): string {
  const [first, last] = [tokens[0], tokens[tokens.length - 1]];
  if (!first) return '';
  const text = first.input.slice(first.index, last.index + last[0].length);
  return tokens.length === 1 ? text.replace(/^(["'])(.*)\1$/s, '$2') : text;
}

/** Gives the sign of a row's difference from the value, or NaN if they cannot be compared. */
function comparer(value: string, column: number, names: string[], reading: ReadOptions) {
  const { timeColumn, timeOfDayColumn = '', dateFormat = 'none', dateOrder, decimal } = reading;
  const date = /^\d{4}$/.test(value) ? `${value}-01-01` : value;
  if (names[column] === timeColumn && dateFormat !== 'none' && isWrittenDate(date)) {
    const [own, cells] = [new StampReader('text', dateOrder), new StampReader(dateFormat, dateOrder)];
    const start = own.read(date);
    assertInput(
      !Number.isNaN(start),
      `Write the date ${quote(value)} with its year first, as in 2024-01-31.`,
    );
    // A year, a month or a day stands for all of its time.
    const next = new Date(start);
    if (/^\d{4}(?:-\d\d)?$/.test(value)) next.setUTCMonth(next.getUTCMonth() + (value === date ? 1 : 12));
    else next.setTime(start + (value.includes(':') ? 1 : DAY));
    const clock = names.indexOf(timeOfDayColumn);
    return (row: string[]) => {
      const instant = cells.read(row[column], row[clock]);
      const time = instant + (Number.isNaN(own.zoneMinutes) ? (cells.zoneMinutes || 0) * MINUTE : 0);
      return time >= start && time < next.getTime() ? 0 : time - start;
    };
  }
  const number = parseNumber(value);
  return Number.isNaN(number) ? undefined : (row: string[]) => parseNumber(row[column], decimal) - number;
}

function condition(tokens: RegExpExecArray[], names: string[], reading: ReadOptions): RowTest {
  const isSign = (token: RegExpExecArray) => OPERATOR.test(token[0]) && !/\w/.test(token[0]);
  const at = tokens.some(isSign)
    ? tokens.findIndex(isSign)
    : tokens.findIndex((token) => OPERATOR.test(token[0]));
  const rest = tokens.slice(at + 1);
  assertInput(
    at > 0 && rest.length > 0 && !rest.some(isSign),
    `${quote(textOf(tokens))} is no comparison. ${EXAMPLE}`,
  );
  const operator = tokens[at][0].toLowerCase();
  const isNotIn = operator === 'in' && tokens[at - 1][0].toLowerCase() === 'not';
  const column = indexOfName(textOf(tokens.slice(0, at - Number(isNotIn))), names, 'column');
  const value = textOf(rest);
  if (operator === 'contains') return (row) => row[column].toLowerCase().includes(value.toLowerCase());
  if (Object.hasOwn(ORDERS, operator)) {
    const compare = comparer(value, column, names, reading);
    assertInput(
      compare !== undefined,
      `${operator} needs a number, or a date for the time column, not ${quote(value)}.`,
    );
    return (row) => ORDERS[operator](compare(row));
  }
  const isMissing = missingTest('text', reading);
  const list =
    operator === 'in' ? splitAt(rest[0][0] === '(' ? rest.slice(1, -1) : rest, ',').map(textOf) : [value];
  const tests = list.map((item): RowTest => {
    // Long ids are compared as text, since a double would lose their last digits.
    const compare = /^\d{16,}$/.test(item) ? undefined : comparer(item, column, names, reading);
    const lower = item.toLowerCase();
    return (row) =>
      item ? row[column].toLowerCase() === lower || compare?.(row) === 0 : isMissing(row[column]);
  });
  const isWanted = !isNotIn && operator !== '!=' && operator !== '<>';
  return (row) => tests.some((test) => test(row)) === isWanted;
}

/** Comparisons of a column with a value, joined by `and` and `or`, of which `and` binds first. */
export function parseFilter(text: string, names: string[], reading: ReadOptions): RowTest {
  const choices = splitAt([...text.matchAll(TOKEN)], 'or').map((choice) =>
    splitAt(choice, 'and').map((tokens) => condition(tokens, names, reading)),
  );
  return (row) => choices.some((tests) => tests.every((test) => test(row)));
}
