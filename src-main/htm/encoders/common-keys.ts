import { type Rule, key, required } from './description';

// What the entries of the table of encoders share.

export const USUAL_BITS = 400;
export const MAX_CATEGORIES = 10_000;

export const NUMBER: Rule = { type: 'number' };
export const POSITIVE: Rule = { type: 'positive' };
export const FLAG: Rule = { type: 'flag' };
export const whole = (min: number, max: number): Rule => ({ type: 'whole', min, max });
export const list = (of: Rule, most: number): Rule => ({ type: 'list', of, most });
export const BITS = whole(2, 100_000);

export const COLUMN: Rule = { type: 'column' };
export const NAME: Rule = { type: 'name' };

export const field = required<string>(COLUMN, 'Column', 'The column of the data to encode.');
export const w = key(
  whole(1, 501),
  21,
  'Active bits',
  'How many bits a value turns on. More give it more weight in the model.',
);
export const n = key(BITS, USUAL_BITS, 'Bits', 'How many bits there are in all.');
