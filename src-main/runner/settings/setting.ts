import { z } from 'zod';
import { InputError } from '../../common/errors';
import { readOptionsSchema } from '../../data/table/read-options';

/** What a schema says about a key, beyond its type. The form and the config reference are made from this. */
export interface SettingMeta {
  title: string;
  description: string;
  /** Shown in the form's first, unfolded group. Top-level keys only. */
  common?: boolean;
  /** `file` and `folder` mark a top-level key as a path; `column` offers the data's columns. */
  widget?: 'file' | 'folder' | 'column';
  /** A `file` key that takes a folder too. */
  orFolder?: boolean;
  /** What the form calls each of the key's fixed values. */
  choiceTitles?: Record<string, string>;
}

/**
 * Describes a config key: `setting(z.int().min(1).default(40), 'Active columns', 'How many columns win.')`.
 * An optional key without a default is chosen automatically, by the kind's `plan`.
 */
export function setting<Schema extends z.ZodType>(
  schema: Schema,
  title: string,
  description: string,
  more: Omit<SettingMeta, 'title' | 'description'> = {},
): Schema {
  return schema.meta({ title, description, ...more });
}

/** A group of keys that may be left out as a whole. Every key in it needs a default, or must be optional. */
export function group<Shape extends z.ZodRawShape>(shape: Shape, title: string, description: string) {
  const schema = z.strictObject(shape);
  return setting(schema.prefault({} as z.input<typeof schema>), title, description);
}

/** For `refine`. */
export const allDiffer = (list: unknown[]) =>
  new Set(list.map((item) => JSON.stringify(item))).size === list.length;

/** The keys that every kind has. Spread them first into a `z.strictObject`. */
export function baseSettings<Name extends string>(kind: Name) {
  return {
    kind: setting(z.literal(kind), 'Kind', 'Which experiment this is.'),
    name: setting(z.string().max(200).optional(), 'Name', 'What the run is called in lists and reports.', {
      common: true,
    }),
    seed: setting(
      z.int().min(0).max(0xffffffff).default(0),
      'Seed',
      'The same seed gives the same results.',
      {
        common: true,
      },
    ),
  };
}

/** The key for a kind that has presets. */
export function presetSetting(presets: Record<string, { title: string }>) {
  const help = 'A named set of settings to start from. Keys that you set yourself win.';
  const choiceTitles = Object.fromEntries(Object.entries(presets).map(([id, { title }]) => [id, title]));
  return setting(z.enum(Object.keys(presets)).optional(), 'Preset', help, { common: true, choiceTitles });
}

/** The keys of a kind that reads a table. */
export const tableSettings = {
  data: setting(z.string().min(1), 'Data file', 'The table to read, relative to the config file.', {
    common: true,
    widget: 'file',
  }),
  read: group(
    readOptionsSchema.shape,
    'Reading the file',
    'How the file is read. Detected, unless set here.',
  ),
};

export const whole = (min: number, max: number, usual: number, title: string, help: string) =>
  setting(z.int().min(min).max(max).default(usual), title, help);

export const real = (min: number, max: number, usual: number, title: string, help: string) =>
  setting(z.number().min(min).max(max).default(usual), title, help);

export const fraction = (usual: number, title: string, help: string) => real(0, 1, usual, title, help);

export const flag = (usual: boolean, title: string, help: string) =>
  setting(z.boolean().default(usual), title, help);

/** The same keys, with another kind's defaults. */
export function withOtherDefaults<Shape extends Record<string, z.ZodType>>(
  shape: Shape,
  defaults: object,
): Shape {
  const changed = Object.entries(defaults)
    .filter(([key]) => key in shape)
    .map(([key, usual]) => {
      const schema = shape[key];
      const bare =
        schema instanceof z.ZodDefault || schema instanceof z.ZodOptional ? schema.unwrap() : schema;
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
