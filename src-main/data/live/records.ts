import { InputError } from '../../common/errors';
import { isRecord } from '../../common/key-paths';
import { fieldsOf } from '../json/json-cells';
import { parseJson } from '../json/json-text';

export const isJsonObject = (text: string) => /^\s*\{/.test(text);

/** The keys and values of a JSON object, or a bare number under `numberName`. Nothing for any other text. */
export function readRecord(text: string, numberName = 'value'): [string, unknown][] | undefined {
  if (/^\s*[-+]?\.?\d/.test(text))
    return Number.isFinite(Number(text)) ? [[numberName, Number(text)]] : undefined;
  try {
    const record = isJsonObject(text) && parseJson(text, '');
    return isRecord(record) ? fieldsOf(record) : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
