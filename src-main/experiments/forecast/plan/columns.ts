import { LIMITS } from '../../../data/limits';
import type { ColumnProfile, TableProfile } from '../../../data/table/table-profile';
import { findColumn } from '../../../data/table/table-rows';
import { quote, quoteAll } from '../../../common/format';
import { InputError, assertInput, withLocation } from '../../../common/errors';
import { defaultValueColumn } from '../../../data/series/column-roles';
import type { ForecastConfig } from '../schema';
import { MAX_CATEGORIES } from '../../../models/forecaster/baselines';

function noNumbers(fileName: string, { columns }: TableProfile): InputError {
  const names = quoteAll(columns.map((column) => column.name));
  const text = columns.find((column) => column.type === 'text' && column.distinct > 0);
  const advice = text
    ? ` To forecast a column of text as categories, name it: --field ${quote(text.name)}.`
    : '';
  return new InputError(`${fileName} has no numeric column to forecast. Its columns are ${names}.${advice}`);
}

function namedColumn(profile: TableProfile, key: string, name: string): ColumnProfile {
  const column = withLocation(key, () => findColumn(profile, name));
  assertInput(
    column.type !== 'time',
    `${key}: ${quote(column.name)} holds times, not numbers or categories.`,
  );
  assertInput(column.distinct > 0, `${key}: ${quote(column.name)} has no values.`);
  return column;
}

function assertFewCategories(key: string, { name, distinct }: ColumnProfile, most: number): void {
  assertInput(
    distinct <= most,
    `${key}: ${quote(name)} has over ${most} different values, which is too many for categories.`,
  );
}

/** The column to forecast and the extra inputs, under the names that the file gives them. */
export function chooseColumns(config: ForecastConfig, profile: TableProfile, fileName: string) {
  const inputs = config.inputs.map((name) => namedColumn(profile, 'inputs', name));
  const splitBy = config.splitBy === undefined ? undefined : namedColumn(profile, 'splitBy', config.splitBy);
  assertInput(splitBy !== undefined || !config.ids, 'ids needs splitBy, which names the column of ids.');
  const target =
    config.field === undefined
      ? defaultValueColumn(profile, (column) => !inputs.includes(column) && column !== splitBy)
      : namedColumn(profile, 'field', config.field);
  if (!target) throw noNumbers(fileName, profile);
  assertInput(target !== splitBy, `${quote(target.name)} cannot be both forecast and split by.`);
  const categorical = config.categorical ?? target.type === 'text';
  assertInput(
    categorical || target.type === 'number',
    `categorical: ${quote(target.name)} holds text, so it can only be forecast as categories.`,
  );
  if (categorical) assertFewCategories('field', target, MAX_CATEGORIES);
  for (const input of inputs)
    if (input.type === 'text') assertFewCategories('inputs', input, LIMITS.categories);
  const others = new Set(inputs.filter((input) => input !== target).map((input) => input.name));
  return { field: target.name, inputs: [...others], categorical, splitBy: splitBy?.name };
}
