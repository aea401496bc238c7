import path from 'node:path';
import { assertInput, withLocation } from '../../../common/errors';
import { formatCount, quote } from '../../../common/format';
import { indexOfName } from '../../../common/nearest-name';
import { MINUTE } from '../../../common/time';
import { codesOf } from '../../../data/series/missing-codes';
import { missingTest, parseBound, parseNumber } from '../../../data/table/numbers';
import { type ReadOptions, withoutLayout } from '../../../data/table/read-options';
import type { ColumnProfile } from '../../../data/table/table-profile';
import { readRows } from '../../../data/table/table-rows';
import { descriptionOf, encodedColumns, readsNumbers } from '../../../models/region/encoders';
import type { Value } from '../../../models/stream';
import { profileData } from '../../../runner/stream/profile-data';
import type { DataSource } from '../../../runs/run-record';
import type { Records } from '../records';
import type { ClassifyConfig } from '../schema';

/** A whole table as text, in the file's order. What a column is follows from the training rows, not from here. */
export interface TextTable {
  source: DataSource;
  reading: ReadOptions;
  decisions: Record<string, string>;
  columns: (ColumnProfile & { cells: (string | null)[] })[];
  /** On each row's own clock. NaN unless an encoder reads the time. */
  times: number[];
  warnings: string[];
}

export type TextColumn = TextTable['columns'][number];

export const readsTime = ({ encoders = [] }: ClassifyConfig) =>
  encoders.some((encoder) => descriptionOf(encoder).input === 'time');

export async function readTable(file: string, read: ReadOptions, withTime: boolean): Promise<TextTable> {
  const inOrder: ReadOptions = { ...read, rowOrder: 'oldest-first', sort: false, split: false };
  const { profile, source } = await profileData(
    file,
    withTime ? inOrder : { ...inOrder, dateFormat: 'none' },
  );
  assertInput(
    !withTime || profile.time !== undefined,
    `A date encoder needs a time column, and ${source.name} has none.`,
  );
  const asText = profile.columns.map((column): ColumnProfile => ({
    ...column,
    type: 'text',
    firstUnreadable: undefined,
  }));
  const columns = profile.columns.map((column): TextColumn => ({ ...column, cells: [] }));
  const names = columns.map(({ name }) => name);
  const times: number[] = [];
  for await (const batch of readRows(file, { ...profile, columns: asText }, names)) {
    batch.time.forEach((time, row) => times.push(time + (batch.zoneMinutes[row] || 0) * MINUTE));
    batch.columns.forEach((cells, at) => {
      for (const cell of cells) columns[at].cells.push(cell as string | null);
    });
  }
  // The order of the rows, and their gaps in time, mean nothing here.
  const warnings = profile.warnings.filter((text) => !/^(The (time|newest row)|An hour) /.test(text));
  return { source, reading: profile.reading, decisions: profile.decisions, columns, times, warnings };
}

/**
 * Reads test data or new data, whose layout may differ from the training table's. Without a header the columns
 * must stand as they did, though the label's may be absent.
 */
export async function readOtherTable(file: string, config: ClassifyConfig): Promise<TextTable> {
  const { header, delimiter, decimal, units = false, missingCodes } = config.read;
  const read = {
    ...withoutLayout(config.read),
    header,
    units,
    ...(header === false && { delimiter, decimal }),
  };
  // The training table's codes hold, also for columns that this one lacks.
  const table = await readTable(file, { ...read, missingCodes: false }, readsTime(config));
  table.reading.missingCodes = missingCodes;
  if (header !== false) return table;
  const place = (name = '') => Number(/\d+$/.exec(name)?.[0]);
  const width = Math.max(
    ...[config.label, ...encodedColumns(config.encoders ?? []), ...(config.ignore ?? [])].map(place),
  );
  if (table.columns.length === width - 1) {
    for (const column of table.columns.slice(place(config.label) - 1))
      column.name = `column ${place(column.name) + 1}`;
  }
  return table;
}

export function columnNamed({ columns, source }: TextTable, name: string): TextColumn {
  const names = columns.map((column) => column.name);
  return columns[withLocation(path.basename(source.name), () => indexOfName(name, names, 'column'))];
}

/** Programs write the same whole number as 1 or as 1.0, and an accent as one character or two. */
const plainCategory = (cell: string | null) => cell?.normalize().replace(/^(-?\d+)[.,]0{1,2}$/, '$1') ?? null;

/** The labels, with null for a missing one. In a column of numbers, "-" and "none" are missing too. */
export function labelsOf({ cells, type }: TextColumn, { reading }: TextTable): (string | null)[] {
  const isGap = missingTest(type === 'number' ? 'values' : 'text', reading);
  return cells.map((cell) => (cell === null || cell === '?' || isGap(cell) ? null : plainCategory(cell)));
}

/** Returns a parser for the column's cells. It gives NaN for a missing value, and undefined for text. */
export function numberReader(
  { reading }: TextTable,
  column: string,
): (cell: string | null) => number | undefined {
  const isGap = missingTest('values', reading);
  const codes = codesOf(reading, column);
  return (cell) => {
    if (cell === null || isGap(cell)) return NaN;
    const value = parseNumber(cell, reading.decimal);
    if (!Number.isNaN(value)) return codes.includes(value) ? NaN : value;
    const bound = parseBound(cell, reading.decimal, reading.bounds === 'bound' ? 1 : 0.5);
    return Number.isNaN(bound) ? undefined : reading.bounds === 'missing' ? NaN : bound;
  };
}

/** Every row as the config's encoders take it. Without the label's column, no row has a label. */
export function tableRecords(
  table: TextTable,
  config: ClassifyConfig,
): { records: Records; warnings: string[] } {
  const { encoders = [], label = '' } = config;
  const numeric = new Set(encodedColumns(encoders.filter(readsNumbers)));
  const warnings: string[] = [];
  const columns = encodedColumns(encoders).map((name): Value[] => {
    const { cells } = columnNamed(table, name);
    if (!numeric.has(name)) return cells.map(plainCategory);
    const numbers = cells.map(numberReader(table, name));
    const first = numbers.indexOf(undefined);
    if (first < 0) return numbers as number[];
    const bad = numbers.filter((value) => value === undefined).length;
    const fault = `${table.source.name}: ${quote(name)} has ${formatCount(bad, 'cell')} without a number, such as ${quote(cells[first] ?? '')} in record ${first + 1}.`;
    assertInput(bad <= numbers.filter(Number.isFinite).length, `${fault} Its encoder needs numbers.`);
    warnings.push(`${fault} Such cells count as gaps.`);
    return numbers.map((value) => value ?? NaN);
  });
  const hasLabels = table.columns.some(({ name }) => name.toLowerCase() === label.toLowerCase());
  const records = {
    ids: table.times.map((_, at) => at + 1),
    labels: hasLabels ? labelsOf(columnNamed(table, label), table) : table.times.map(() => null),
    rows: table.times.map((time, at) => [...columns.map((values) => values[at]), time]),
  };
  return { records, warnings };
}
