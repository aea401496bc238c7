import type { SettingSchema } from '../lab/types';

export const branchesOf = (schema: SettingSchema): SettingSchema[] =>
  (schema.anyOf ?? schema.oneOf)?.flatMap(branchesOf) ?? [schema];

/** The forms of a group of keys: one, or several that their `type` tells apart. Empty for anything else. */
export function groupForms(schema: SettingSchema): SettingSchema[] {
  return branchesOf(schema).filter((branch) => branch.properties);
}

export function isGroupList(schema: SettingSchema): boolean {
  return schema.items !== undefined && groupForms(schema.items).length > 0;
}

/** Whether the form shows it as several fields. */
export const isCompound = (schema: SettingSchema) => groupForms(schema).length > 0 || isGroupList(schema);

/** The fixed values that a key may take, if those are all. */
export function choicesOf(schema: SettingSchema): (string | number | boolean)[] | undefined {
  const choices = branchesOf(schema).map((branch) => {
    if (branch.type === 'boolean') return [true, false];
    return branch.const === undefined ? branch.enum : [branch.const];
  });
  return choices.every((list) => list !== undefined) ? choices.flat() : undefined;
}

export const typesOf = (form: SettingSchema) =>
  (form.properties?.type && choicesOf(form.properties.type)) || [];
