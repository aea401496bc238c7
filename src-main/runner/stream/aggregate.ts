import { z } from 'zod';
import type { TableProfile } from '../../data/table/table-profile';
import { findColumn, readRows, type RowBatch } from '../../data/table/table-rows';
import { DAY, MINUTE } from '../../common/time';
import { quote } from '../../common/format';
import { assertInput } from '../../common/errors';
import { group, setting } from '../settings/setting';

const UNIT_MILLISECONDS = { seconds: 1000, minutes: MINUTE, hours: 60 * MINUTE, days: DAY, weeks: 7 * DAY };
const UNIT_MONTHS = { months: 1, years: 12 };
/** Periods are counted from a Monday's midnight, so that days and weeks begin where people expect. */
const FIRST_MONDAY = 4 * DAY;

const TEXT_METHODS = ['first', 'last', 'mode'] as const;
const method = z.enum(['mean', 'sum', 'min', 'max', ...TEXT_METHODS]);
type Method = z.infer<typeof method>;

const fieldRule = z.strictObject({
  field: setting(z.string(), 'Column', 'The column that this rule is for.', { widget: 'column' }),
  method: setting(method, 'Method', 'How its values in one period become one.'),
  weight: setting(z.string().optional(), 'Weight', 'A column by which to weight the mean.', {
    widget: 'column',
  }),
});

export const aggregateSetting = group(
  {
    every: setting(
      z.int().min(1).max(1e9).optional(),
      'Every',
      'How many units make a period. Leave it out to keep the rows as they are.',
    ),
    unit: setting(
      z.enum(['seconds', 'minutes', 'hours', 'days', 'weeks', 'months', 'years']).default('hours'),
      'Unit',
      'Periods follow the clock of the stamps: days begin at midnight, and weeks on Monday.',
    ),
    method: setting(
      method.default('mean'),
      'Method',
      'How the numbers of a period become one. Text keeps its first value.',
    ),
    fields: setting(z.array(fieldRule).default([]), 'By column', 'Columns that are combined in another way.'),
  },
  'Aggregation',
  'Combines the rows of each period into one, stamped with its start. A period with no rows is left out.',
);

type Aggregation = z.infer<typeof aggregateSetting>;

/** Periods are closed as the rows come, so rows out of order split them. */
export function aggregationWarnings({ time }: TableProfile, { every }: Aggregation): string[] {
  if (every === undefined || !time?.backward) return [];
  return [
    'Where the time steps back, a period is split into partial rows. Set read.sort to true to aggregate it whole.',
  ];
}

type Value = number | string | null;

/** The values of one column in one period. Missing ones are left out. */
class Tally {
  private value: Value = null;
  private weight = 0;
  private readonly counts?: Map<Value, number>;

  constructor(private readonly method: Method) {
    if (method === 'mode') this.counts = new Map();
  }

  add(value: Value, weight: number): void {
    if (value === null || Number.isNaN(value) || Number.isNaN(weight)) return;
    this.weight += weight;
    this.counts?.set(value, (this.counts.get(value) ?? 0) + 1);
    const weighted = this.method === 'mean' ? Number(value) * weight : value;
    this.value = this.value === null ? weighted : this.combine(this.value, weighted);
  }

  get result(): Value {
    if (this.method !== 'mean' || this.value === null) return this.value;
    return this.weight === 0 ? null : Number(this.value) / this.weight;
  }

  private combine(sofar: number | string, next: number | string): Value {
    switch (this.method) {
      case 'first':
        return sofar;
      case 'last':
        return next;
      case 'mode':
        return Number(this.counts?.get(next)) > Number(this.counts?.get(sofar)) ? next : sofar;
      case 'min':
      case 'max':
        return Math[this.method](Number(sofar), Number(next));
      default:
        return Number(sofar) + Number(next);
    }
  }
}

/** Gives the start of the period that a wall-clock time lies in. */
function periodStarts(every: number, unit: Aggregation['unit']): (wallClock: number) => number {
  if (unit === 'months' || unit === 'years') {
    const months = every * UNIT_MONTHS[unit];
    return (wallClock) => {
      const date = new Date(wallClock);
      const month = Math.floor((date.getUTCFullYear() * 12 + date.getUTCMonth()) / months) * months;
      return new Date(0).setUTCFullYear(Math.floor(month / 12), month % 12, 1);
    };
  }
  const length = every * UNIT_MILLISECONDS[unit];
  return (wallClock) => Math.floor((wallClock - FIRST_MONDAY) / length) * length + FIRST_MONDAY;
}

interface ColumnRule {
  isText: boolean;
  method: Method;
  /** The position of its weights among the columns that are read. */
  weightAt?: number;
}

/** Also adds the columns of weights to `names`. */
function columnRules(profile: TableProfile, names: string[], aggregation: Aggregation): ColumnRule[] {
  const ruled = aggregation.fields.map((rule) => findColumn(profile, rule.field));
  return [...names].map((name) => {
    const column = findColumn(profile, name);
    const isText = column.type !== 'number';
    const { method = isText ? 'first' : aggregation.method, weight } =
      aggregation.fields[ruled.indexOf(column)] ?? {};
    assertInput(
      !isText || TEXT_METHODS.some((allowed) => allowed === method),
      `aggregate.fields: ${quote(name)} holds text, so its method must be one of ${TEXT_METHODS.join(', ')}.`,
    );
    if (weight === undefined) return { isText, method };
    assertInput(
      method === 'mean' && findColumn(profile, weight).type === 'number',
      `aggregate.fields: the weight of ${quote(name)} must be a column of numbers, and its method the mean.`,
    );
    return { isText, method, weightAt: names.push(weight) - 1 };
  });
}

/**
 * `readRows`, with the rows of each period combined if the config asks for that. Rows that differ in the column
 * `splitBy`, which is one of `fields`, are kept apart. A row without a stamp joins the period of the row before.
 */
export async function* readAggregatedRows(
  file: string,
  profile: TableProfile,
  fields: readonly string[],
  aggregation: Aggregation,
  splitBy?: string,
): AsyncGenerator<RowBatch> {
  if (aggregation.every === undefined) return yield* readRows(file, profile, fields);
  assertInput(profile.time !== undefined, 'aggregate: The data has no timestamps, so it has no periods.');
  const names = [...fields];
  const rules = columnRules(profile, names, aggregation);
  const splitAt = splitBy === undefined ? -1 : fields.indexOf(splitBy);
  if (splitAt >= 0) rules[splitAt] = { isText: rules[splitAt].isText, method: 'first' };
  const startOf = periodStarts(aggregation.every, aggregation.unit);

  const open = new Map<Value, Tally[]>();
  const closed: { time: number; zone: number; values: Value[] }[] = [];
  let start = NaN;
  let zone = NaN;
  const closePeriod = () => {
    const time = start - (zone || 0) * MINUTE;
    for (const tallies of open.values())
      closed.push({ time, zone, values: tallies.map((tally) => tally.result) });
    open.clear();
  };
  const takeClosed = (): RowBatch => {
    const rows = closed.splice(0);
    return {
      length: rows.length,
      time: Float64Array.from(rows, (row) => row.time),
      zoneMinutes: Float64Array.from(rows, (row) => row.zone),
      columns: rules.map(({ isText }, at) =>
        isText
          ? rows.map((row) => row.values[at] as string | null)
          : Float64Array.from(rows, (row) => Number(row.values[at] ?? NaN)),
      ),
    };
  };

  for await (const { length, time, zoneMinutes, columns } of readRows(file, profile, names)) {
    for (let row = 0; row < length; row++) {
      const rowStart = startOf(time[row] + (zoneMinutes[row] || 0) * MINUTE);
      if (rowStart !== start && !Number.isNaN(rowStart)) {
        if (!Number.isNaN(start)) closePeriod();
        [start, zone] = [rowStart, zoneMinutes[row]];
      }
      const id = splitAt < 0 ? null : columns[splitAt][row];
      const tallies = open.get(id) ?? rules.map((rule) => new Tally(rule.method));
      open.set(id, tallies);
      rules.forEach(({ weightAt }, at) =>
        tallies[at].add(columns[at][row], weightAt === undefined ? 1 : Number(columns[weightAt][row])),
      );
    }
    yield takeClosed();
  }
  closePeriod();
  yield takeClosed();
}
