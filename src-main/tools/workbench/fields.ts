import { InputError } from '../../common/errors';
import { formatNumber, quote } from '../../common/format';
import { ConfigError } from '../../runner/config/problems';

/** The most bits that the workbench draws. */
export const MAX_DRAWN_BITS = 100_000;
/** The most active bits for which an exact chance still comes at once. */
export const MAX_COUNTED_BITS = 5000;

/** Puts a complaint about the input on the field that it came from. */
export function inField<Value>(key: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new ConfigError([{ key, message: error.message }]) : error;
  }
}

/** Takes `2,048` too. */
export function readWhole(key: string, text: string, min: number, max: number): number {
  const value = /^\d+$|^\d{1,3}([, _]\d{3})+$/.test(text.trim()) ? Number(text.replace(/\D/g, '')) : NaN;
  if (value >= min && value <= max) return value;
  const given = text.trim() === '' ? '' : `, not ${quote(text.trim())}`;
  const message = `Must be a whole number from ${formatNumber(min)} to ${formatNumber(max)}${given}.`;
  throw new ConfigError([{ key, message }]);
}
