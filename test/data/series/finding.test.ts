import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../src-main/common/errors';
import { readSeries } from '../../support/tables';

/** Set it higher for a deeper search. */
const RUNS = Number(process.env.HTM_LAB_PROPERTY_RUNS ?? 80);
const day = (at) => new Date(Date.UTC(2024, 0, 1 + at)).toISOString().slice(0, 10);
const values = fc
  .uniqueArray(fc.integer({ min: 100, max: 90_000 }), { minLength: 12, maxLength: 40 })
  .map((list) => list.map((cents) => cents / 8 + 0.0625));
const expected = (list) => list.map((value, at) => `${day(at)}|${value}`);

const ABOVE = [
  [],
  ['Monthly report'],
  ['# made today', '#'],
  ['Site;7', ''],
  ['name;size', 'a;1', 'b;2', 'c;3', ''],
];
const FURTHER_HEADERS = [
  [],
  ['UTC;kW;kW'],
  ['Ticker;X;X'],
  ['type;float;float', 'about;mean power;peak power'],
];
const BELOW = [[], ['Total;1;2'], ['', 'Source: meter'], ['', 'By kind', 'kind;share', 'a;1', 'b;2', 'c;3']];
const BETWEEN_BLOCKS = [[], [''], ['', '# next'], ['', 'Second part']];

test('a table is found among titles, further headers, repeated blocks and other tables', async () => {
  const [above, further, below, between] = [ABOVE, FURTHER_HEADERS, BELOW, BETWEEN_BLOCKS].map((all) =>
    fc.constantFrom(...all),
  );
  const form = fc.record({
    above,
    further,
    below,
    between,
    cut: fc.option(fc.integer({ min: 4, max: 9 })),
    mark: fc.constantFrom(';', ',', '\t'),
  });
  const property = fc.asyncProperty(
    values,
    form,
    async (list, { above, further, below, between, cut, mark }) => {
      const header = ['date;load;peak', ...further];
      const rows = list.map((value, at) => `${day(at)};${value};${value + 1}`);
      if (cut) rows.splice(cut, 0, ...between, ...header);
      const read = await readSeries(
        [...above, ...header, ...rows, ...below].join('\n').replaceAll(';', mark),
      );
      expect([read.field, read.rows]).toEqual(['load', expected(list)]);
    },
  );
  await fc.assert(property, { numRuns: RUNS });
});

const SHAPES = [
  (list) => list.map((load, at) => ({ date: day(at), load })),
  (list) => list.map((load, at) => [day(at), load]),
  (list) => list.map((load, at) => [String(load), Date.parse(day(at)) / 1000]),
  (list) => ({ load: list, time: list.map((_, at) => day(at)) }),
  (list) => Object.fromEntries(list.map((load, at) => [day(at), load])),
  (list) => [['date', 'load'], ...list.map((load, at) => [day(at), load])],
];
const WRAPPERS = [
  (inner) => ({ status: 'ok', data: inner }),
  (inner) => ({ messages: [], tags: ['a', 'b', 'c'], result: inner }),
  (inner) => [{ name: 'one', points: inner }],
  (inner) => ({ links: [{ rel: 'self' }, { rel: 'next' }], made: '2024-06-01', body: inner }),
];

test('a series is found at any depth of JSON', async () => {
  const wrappers = fc.array(fc.constantFrom(...WRAPPERS), { maxLength: 6 });
  const property = fc.asyncProperty(
    values,
    fc.constantFrom(...SHAPES),
    wrappers,
    async (list, shape, around) => {
      expect((await readSeries(around.reduce((inner, wrap) => wrap(inner), shape(list)))).rows).toEqual(
        expected(list),
      );
    },
  );
  await fc.assert(property, { numRuns: RUNS });
});

test('any JSON and any pile of lines give a series or a message', async () => {
  const cell = fc.constantFrom(
    '',
    '1',
    '2',
    '2.5',
    '2020',
    '2021',
    '2022',
    day(0),
    day(1),
    day(2),
    '00:00',
    '01:00',
    'Jan',
    'year',
    'month',
    'time',
    'id',
    'a',
    '#',
    '<1',
    '-999',
    '5 ms',
    'constructor',
    '__proto__',
  );
  const lines = fc.array(fc.array(cell, { maxLength: 5 }), { maxLength: 15 }).map((rows) => rows.join('\n'));
  const { json } = fc.letrec((tie) => ({
    json: fc.oneof(
      { maxDepth: 4 },
      fc.oneof(cell, fc.constantFrom(null, 3, 1.7e9, true)),
      fc.array(tie('json'), { maxLength: 4 }),
      fc.dictionary(cell, tie('json'), { maxKeys: 4 }),
    ),
  }));
  let refused = 0;
  const property = fc.asyncProperty(
    fc.oneof(
      lines,
      json.map((value) => JSON.stringify(value)),
    ),
    async (text) => {
      await readSeries(text).catch((error) => {
        if (!(error instanceof InputError)) throw error;
        refused++;
      });
    },
  );
  await fc.assert(property, { numRuns: 3 * RUNS });
  expect(refused).toBeLessThan(3 * RUNS);
});
