import { expect, test } from 'vitest';
import { assertEncodable } from '../../../src-main/runner/stream/encodable-columns';

const columns = [
  { name: 'when', type: 'time' },
  { name: 'paid', type: 'time' },
  { name: 'load', type: 'number' },
  { name: 'gym', type: 'text', firstUnreadable: { line: 2, text: 'Balgowlah' } },
];
const TIMED = { columns, time: { column: 'when' } };
const FITTING = [
  { type: 'hashed', field: 'load' },
  { type: 'hashedCategory', field: 'load' },
  { type: 'category', field: 'gym' },
  { type: 'date', field: 'timestamp' },
  { type: 'date', field: 'when' },
];

test.each([
  [{ type: 'rdse', field: 'gym' }, /^encoders.5: .*needs numbers.*"Balgowlah" on line 2/],
  [{ type: 'hashed', field: 'lod' }, /^encoders.5: .*Did you mean "load"/],
  [{ type: 'date', field: 'paid' }, /^encoders.5: .*"when", not "paid"/],
])('among encoders that fit their columns, only %j is refused', (encoder, reason) => {
  expect(() => assertEncodable([...FITTING, encoder], TIMED)).toThrow(reason);
});

test('a date encoder is refused when the data has no time', () => {
  expect(() => assertEncodable(FITTING, { columns })).toThrow(/^encoders.3: .*needs a time column/);
});
