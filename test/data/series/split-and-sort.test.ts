import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { sortBatches } from '../../../src-main/data/series/reorder';
import { linesOf, readSeries } from '../../support/tables';

const v = (at) => 10 + ((at * at * 7) % 23);
const stamp = (minutes) =>
  new Date(Date.UTC(2024, 9, 27, 0, minutes)).toISOString().slice(0, 16).replace('T', ' ');
const day = (at) => stamp(1440 * at).slice(0, 10);
const table = (header, count, line) => `${header}\n${linesOf(count, line)}`;
const shuffled = (at, count) => (at * 37) % count;

describe('how many series', () => {
  const grid = (at) => `${day(Math.floor(at / 6))},${at % 2},${(at % 3) + 1},${'xy'[v(at) % 2]},${v(at)}`;
  test.each([
    ['two columns of numbers', table('day,shop,article,promo,sold', 120, grid), 'shop + article'],
    [
      'the same, shuffled',
      table('day,shop,article,promo,sold', 120, (at) => grid(shuffled(at, 120))),
      'shop + article',
    ],
    [
      'restarts without a shared stamp',
      table(
        'who,sold,time',
        60,
        (at) => `${'abc'[Math.floor(at / 20)]},${v(at)},${stamp((at % 20) * 60 + Math.floor(at / 20))}`,
      ),
      'who',
    ],
    [
      'sensors that take turns',
      table('time,sensor,sold', 60, (at) => `${stamp(at)},${'ab'[at % 2]},${v(at)}`),
      'sensor',
    ],
    [
      'a short second series',
      table('day,who,sold', 110, (at) => `${day(at % 100)},${at < 100 ? 'a' : 'b'},${v(at)}`),
      'who',
    ],
    [
      'a place beside each id',
      table('day,who,height,sold', 60, (at) => `${day(at >> 1)},${'ab'[at % 2]},${at % 2}.5,${v(at)}`),
      'who',
    ],
    [
      'ids too long for a number',
      table('day,point,sold', 60, (at) => `${day(at >> 1)},54144900000000000${at % 2},${v(at)}`),
      'point',
    ],
    ['restarts with no column', table('day,sold', 60, (at) => `${day(at % 20)},${v(at)}`), 'part'],
    [
      'a column that only describes rows',
      table('day,weather,sold', 60, (at) => `${day(at)},${'ab'[v(at) % 2]},${v(at)}`),
      undefined,
    ],
    [
      'a zone that parts one hour',
      table(
        'time,zone,sold',
        60,
        (at) => `${stamp(60 * (at - Number(at > 2)))},${at > 2 ? 'CET' : 'CEST'},${v(at)}`,
      ),
      undefined,
    ],
    [
      'files joined out of order',
      table('day,file,sold', 60, (at) => `${day((at + 30) % 60)},${at < 30 ? 'b' : 'a'},${v(at)}`),
      undefined,
    ],
    [
      'sales at any time of a day',
      table('day,sold,other', 90, (at) => `${day(Math.floor(at / 3))},${v(at)},${v(at + 5)}`),
      undefined,
    ],
  ])('%s', async (_, text, splitBy) => {
    const read = await readSeries(text);
    expect([read.splitBy, read.field, read.time.backward]).toEqual([splitBy, 'sold', 0]);
    if (splitBy)
      expect([read.time.repeated, read.decisions.splitBy]).toEqual([
        0,
        expect.stringContaining('split into'),
      ]);
  });

  test.each([
    [
      'a counter that starts again',
      table('who,ds,sold', 60, (at) => `${Math.floor(at / 20)},${at % 20},${v(at)}`),
      'who',
    ],
    ['a name alone', table('sensor,sold', 60, (at) => `${'ab'[at % 2]},${v(at)}`), 'sensor'],
    [
      'numbered days across',
      table(
        `who,${[...Array(40).keys()].map((at) => `d_${at + 1}`)}`,
        3,
        (id) => `w${id},${[...Array(40).keys()].map(v)}`,
      ),
      'who',
    ],
    [
      'hours that go round',
      table('hour,kind,sold', 96, (at) => `${at % 24},${'ab'[v(at) % 2]},${v(at)}`),
      undefined,
    ],
  ])('without time: %s', async (_, text, splitBy) => expect((await readSeries(text)).splitBy).toBe(splitBy));

  test('keys overrule the split', async () => {
    const text = table('day,shop,article,promo,sold', 120, grid);
    expect((await readSeries(text)).rows[1]).toBe(`2024-10-27|${v(1)}|1 / 2`);
    expect((await readSeries(text, {}, 'SHOP')).splitBy).toBe('shop');
    expect(await readSeries(text, { split: false })).toMatchObject({
      warnings: [expect.stringMatching(/repeats in 100 rows/)],
    });
  });

  test('a table larger than the sample is split too', async () => {
    const text = table(
      'shop,article,time,sold',
      60_000,
      (at) => `s${Math.floor(at / 6000)},a${Math.floor(at / 2000) % 3},${stamp(at % 2000)},${v(at)}`,
    );
    expect((await readSeries(text)).decisions.splitBy).toMatch(/"shop" and "article".* 30 series/);
  });
});

describe('the row filter', () => {
  const text = `day;site name;load\n${linesOf(12, (at) => `${day(at).split('-').reverse().join('.')};${['north', 'Trinidad and Tobago', "O'Hare"][at % 3]};${at},5`)}`;
  test.each([
    ['site name = NORTH', [0, 3, 6, 9]],
    ['"site name" == "Trinidad and Tobago" and load > 4.5', [7, 10]],
    ["site name in (north, O'Hare) and load <= 3.5", [0, 2, 3]],
    ['site name not in (north) and load<2 or load=11.5', [1, 11]],
    ['site name contains tobago and site name != north and day >= 2024-11-03', [7, 10]],
    ['day <= 2024-10', [0, 1, 2, 3, 4]],
  ])('%s', async (filter, kept) => {
    const { rows, decisions } = await readSeries(text, { filter, split: false });
    expect(rows).toEqual(kept.map((at) => `${day(at)}|${at}.5`));
    expect(decisions['read.filter']).toContain(`keeps ${kept.length} of 12 rows`);
  });

  test.each([
    ['lod > 1', 'Did you mean "load"?'],
    ['process.exit(1)', 'is no comparison'],
    ['load > 1 and', 'is no comparison'],
    ['load > high', 'needs a number'],
    ['load > 99', 'no row that matches'],
  ])('refuses %s', (filter, message) => expect(readSeries(text, { filter })).rejects.toThrow(message));
});

describe('in what order', () => {
  const minutes = [...Array(24).keys()].map((at) => (at < 12 ? at : at - 4) * 15);
  const rows = minutes.map((minute, at) => `${stamp(minute)},${at}.5\n`);
  const order = async (lines, options) =>
    (await readSeries(`time,a\n${lines.join('')}`, options)).rows.map((row) => parseInt(row.split('|')[1]));
  const inOrder = [...rows.keys()];

  test('the hour that repeats when clocks go back stays in place, also in a file that is sorted or reversed', async () => {
    const { reading, warnings } = await readSeries(`time,a\n${rows.join('')}`);
    expect([reading.sort, warnings]).toEqual([undefined, [expect.stringMatching(/clocks go back/)]]);
    expect(await order(rows)).toEqual(inOrder);
    expect(await order(rows.toReversed())).toEqual(inOrder);
    expect(await order([...rows.slice(20), ...rows.slice(0, 20)])).toEqual(inOrder);
  });

  test("two rows that changed places at night are sorted, unless a key keeps the file's order", async () => {
    const swapped = [0, 2, 4, 8, 6, 10].map((at) => rows[at]);
    expect(await order(swapped)).toEqual([0, 2, 4, 6, 8, 10]);
    expect(await order(swapped, { sort: false })).toEqual([0, 2, 4, 8, 6, 10]);
  });

  test('merging runs gives a stable sort', async () => {
    const batches = fc.array(fc.array(fc.nat(30), { maxLength: 30 }), { maxLength: 12 });
    const property = fc.asyncProperty(batches, fc.integer({ min: 1, max: 3000 }), async (days, runCells) => {
      let count = 0;
      const given = days.map((list) => list.map((at) => [at * 86_400_000, String(count++)]));
      async function* source() {
        for (const list of given) {
          const time = Float64Array.from(list, ([instant]) => instant);
          yield {
            length: list.length,
            time,
            zoneMinutes: time.map(() => NaN),
            columns: [list.map(([, name]) => name)],
          };
        }
      }
      const sorted = [];
      for await (const { time, columns } of sortBatches(source(), false, runCells))
        time.forEach((instant, at) => sorted.push([instant, columns[0][at]]));
      expect(sorted).toEqual(given.flat().sort((a, b) => a[0] - b[0]));
    });
    await fc.assert(property, { numRuns: 60 });
  });

  test('a gap is reported with its time and length', async () => {
    const { warnings } = await readSeries(
      table('time,a', 20, (at) => `${stamp(60 * (at < 10 ? at : at + 49))},${v(at)}`),
    );
    expect(warnings).toEqual([
      'The time has 1 gap: 50 hours after 2024-10-27 09:00:00. Nothing is filled in.',
    ]);
  });

  test('each series has gaps by its own step', async () => {
    const slow = (at) => `${stamp(60 * (at < 45 ? at - 40 : at - 38))},slow,${v(at)}`;
    const text = table('time,id,a', 50, (at) => (at < 40 ? `${stamp(5 * at)},quick,${v(at)}` : slow(at)));
    const { warnings } = await readSeries(text);
    expect(warnings).toEqual([expect.stringContaining('The time has 1 gap: 3 hours after')]);
  });
});

test('rows without an id are not counted as a series', async () => {
  const rows = linesOf(
    60,
    (at) => `2024-01-${10 + Math.floor(at / 3)},${['north', 'south', ''][at % 3]},${at * 1.5}`,
  );
  const { decisions } = await readSeries(`day,site,load\n${rows}`);
  expect(decisions.splitBy).toContain('split into 2 series');
});
