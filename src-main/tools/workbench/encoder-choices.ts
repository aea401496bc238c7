import { z } from 'zod';
import type { SettingSchema } from '../../runner/config/json-schema';
import { ConfigError, explainIssue, flattenIssues } from '../../runner/config/problems';
import { encodersSetting, type EncoderConfig } from '../../runner/settings/encoder';

const encoderSchema = encodersSetting.unwrap().element;

/** The settings that each encoder opens with, beyond its defaults. */
const STARTS: Record<EncoderConfig['type'], object> = {
  scalar: { w: 41, n: 200 },
  hashed: {},
  rdse: {},
  log: { minval: 1, maxval: 10_000, w: 41, n: 200 },
  adaptive: { w: 41, n: 200 },
  change: {},
  delta: { w: 41, n: 200 },
  date: { timeOfDay: { radius: 6 }, dayOfWeek: { radius: 2 }, weekend: {} },
  category: { categoryList: ['cat', 'dog', 'horse', 'mouse', 'owl'] },
  hashedCategory: {},
};

const jsonSchema = () =>
  z.toJSONSchema(encoderSchema, { io: 'input', unrepresentable: 'any' }) as SettingSchema;

/** Every encoder that a config can name, with the schema of its form. */
export function encoderChoices() {
  const forms = jsonSchema().oneOf ?? [];
  return Object.entries(STARTS).map(([type, start]) => ({
    type,
    schema: forms.find((form) => form.properties?.type.const === type) ?? {},
    start: { type, ...(type !== 'date' && { field: 'value' }), ...start },
  }));
}

export function readEncoder(settings: unknown): EncoderConfig {
  const parsed = encoderSchema.safeParse(settings);
  if (parsed.success) return parsed.data;
  const problems = flattenIssues(parsed.error.issues).flatMap((issue) =>
    explainIssue(issue, settings, jsonSchema()),
  );
  throw new ConfigError(problems.map(({ path, message }) => ({ key: path.join('.'), message })));
}
