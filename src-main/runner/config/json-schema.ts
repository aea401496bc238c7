import { z } from 'zod';
import type { ExperimentKind } from '../kind';
import type { SettingMeta } from '../settings/setting';

/** The part of JSON Schema that the kinds' schemas produce. */
export interface SettingSchema extends Partial<SettingMeta> {
  type?: 'object' | 'array' | 'string' | 'number' | 'integer' | 'boolean' | 'null' | string[];
  properties?: Record<string, SettingSchema>;
  required?: string[];
  items?: SettingSchema;
  anyOf?: SettingSchema[];
  oneOf?: SettingSchema[];
  enum?: (string | number)[];
  const?: string | number | boolean;
  default?: unknown;
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
}

export function jsonSchemaOf(kind: ExperimentKind): SettingSchema {
  return z.toJSONSchema(kind.schema, { io: 'input', unrepresentable: 'any' }) as SettingSchema;
}

function branches(schema: SettingSchema): SettingSchema[] {
  return (schema.anyOf ?? schema.oneOf)?.flatMap(branches) ?? [schema];
}

/** Every form that the value at this path may take. */
export function formsAt(schema: SettingSchema, [key, ...rest]: readonly PropertyKey[]): SettingSchema[] {
  return branches(schema).flatMap((branch) => {
    if (key === undefined) return branch;
    const child = branch.type === 'array' ? branch.items : branch.properties?.[String(key)];
    return child ? formsAt(child, rest) : [];
  });
}

/** The keys that the group at this path may have, in any of its forms. */
export function keysAt(schema: SettingSchema, path: readonly PropertyKey[]): string[] {
  return formsAt(schema, path).flatMap((form) => Object.keys(form.properties ?? {}));
}
