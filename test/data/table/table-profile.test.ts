import { appendFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { readCells } from '../../../src-main/data/table/cells';
import { readOptionsSchema } from '../../../src-main/data/table/read-options';
import { AmbiguousDatesError, previewTable, profileTable } from '../../../src-main/data/table/table-profile';
import { findColumn, readRows } from '../../../src-main/data/table/table-rows';
import { hasSharedData, sharedData } from '../../support/prerequisites';
import { scratchFolder } from '../../support/scratch';
import { fileWith, readContent, readWhole } from '../../support/tables';
import { workbookParts, zipOf } from '../../support/workbook';

const lines = (count, line) => Array.from({ length: count }, (_, at) => `${line(at)}\n`).join('');
const minute = (at) => new Date(Date.UTC(2020, 0, 1, 0, at)).toISOString().slice(0, 16);
const DAYS = '2020-01-01,1.5\n2020-01-02,2\n2020-01-03,3\n';

async function rowCount(file, profile, names) {
  let rows = 0;
  for await (const batch of readRows(file, profile, names)) rows += batch.length;
  return rows;
}

describe('layouts', () => {
  test.each([
    ['NuPIC', `day,kw\ndatetime,float\nT,\n${DAYS}`, undefined],
    ['NuPIC without flags', `day,kw\ndatetime,float\n,\n${DAYS}`, undefined],
    ['a declared delimiter', `sep=;\nday;kw\n${DAYS.replaceAll(',', ';')}`, undefined],
    ['a header behind a comment mark', `# day,kw\n${DAYS}`, undefined],
    ['the same between blanks', `# day kw\n${DAYS.replaceAll(',', ' ')}`, undefined],
    ['spare delimiters', `day,kw,,\n${DAYS.replaceAll('\n', ',,\n')},,,\n`, undefined],
    ['doubled carriage returns', `day,kw\n${DAYS}`.replaceAll('\n', '\r\r\n'), undefined],
    ['a title as Excel saves it', `Report,\n,\nday,kw\n${DAYS}`, /above the table/],
    ['notes that look like data', `Export,meter\n2019-12-31,7\n\nday,kw\n${DAYS}`, /above the table/],
    ['a header of two rows', `Details,Values\nday,kw\n${DAYS}`, /above the table/],
    ['units', `day,kw\nUTC,kW\n${DAYS}`, /units/],
    ['dashes for units', `day,kw\n,-\n${DAYS}`, /units/],
    [
      'a ruled line',
      `day | kw\n---------+---\n${DAYS.replaceAll(',', ' | ')}(3 rows)\n`,
      /units.*below the table/,
    ],
    ['totals', `day,kw\n${DAYS}Total,6.5\n`, /totals/],
    ['a code fence', `\`\`\`csv\nday,kw\n${DAYS}\`\`\`\n`, /Comments/],
    ['joined files', `day,kw\n${DAYS.replace('2\n', '2\n\ufeffday,kw\n')}`, /header/],
  ])('%s', async (_, text, warning) => {
    const { columns, values, stamps, warnings } = await readContent(text);
    expect(columns.map(({ name }) => name)).toEqual(['day', 'kw']);
    expect(values).toEqual([[1.5, 2, 3]]);
    expect(stamps[0]).toBe('2020-01-01 00:00:00');
    expect(warnings.join(' ')).toMatch(warning ?? /^$/);
  });

  test.each([
    ['1\n2\n3', ['column 1'], [[1, 2, 3]]],
    ['7', ['column 1'], [[7]]],
    ['NaN\n2\n3', ['column 1'], [[NaN, 2, 3]]],
    ['v\n1\n""\nNaN\n4\n', ['v'], [[1, NaN, NaN, 4]]],
    ['v\n21,5\n3\n4,25\n', ['v'], [[21.5, 3, 4.25]]],
    ['21,5\n16,4\n4,7\n', ['column 1'], [[21.5, 16.4, 4.7]]],
    [
      '0,5\n1,4\n',
      ['column 1', 'column 2'],
      [
        [0, 1],
        [5, 4],
      ],
    ],
    ['a\nb\n_\na\nnone\nNA\n', ['column 1'], [['a', 'b', '_', 'a', 'none', null]]],
    ['city\nNew York\nSan Jose\n', ['city'], [['New York', 'San Jose']]],
    [
      'p,q\nA,B\nC,D\n',
      ['p', 'q'],
      [
        ['A', 'C'],
        ['B', 'D'],
      ],
    ],
    ['id,id,\n1,2,3\n', ['id', 'id 2', 'column 3'], [[1], [2], [3]]],
    [
      'name,2019\na,1\nb,2\n',
      ['name', '2019'],
      [
        ['a', 'b'],
        [1, 2],
      ],
    ],
    [
      '"v" "w"\n"1" 5 0\n"2" 7 0\n',
      ['column 1', 'v', 'w'],
      [
        [1, 2],
        [5, 7],
        [0, 0],
      ],
    ],
    [
      ',0\n0,1.5\n1,2.5\n',
      ['column 1', '0'],
      [
        [0, 1],
        [1.5, 2.5],
      ],
    ],
    ['v,n\nstring,int\n,\n01,1\n', ['v', 'n'], [['01'], [1]]],
    [
      '{"A":1,"b":{"c":2}}\n// note\n{"a":NaN,"b":{"c":3}},\n',
      ['A', 'b.c'],
      [
        [1, NaN],
        [2, 3],
      ],
    ],
    ['[1, 2, null]', ['value'], [[1, 2, NaN]]],
  ])('%j', async (text, names, values) => {
    expect(await readContent(text)).toMatchObject({ names, values });
  });

  test('aligned columns may be pushed together by a wide value', async () => {
    const text = `meter time         power used\n${lines(300, (at) => `${minute(at).replace('T', ' ')} ${String(at * 4).padStart(4)}`)}`;
    const { names, values } = await readContent(text);
    expect([names, values[0].at(-1)]).toEqual([['power used'], 1196]);
  });

  test('options overrule what would be detected', async () => {
    const options = { skipLines: 1, header: false, missingValues: [-999], decimal: 'comma' };
    expect((await readContent('"open\n1.234\n-999,0\n5\n', options)).values).toEqual([[1234, NaN, 5]]);
    const russian = iconv.encode('имя,n\nПётр,1\n', 'windows-1251');
    expect((await readContent(russian, { encoding: 'windows-1251' })).names[0]).toBe('имя');
  });

  test('a guess is never silent', async () => {
    expect((await readContent('a;b\n1,234;1\n2,500;2\n')).warnings[0]).toMatch(
      /1,234 was read as 1.234.*read.decimal/,
    );
    expect((await readContent('21,5\n16,4\n')).warnings[0]).toMatch(/one number.*read.delimiter/);
    const late = await readContent(
      iconv.encode(`w,n\n${lines(20_000, () => 'a,1')}5€ tea,2\n`, 'windows-1252'),
    );
    expect([late.values[0].at(-1), late.reading.encoding]).toEqual(['5€ tea', 'windows-1252']);
    expect(late.warnings[0]).toMatch(/Windows-1252/);
    const stray = await readContent(
      Buffer.concat([Buffer.from('w,n\nZürich café,1\n'), Buffer.from('x\xff,2\n', 'latin1')]),
    );
    expect([stray.values[0][0], stray.warnings[0]]).toEqual([
      'Zürich café',
      expect.stringMatching(/line 3.*damaged/),
    ]);
  });

  test('a sheet is the first with data, or is chosen by name', async () => {
    const book = zipOf(workbookParts({ Cover: [], East: [['v'], [1]], West: [['v'], [2]] }));
    expect(await readContent(book)).toMatchObject({
      values: [[1]],
      reading: { sheet: 'East' },
      warnings: [expect.stringMatching(/West/)],
    });
    expect((await readContent(book, { sheet: 'west' })).values).toEqual([[2]]);
    await expect(readContent(book, { sheet: 'Wets' })).rejects.toThrow('Did you mean "West"?');
  });

  test('cells keep ragged rows and their lines', async () => {
    expect(await readCells(fileWith('# songs\na;"b\nc";1,5\n\nd;e\nf;g;2\n'))).toMatchObject({
      rows: [
        ['a', 'b\nc', '1,5'],
        ['d', 'e'],
        ['f', 'g', '2'],
      ],
      lines: [2, 5, 6],
      decimal: 'comma',
    });
    const ragged = await readCells(fileWith('1,2,3,4\n5,6\n7,8,9\n1,2,3,4,5\n'));
    expect(ragged.rows.map((row) => row.length)).toEqual([4, 2, 3, 5]);
  });
});

describe('columns', () => {
  test('the profile counts what they hold, and is plain data', async () => {
    const profile = await profileTable(fileWith('n,flag,word\n1,0,a\n,1,b\n1.0,1,\n2,0,a\n'));
    expect(profile.columns).toEqual([
      { name: 'n', type: 'number', missing: 1, binary: false, distinct: 2 },
      { name: 'flag', type: 'number', missing: 0, binary: true, distinct: 2 },
      { name: 'word', type: 'text', missing: 1, binary: false, distinct: 2 },
    ]);
    expect(JSON.parse(JSON.stringify(profile))).toEqual(profile);
    expect(readOptionsSchema.parse(profile.reading)).toEqual(profile.reading);
    expect(findColumn(profile, ' FLAG').name).toBe('flag');
    expect(() => findColumn(profile, 'wrod')).toThrow(
      'Did you mean "word"? The columns are "n", "flag", "word".',
    );
  });

  test.each([
    ['a,b\n1,1\n2,oops\n3,3\n4,4\n', 'line 3: "oops" in column "b" is not a number'],
    ['value\noops\n1\n2\n3\n', 'line 2: "oops" in column "value"'],
    ['v\n1\n2\n3\noops\n', 'line 5: "oops" in column "v"'],
    ['w,n\na,oops\nb,2\na,3\nb,4\n', 'line 2: "oops" in column "n"'],
    [`day,kw\n${DAYS}2020-02-30,4\n`, 'line 5: "2020-02-30" in column "day" is not a date'],
    [`day,kw\n${DAYS}oops\n${DAYS}`, 'line 5: "oops" in column "day"'],
    [`day,kw\n${lines(300, (at) => `${minute(at)},1`)}01/02/2021,1\n`, 'line 302: "01/02/2021"'],
    [`day,kw\n${DAYS}2020-01-04,1,234\n`, 'line 5: the row has 3 cells, but the table has 2 columns'],
    ['a b c\n1 2 3\n4 6\n7 8 9\n1 2 3\n', 'line 3: the row has 2 cells'],
    [`day,kw\n${DAYS}2020-01-04,"4\n${DAYS}`, 'line 5: a quotation mark'],
    ['{"a":1}\n{"a":}\n', 'line 2: this is not valid JSON'],
    ['', 'is empty'],
    [' \r\n\r\n', 'is empty'],
    ['day,kw\n', 'has a header but no rows'],
    [Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex'), 'not text'],
    [Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'Save it as .xlsx'],
    [zipOf({ mimetype: 'ods', 'content.xml': '<a/>' }), 'not an .xlsx workbook'],
    [zipOf({ 'a.pdf': '%PDF-1' }), 'no table in it'],
    ['PAR1\x15 and no more', 'damaged Parquet file'],
    ['100,NEM13,1\n250,A,1\n', 'this is NEM13'],
  ])('a fault is named (%#)', async (content, message) => {
    await expect(readContent(content)).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringContaining(message),
    });
  });

  test('a bad cell does no harm in a column that is not read', async () => {
    const file = fileWith('a,b\n1,1\n2,oops\n3,3\n4,4\n');
    expect(await rowCount(file, await profileTable(file), ['a'])).toBe(4);
  });

  test('paths that are not files are named', async () => {
    const folder = scratchFolder();
    await expect(profileTable(folder)).rejects.toThrow('is a folder');
    await expect(profileTable(path.join(folder, 'gone.csv'))).rejects.toThrow('gone.csv does not exist');
  });

  test('rows added after the profile are left out, and rows removed are an error', async () => {
    const file = fileWith(`day,kw\n${DAYS}`);
    const profile = await profileTable(file);
    appendFileSync(file, DAYS);
    expect(await rowCount(file, profile, ['kw'])).toBe(3);
    writeFileSync(file, 'day,kw\n2020-01-01,1\n');
    await expect(rowCount(file, profile, ['kw'])).rejects.toThrow('changed while');
  });
});

describe('time', () => {
  const doubtful = 'day,v\n01/02/2020,1\n02/02/2020,2\n03/02/2020,3\n';

  test('day and month in doubt are a question, which the preview shows with the table', async () => {
    const file = fileWith(doubtful);
    await expect(profileTable(file)).rejects.toThrow(AmbiguousDatesError);
    const preview = await previewTable(file);
    expect(preview.dateOrderQuestion).toMatch(/"01\/02\/2020" on line 2.*read.dateOrder/);
    expect([preview.preview[0], preview.reading.dateOrder]).toEqual([['01/02/2020', '1'], undefined]);
    expect((await readWhole(file, { dateOrder: 'day-first' })).stamps[2]).toBe('2020-02-03 00:00:00');
    expect((await readWhole(file, { dateOrder: 'month-first' })).stamps[2]).toBe('2020-03-02 00:00:00');
  });

  test('one late stamp settles the order for the whole column, in the preview too', async () => {
    const file = fileWith(`day,v\n${lines(40_000, () => '01/02/2020,1')}13/02/2020,1\n`);
    expect((await previewTable(file)).reading.dateOrder).toBe('day-first');
    expect((await readWhole(file)).stamps[0]).toBe('2020-02-01 00:00:00');
  });

  test('a two-digit year in front is not taken for a day', async () => {
    const text = 'day,v\n21/03/05,1\n21/03/06,2\n21/03/07,3\n';
    await expect(readContent(text)).rejects.toThrow('day-first or year-first');
    expect((await readContent(text, { dateOrder: 'year-first' })).stamps[2]).toBe('2021-03-07 00:00:00');
  });

  test('dotted dates are day-first, with a warning when in doubt', async () => {
    const { stamps, warnings } = await readContent(doubtful.replaceAll('/', '.'));
    expect([stamps[0], warnings[0]]).toEqual(['2020-02-01 00:00:00', expect.stringMatching(/day first/)]);
  });

  test('unsorted on request, repeats, steps back, gaps and missing stamps are kept and reported', async () => {
    const order = [0, 1, 2, 2, 3, 9, 8, 9, undefined, 10];
    const { time, values, warnings } = await readContent(
      `t,v\n${lines(10, (at) => `${order[at] >= 0 ? minute(order[at]) : ''},${at}`)}`,
      { sort: false },
    );
    expect(time).toMatchObject({ repeated: 1, backward: 1, gaps: 1, step: 60_000, zoned: false });
    expect(values[0]).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
    expect(warnings).toHaveLength(4);
  });

  test('a clock change with zones is no gap, and each stamp keeps its offset', async () => {
    const written = ['2020-03-29 01:00:00+01:00', '2020-03-29 03:00:00+02:00', '2020-03-29 04:00:00+02:00'];
    const { time, stamps } = await readContent(`t,v\n${written.join(',1\n')},1\n`);
    expect([time.gaps, time.zoned, stamps]).toEqual([0, true, written]);
  });

  test.each([
    ['time,v\n0,1\n1,2\n2,3\n', ''],
    ['sales,v\n44000,1\n44001,2\n44002,3\n', ''],
    ['bytes,v\n1600000000,1\n1600000950,2\n1500000000,3\n', ''],
    ['id,created_at\n1,1600000000\n2,1600000007\n', '2020-09-13 12:26:40'],
    ['date,hour,v\n2020-01-01,5,1\n2020-01-01,6,1\n', '2020-01-01 05:00:00'],
    ['Date;Time;v\n13/03/2004;18.00.00;2,6\n', '2004-03-13 18:00:00'],
    ['date,duration,v\n2020-01-01,0:45,1\n2020-01-02,0:50,1\n', '2020-01-01 00:00:00'],
    ['Month,v\n1949-01,1\n1949-02,1\n', '1949-01-01 00:00:00'],
  ])('%j starts at "%s"', async (text, first) => {
    expect((await readContent(text)).stamps[0]).toBe(first);
  });

  test('a long newest-first file is reversed, and its preview reads the head only', async () => {
    const rows = 150_000;
    const file = fileWith(`epoch,v,w\n${lines(rows, (at) => `${1.7e9 - at},${rows - 1 - at},w${at % 7}`)}`);
    const profile = await profileTable(file);
    let right = 0;
    for await (const { time, columns } of readRows(file, profile, ['v', 'w'])) {
      time.forEach((instant, at) => {
        const place = rows - 1 - right;
        right += Number(
          columns[0][at] === right &&
            columns[1][at] === `w${place % 7}` &&
            instant === (1.7e9 - place) * 1000,
        );
      });
    }
    expect([right, profile.time.backward]).toEqual([rows, 0]);
    const preview = await previewTable(file);
    expect([preview.complete, preview.rows < rows / 5, preview.preview.length]).toEqual([false, true, 20]);
    await expect(profileTable(file, {}, { signal: AbortSignal.abort() })).rejects.toThrow('aborted');
  });
});

test.skipIf(!hasSharedData())('every public series reads in full with no options', async () => {
  const files = ['nab', 'cloud-monitoring', 'hotgym'].flatMap((set) =>
    readdirSync(sharedData(set), { recursive: true })
      .filter((name) => name.endsWith('.csv'))
      .map((name) => sharedData(set, name)),
  );
  expect(files.length).toBeGreaterThan(80);
  for (const file of files) {
    const profile = await profileTable(file);
    const rows = readFileSync(file, 'utf8').match(/^\d/gm).length;
    expect([profile.columns.map(({ type }) => type), profile.reading.rowOrder]).toEqual([
      ['time', 'number'],
      'oldest-first',
    ]);
    expect(await rowCount(file, profile, [profile.columns[1].name])).toBe(rows);
  }
});
