import type { z } from 'zod';
import { nearestName } from '../../common/nearest-name';
import { InputError } from '../../common/errors';
import { formsAt, keysAt, type SettingSchema } from './json-schema';
import { valueAt } from '../../common/key-paths';

export interface ConfigProblem {
  /** Dotted. Empty when the problem is the config's as a whole. */
  key: string;
  line?: number;
  message: string;
}

export class ConfigError extends InputError {
  constructor(
    readonly problems: ConfigProblem[],
    fileName?: string,
  ) {
    const lines = problems.map(({ key, line, message }) => {
      const place = [fileName, line && `line ${line}`].filter(Boolean).join(', ');
      return [line && place, key, message].filter(Boolean).join(': ');
    });
    super(lines.join('\n'));
  }
}

type Issue = z.core.$ZodIssue;
interface KeyProblem {
  path: PropertyKey[];
  message: string;
}

const TYPE_NAMES: Record<string, string> = {
  int: 'a whole number',
  number: 'a number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'a group of keys',
  record: 'a group of keys',
};

function expectation(issue: Issue): string | undefined {
  switch (issue.code) {
    case 'invalid_type':
      return TYPE_NAMES[issue.expected];
    case 'invalid_value':
      return `${issue.values.length > 1 ? 'one of ' : ''}${issue.values.join(', ')}`;
    case 'too_small':
      return issue.origin === 'number'
        ? `${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}`
        : undefined;
    case 'too_big':
      return issue.origin === 'number'
        ? `${issue.inclusive ? 'at most' : 'below'} ${issue.maximum}`
        : undefined;
    case 'invalid_union':
      return [...new Set(issue.errors.flat().map(expectation))].filter(Boolean).join(' or ') || undefined;
    default:
      return undefined;
  }
}

/** Of a union's alternatives, the complaints of the one that the value has the shape of. */
export function flattenIssues(issues: readonly Issue[], parent: PropertyKey[] = []): Issue[] {
  return issues.flatMap((issue) => {
    const path = [...parent, ...issue.path];
    const misshapen = (inner: Issue) =>
      inner.path.length === 0 && (inner.code === 'invalid_type' || inner.code === 'invalid_value');
    const fitting = issue.code === 'invalid_union' && issue.errors.find((inner) => !inner.some(misshapen));
    return fitting ? flattenIssues(fitting, path) : [{ ...issue, path }];
  });
}

/** Puts zod's complaints into a user's words. */
export function explainIssue(issue: Issue, config: unknown, schema: SettingSchema): KeyProblem[] {
  const { path } = issue;
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((key) => {
      const known = keysAt(schema, path).filter((name) => name !== key);
      const nearest = nearestName(key, known);
      const advice = nearest
        ? `Did you mean "${nearest}"?`
        : `The keys here are ${[...new Set(known)].join(', ')}.`;
      return { path: [...path, key], message: `There is no such key. ${advice}` };
    });
  }
  const value = valueAt(config, path);
  const expected = expectation(issue);
  if (!expected) return [{ path, message: issue.message }];
  const [form] = formsAt(schema, path);
  if (value === undefined && (form?.widget === 'file' || form?.widget === 'folder')) {
    return [{ path, message: `A ${form.widget} is required. Choose one.` }];
  }
  if (value === undefined) return [{ path, message: `This key is required, and must be ${expected}.` }];
  const shown = value === null ? 'empty' : typeof value === 'number' ? String(value) : JSON.stringify(value);
  const advice = expected.startsWith('text') && typeof value !== 'object' ? ' Put it in quotes.' : '';
  return [{ path, message: `Must be ${expected}, not ${shown.slice(0, 60)}.${advice}` }];
}
