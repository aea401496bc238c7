import type { RawConfig } from '../../../common/key-paths';
import { withoutAbsent, type KeyGroup } from './key-group';

/** Largest first. */
const SECONDS = { weeks: 604_800, days: 86_400, hours: 3600, minutes: 60, seconds: 1 };
const FRACTIONS = { milliseconds: 1e-3, microseconds: 1e-6 };
const MONTHS = { years: 12, months: 1 };

function period(given: KeyGroup): RawConfig | undefined {
  const total = (units: Record<string, number>) =>
    Object.entries(units).reduce((sum, [unit, size]) => {
      const amount = given.take(unit) ?? 0;
      if (typeof amount !== 'number' || amount < 0)
        throw given.complaint(unit, 'Must be a number of at least 0.');
      return sum + amount * size;
    }, 0);
  const months = total(MONTHS);
  const seconds = total({ ...SECONDS, ...FRACTIONS });
  if (months > 0 && seconds > 0)
    throw given.complaint('months', 'Months and years cannot be mixed with shorter units.');
  const length = months || seconds;
  if (length === 0) return undefined;
  const [unit, size] =
    Object.entries(months > 0 ? MONTHS : SECONDS).find(([, each]) => length % each === 0) ?? [];
  if (!size)
    throw given.complaint(
      months > 0 ? 'months' : 'seconds',
      'The period must be a whole number of seconds, or of months.',
    );
  return { every: length / size, unit };
}

/** Rules for columns that the model does not read are dropped, since the data need not have those. */
export function importAggregation(given: KeyGroup, columns: readonly unknown[]): RawConfig | undefined {
  const every = period(given);
  const rules = given.take('fields') ?? [];
  if (!every) return undefined;
  if (!Array.isArray(rules) || !rules.every((rule) => Array.isArray(rule) && rule.length >= 2)) {
    throw given.complaint('fields', 'Must be a list of pairs, such as [consumption, mean].');
  }
  const fields = rules
    .filter(([field]) => columns.includes(field))
    .map(([field, name, extra]) => {
      const [method, weight = extra] = String(name).split(':');
      return withoutAbsent(method === 'wmean' ? { field, method: 'mean', weight } : { field, method });
    });
  return { ...every, fields };
}
