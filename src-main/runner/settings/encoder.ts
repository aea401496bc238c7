import { z } from 'zod';
import type { Key, Keys, Rule } from '../../htm/encoders/description';
import ENCODERS from '../../htm/encoders/table';
import { type EncoderConfig, type PartialEncoder, buildEncoder } from '../../models/region/encoders';
import { setting, acceptedBy } from './setting';

const MAX_ENCODERS = 100;

function ruleSchema(rule: Rule): z.ZodType {
  switch (rule.type) {
    case 'whole':
      return z.int().min(rule.min).max(rule.max);
    case 'number':
      return z.number();
    case 'positive':
      return z.number().positive();
    case 'flag':
      return z.boolean();
    case 'category':
      return z.union([z.string(), z.number()]);
    case 'name':
    case 'column':
      return z.string().min(1);
    case 'choice':
      return z.enum(rule.values);
    case 'text':
      return z.string().regex(rule.pattern, rule.hint);
    case 'list':
      return z.array(ruleSchema(rule.of)).min(1).max(rule.most);
    case 'group':
      return z.strictObject(encoderShape(rule.keys));
  }
}

function keySchema({ rule, title, help, default: usual, required }: Key): z.ZodType {
  const bare = ruleSchema(rule);
  const schema = usual !== undefined ? bare.default(usual) : required ? bare : bare.optional();
  return setting(schema, title, help, rule.type === 'column' ? { widget: 'column' } : {});
}

/** Keys from the table of encoders, as the shape of a schema. */
export function encoderShape<Of extends Keys>(keys: Of) {
  return Object.fromEntries(Object.entries(keys).map(([name, key]) => [name, keySchema(key)])) as {
    [Name in keyof Of]: Of[Name] extends Key<infer Value>
      ? Of[Name] extends { optional: true }
        ? z.ZodOptional<z.ZodType<Value>>
        : z.ZodDefault<z.ZodType<Value>>
      : never;
  };
}

const [first, ...others] = Object.entries(ENCODERS).map(([type, { title, help, keys }]) => {
  const choice = setting(z.literal(type), 'Encoder', 'How the column becomes bits.');
  return setting(z.strictObject({ type: choice, ...encoderShape<Keys>(keys) }), title, help);
});
const anyEncoder = z.discriminatedUnion('type', [first, ...others]) as z.ZodType as z.ZodType<
  EncoderConfig,
  PartialEncoder
>;

export const encoderSchema = anyEncoder.check(acceptedBy((config: EncoderConfig) => buildEncoder(config, 0)));

export const encodersSetting = setting(
  z.array(encoderSchema).min(1).max(MAX_ENCODERS).optional(),
  'Encoders',
  'How each row becomes bits. Chosen from the first rows of the data, unless set here.',
);
