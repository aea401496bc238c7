import { LIMITS } from '../../../data/limits';
import type { ColumnProfile, TableProfile } from '../../../data/table/table-profile';
import { findColumn } from '../../../data/table/table-rows';
import { quote } from '../../../common/format';
import { assertInput, withLocation } from '../../../common/errors';
import { chooseDefaultColumn } from '../../../data/series/default-column';
import type { ForecastConfig } from '../schema';
import { MAX_CATEGORIES } from '../../../models/forecaster/baselines';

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

/** The column to forecast and the extra inputs, under the names that the file gives them. A choice joins the profile's decisions. */
export function chooseColumns(config: ForecastConfig, profile: TableProfile) {
  const inputs = config.inputs.map((name) => namedColumn(profile, 'inputs', name));
  const splitBy =
    profile.splitBy === undefined ? undefined : namedColumn(profile, 'splitBy', profile.splitBy);
  assertInput(splitBy !== undefined || !config.ids, 'ids needs splitBy, which names the column of ids.');
  const { column: target, reason } =
    config.field === undefined
      ? chooseDefaultColumn(profile, (column) => !inputs.includes(column), MAX_CATEGORIES)
      : { column: namedColumn(profile, 'field', config.field), reason: undefined };
  if (reason) profile.decisions.field = reason;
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
