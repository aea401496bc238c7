import { z } from 'zod';
import { InputError } from '../../htm/errors';
import { setting } from '../settings';

export const whole = (min: number, max: number, usual: number, title: string, help: string) =>
  setting(z.int().min(min).max(max).default(usual), title, help);

export const real = (min: number, max: number, usual: number, title: string, help: string) =>
  setting(z.number().min(min).max(max).default(usual), title, help);

export const fraction = (usual: number, title: string, help: string) => real(0, 1, usual, title, help);

export const positive = (usual: number, title: string, help: string) =>
  setting(z.number().positive().default(usual), title, help);

export const flag = (usual: boolean, title: string, help: string) =>
  setting(z.boolean().default(usual), title, help);

/** The same keys, with another kind's defaults. */
export function withOtherDefaults<Shape extends Record<string, z.ZodType>>(
  shape: Shape,
  defaults: object,
): Shape {
  const changed = Object.entries(defaults).map(([key, usual]) => {
    const schema = shape[key];
    const bare = schema instanceof z.ZodDefault || schema instanceof z.ZodOptional ? schema.unwrap() : schema;
    return [key, z._default(bare as z.ZodType, usual).meta(schema.meta() ?? {})];
  });
  return { ...shape, ...Object.fromEntries(changed) };
}

/**
 * A check that lets the algorithm itself judge how keys fit together, so that its rules are written once. The
 * complaint is put on the first key that it names.
 */
export function acceptedBy<Value extends object>(attempt: (value: Value) => unknown) {
  return (context: z.core.ParsePayload<Value>): void => {
    if (context.issues.length > 0) return;
    try {
      attempt(context.value);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const key = error.message.match(/\w+/g)?.find((word) => Object.hasOwn(context.value, word));
      context.issues.push({
        code: 'custom',
        message: error.message,
        path: key ? [key] : [],
        input: context.value,
      });
    }
  };
}
