import { z } from 'zod';
import type { ExperimentKind } from '../kind';
import type { SettingMeta } from '../settings';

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

/** The keys that the group at this path may have, in any of its forms. */
export function keysAt(schema: SettingSchema, [key, ...rest]: readonly PropertyKey[]): string[] {
  return branches(schema).flatMap((branch) => {
    if (key === undefined) return Object.keys(branch.properties ?? {});
    const child = typeof key === 'number' ? branch.items : branch.properties?.[String(key)];
    return child ? keysAt(child, rest) : [];
  });
}
