import { withLocation } from '../../common/errors';
import { formatCount, listSome, quote } from '../../common/format';
import { indexOfName } from '../../common/nearest-name';
import { sumOf } from '../../common/statistics';
import type { Findings } from '../findings';
import type { ColumnProfile, ColumnSurvey } from '../table/column-survey';

/** The numbers that stand for a missing value in this column. */
export function codesOf({ missingCodes }: Findings['reading'], name: string): number[] {
  return missingCodes && Object.hasOwn(missingCodes, name) ? missingCodes[name] : [];
}

/** Settles which numbers are codes for a missing value and what a bound is read as, and counts them as missing. */
export function settleMissing(
  columns: ColumnProfile[],
  surveys: ColumnSurvey[],
  { reading, warnings }: Findings,
): void {
  const { decimal = 'point', missingCodes } = reading;
  const numeric = columns.flatMap((column, at) =>
    column.type === 'number'
      ? { column, tally: surveys[at].numbers[decimal], bounds: surveys[at].bounds }
      : [],
  );
  if (missingCodes) {
    const names = columns.map(({ name }) => name);
    const spelt = (name: string) =>
      names[withLocation('read.missingCodes', () => indexOfName(name, names, 'column'))];
    reading.missingCodes = Object.fromEntries(
      Object.entries(missingCodes).map(([name, codes]) => [spelt(name), codes]),
    );
  } else if (missingCodes === undefined) {
    const found = numeric
      .map(({ column, tally }) => [column.name, tally.missingCodes(column.distinct)] as [string, number[]])
      .filter(([, codes]) => codes.length > 0);
    if (found.length > 0) {
      reading.missingCodes = Object.fromEntries(found);
      const list = listSome(
        found.map(([name, codes]) => `${codes.join(' and ')} in ${quote(name)}`),
        3,
      );
      warnings.push(
        `A code that recurs far outside the other values is read as missing: ${list}. To keep it as a value, set read.missingCodes to false.`,
      );
    }
  }
  for (const { column, tally, bounds } of numeric) {
    const counts = codesOf(reading, column.name).map((code) => tally.countOf(code));
    column.missing += sumOf(counts);
    column.distinct -= counts.filter(Boolean).length;
    if (reading.bounds === 'missing') column.missing += bounds.count;
  }
  const first = numeric.find(({ bounds }) => bounds.first)?.bounds.first;
  if (!first || reading.bounds) return;
  reading.bounds = 'half';
  const cells = formatCount(sumOf(numeric.map(({ bounds }) => bounds.count)), 'cell');
  warnings.push(
    `A bound such as ${quote(first.text)} is read as ${/^[<≤]/.test(first.text) ? 'half of it' : 'that number'} (${cells}, from line ${first.line}). To change that, set read.bounds to bound or missing.`,
  );
}
