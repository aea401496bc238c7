import { assertInput } from '../../../common/errors';
import { quote, listSome } from '../../../common/format';
import { LIMITS } from '../../../data/limits';
import { chooseDefaultColumn, possibleMeasurements } from '../../../data/series/default-column';
import type { ColumnProfile, TableProfile } from '../../../data/table/table-profile';
import { findColumn } from '../../../data/table/table-rows';
import { encodedColumns } from '../../../models/region/encoders';
import type { Plan } from '../../../runner/kind';
import { type AnomalyConfig, MAX_FIELDS } from '../schema';
import { watchedFields } from '../streams';

/** What a plan has to say about its choices. */
export type Notes = Pick<Plan, 'reasons' | 'warnings'>;

const LABEL_NAME = /label|anomal|outlier|incident|fault|failure|attack|truth|^(?:class|target|y)$/i;
/** A count of failures is a measurement, even while it has been 0 or 1. */
const COUNT_NAME = /(?:incident|fault|failure|attack)(?:s(?![a-z])|.?(?:count|rate|total))/;

export const looksLikeLabel = ({ type, binary, name }: ColumnProfile) =>
  type === 'number' && binary && LABEL_NAME.test(name) && !COUNT_NAME.test(name.toLowerCase());

/** The config with its watched, id and label columns chosen, and spelt as the data spells them. */
export function chooseColumns(config: AnomalyConfig, profile: TableProfile, notes: Notes): AnomalyConfig {
  const splitBy = profile.splitBy && dataColumn(profile, profile.splitBy, 'splitBy');
  const labelColumn = chooseLabelColumn({ ...config, splitBy }, profile, notes);
  assertInput(splitBy !== undefined || !config.ids, 'ids needs splitBy, which names the column of ids.');
  const fields = [...new Set(watchedFields(config).map((name) => dataColumn(profile, name, 'field')))];
  if (fields.length === 0 && config.allFields) fields.push(...allFields(profile, labelColumn, notes));
  if (fields.length === 0) fields.push(defaultField({ ...config, labelColumn, splitBy }, profile, notes));
  assertInput(
    !fields.some((field) => field === splitBy),
    `${quote(splitBy ?? '')} cannot be both watched and split by.`,
  );
  return { ...config, field: fields.length === 1 ? fields[0] : fields, splitBy, labelColumn };
}

function dataColumn(profile: TableProfile, name: string, key: string): string {
  const column = findColumn(profile, name);
  assertInput(column.type !== 'time', `${key} cannot be ${quote(column.name)}, which is the time column.`);
  assertInput(
    column.type !== 'text' || column.distinct <= LIMITS.categories,
    `${key}: ${quote(column.name)} has over ${LIMITS.categories} different values, which is too many for categories.`,
  );
  return column.name;
}

function chooseLabelColumn(config: AnomalyConfig, profile: TableProfile, notes: Notes): string | undefined {
  if (config.labels !== undefined) {
    assertInput(config.labelColumn === undefined, 'Give labels or labelColumn, not both.');
    assertInput(
      profile.time !== undefined,
      'The labels are windows of time, but the data has no timestamps.',
    );
    return undefined;
  }
  if (config.labelColumn !== undefined) {
    const { name, type, binary } = findColumn(profile, config.labelColumn);
    assertInput(type === 'number' && binary, `The label column ${quote(name)} must hold only 0 and 1.`);
    return name;
  }
  const inputs = [
    ...watchedFields(config),
    ...encodedColumns(config.encoders ?? []),
    config.splitBy ?? [],
  ].flat();
  const taken = inputs.map((name) => findColumn(profile, name));
  const found = profile.columns.find((column) => looksLikeLabel(column) && !taken.includes(column));
  if (found)
    notes.reasons.labelColumn = `${quote(found.name)} holds only 0 and 1 and is named like a label, so it scores the alerts. To watch it, name it as a field.`;
  return found?.name;
}

const MOST_NAMED = 4;
const MOST_LEFT_OUT = 20;

function allFields(profile: TableProfile, labelColumn: string | undefined, { reasons }: Notes): string[] {
  const others = profile.columns.filter(({ name }) => name !== labelColumn);
  const { columns, leftOut } = possibleMeasurements(
    profile,
    (column) => others.includes(column) && !looksLikeLabel(column),
  );
  leftOut.push(...others.filter(looksLikeLabel).map(({ name }) => `${quote(name)} looks like a label`));
  assertInput(
    columns.length <= MAX_FIELDS,
    `The data has ${columns.length} columns of measurements, and at most ${MAX_FIELDS} can be watched. Name them with field.`,
  );
  const names = columns.map(({ name }) => name);
  reasons.field = `Every column of measurements is watched: ${listSome(names.map(quote), MOST_NAMED)}.`;
  if (leftOut.length > 0) reasons.field += ` Left out: ${listSome(leftOut, MOST_LEFT_OUT)}.`;
  return names;
}

function defaultField(config: AnomalyConfig, profile: TableProfile, { reasons }: Notes): string {
  const [encoded] = encodedColumns(config.encoders ?? []);
  if (encoded !== undefined) {
    reasons.field = `${quote(encoded)} is the first column that the encoders read.`;
    return dataColumn(profile, encoded, 'field');
  }
  const isFree = (column: ColumnProfile) => !looksLikeLabel(column) && column.name !== config.labelColumn;
  const { column, reason } = chooseDefaultColumn(profile, isFree, LIMITS.categories);
  reasons.field = reason;
  return column.name;
}
