import { z } from 'zod';
import ENCODERS from '../../htm/encoders/table';
import type { EncoderConfig } from '../../models/region/encoders';
import type { SettingSchema } from '../../runner/config/json-schema';
import { ConfigError, explainIssue, flattenIssues } from '../../runner/config/problems';
import { encoderSchema } from '../../runner/settings/encoder';

/** The workbench opens with the encoder that is easiest to understand. The others are grouped by their input. */
const FIRST = 'scalar';
const INPUTS = ['number', 'change', 'time', 'category', 'text', 'point', 'bits'];

const jsonSchema = () =>
  z.toJSONSchema(encoderSchema, { io: 'input', unrepresentable: 'any' }) as SettingSchema;

/** Every encoder that a config can name, with the schema of its form. */
export function encoderChoices() {
  const forms = jsonSchema().oneOf ?? [];
  const rank = ([type, { input }]: [string, { input: string }]) =>
    type === FIRST ? -1 : INPUTS.indexOf(input);
  const entries = Object.entries(ENCODERS).sort((a, b) => rank(a) - rank(b));
  return entries.map(([type, { input, keys, playground }]) => ({
    type,
    input,
    schema: forms.find((form) => form.properties?.type.const === type) ?? {},
    start: { type, ...(keys.field.required && { field: 'value' }), ...playground.start },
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
