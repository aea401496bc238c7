import { gzipSync } from 'node:zlib';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import { linesOf, readContent, readSeries } from '../../support/tables';
import { workbookParts, zipOf } from '../../support/workbook';

// Small tables in the shapes that real exporters write. Each holds the values 10, 17, 13, 20, 16 and so on.

const v = (at) => 10 + ((at * 7) % 11);
const range = (count, item = (at) => at) => Array.from({ length: count }, (_, at) => item(at));
const iso = (hours) => new Date(Date.UTC(2024, 0, 1, hours)).toISOString().slice(0, 19);
const day = (at) => iso(24 * at).slice(0, 10);
const epoch = (hours) => Date.UTC(2024, 0, 1, hours) / 1000;
const two = (number) => String(number).padStart(2, '0');
const clock = (minutes) => `${two(Math.floor(minutes / 60) % 24)}:${two(minutes % 60)}`;
const table = (header, line, count = 30) => `${header}\n${linesOf(count, line)}`;
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const [DAYS, HOURS] = ['2024-01-02|17', '2024-01-01 01:00|17'];

/** Each case gives its column, its second row, and how many rows there are. */
const check = async (_, content, field, second, count = 30) => {
  const read = await readSeries(content);
  expect([read.field, read.rows[1], read.rows.length]).toEqual([field, second, count]);
};

describe('where the table is', () => {
  const data = (at) => `${day(at)},${v(at)},${v(at + 3)}`;
  const quotes = (at) => `${data(at)},${v(at + 1)},${v(at + 2)}`;
  test.each([
    [
      'tickers below measures',
      table('Price,Close,Close,Open,Open\nTicker,A,B,A,B\nDate,,,,', quotes),
      'Close A',
      DAYS,
    ],
    ['measures below a ticker', table('Ticker,A,A\nPrice,Open,Close\nDate,,', data), 'Open', DAYS],
    ['merged cells above names', table(',North,,South,\nday,min,max,min,max', quotes), 'North min', DAYS],
    [
      "a logger's four rows",
      table('TOA5,hill,CR1000\nTIMESTAMP,Volt,Temp\nTS,Volts,Deg C\n,Avg,Smp', data),
      'Volt',
      DAYS,
    ],
    [
      'notes on each column',
      table(
        'Title,Rate,Yield\nUnits,Per cent,Per cent\nPublished,2024-05-01,2024-05-01\nSeries ID,FIR,FIY',
        data,
      ),
      'Rate',
      DAYS,
    ],
    [
      'a row of field widths',
      table('site_no,datetime,flow\n15s,20d,14n', (at) => `0149100,${day(at)},${v(at)}`),
      'flow',
      DAYS,
    ],
    [
      'a table of places first',
      `${table('id,lat,lon', (at) => `${at},5${at}.5,1.${at}`, 4)}\n${table('time,a,b', data)}`,
      'a',
      DAYS,
    ],
    [
      'a longer table of countries first',
      `${table('Country,Users', (at) => `Land ${at},${v(at)}`, 50)}\nBy day\n${table('Date,a,b', data)}`,
      'a',
      DAYS,
    ],
    [
      'blocks under titles',
      `January\n${table('day,a,b', data, 10)}\nThe rest\n${table('day,a,b', (at) => data(at + 10), 20)}`,
      'a',
      DAYS,
    ],
    [
      'blocks under annotations',
      range(2, (block) =>
        table(
          '#datatype,string,long\n,result,table,_time,_value,host',
          (at) => `,,${block},${iso(at)}Z,${v(at)},h${block}`,
          15,
        ),
      ).join('\n'),
      '_value',
      '2024-01-01 01:00+00:00|17|h0',
    ],
    ['uneven row names', table('"day","a"', (at) => `"${at * at + 3}",${day(at)},${v(at)}`), 'a', DAYS],
    ['dates as row names', table('a\tb', (at) => data(at).replaceAll(',', '\t')), 'a', DAYS],
    [
      'a cover sheet',
      zipOf(
        workbookParts({
          Cover: [['Report'], ['Year', 2024]],
          Data: [['day', 'a'], ...range(30, (at) => [day(at), v(at)])],
        }),
      ),
      'a',
      DAYS,
    ],
    [
      'a zip with notes',
      zipOf({
        'notes.html': `<html>${' x'.repeat(900)}`,
        'about.txt': 'Hello',
        'in/d.txt': table('day,a,b', data),
      }),
      'a',
      DAYS,
    ],
    [
      'Parquet in row groups',
      new Uint8Array(
        parquetWriteBuffer({
          rowGroupSize: 7,
          columnData: [
            { name: 'day', data: range(30, day) },
            { name: 'a', type: 'FLOAT', data: range(30, (at) => v(at) + 0.1) },
          ],
        }),
      ),
      'a',
      `${DAYS}.1`,
    ],
    [
      'an index named like a type',
      table('Price,Close,Close,Open,Open\nTicker,A,B,A,B\nDatetime,,,,', quotes),
      'Close A',
      DAYS,
    ],
    [
      'totals below named rows',
      `${table('site,day,a,b', (at) => `north,${data(at)}`)}Total,,450,450\n`,
      'a',
      DAYS,
    ],
    ['a name that can mean missing', `#####\n${table('error', v)}`, 'error', '|17'],
    ['totals under no date', `${table('day,a,b', data)},450,450\n`, 'a', DAYS],
  ])('%s', check);

  const pairs = range(30, (at) => [epoch(at), v(at)]);
  const byDay = (value) => Object.fromEntries(range(30, (at) => [day(at), value(at)]));
  test.each([
    [
      'parallel lists beside their units',
      {
        latitude: 52.5,
        hourly_units: { time: 'iso8601' },
        hourly: { time: range(30, iso), temp: range(30, v) },
      },
      'temp',
      HOURS,
    ],
    [
      'lists at two depths',
      {
        chart: {
          result: [
            {
              meta: { ranges: ['1d', '5d'] },
              timestamp: range(30, epoch),
              indicators: { quote: [{ close: range(30, v) }] },
            },
          ],
        },
      },
      'close',
      HOURS,
    ],
    [
      'rows under declared names',
      { results: [{ statement_id: 0, series: [{ name: 'cpu', columns: ['time', 'mean'], values: pairs }] }] },
      'mean',
      HOURS,
    ],
    [
      'columns under a schema',
      {
        frames: [
          {
            schema: { fields: [{ name: 'Time' }, { name: 'A' }] },
            data: { values: [range(30, epoch), range(30, v)] },
          },
        ],
      },
      'A',
      HOURS,
    ],
    [
      'pairs with the value first',
      [{ target: 'a', datapoints: pairs.map((pair) => pair.toReversed()) }],
      'value',
      HOURS,
    ],
    [
      'records under dates',
      { 'Meta Data': { Symbol: 'X' }, 'Time Series (Daily)': byDay((at) => ({ open: String(v(at)) })) },
      'open',
      DAYS,
    ],
    ['columns under dates', { a: byDay(v), b: byDay((at) => at) }, 'a', DAYS],
    [
      'an index beside rows',
      { columns: ['a'], index: range(30, (at) => epoch(at) * 1000), data: range(30, (at) => [v(at)]) },
      'a',
      HOURS,
    ],
    [
      'records after a page count',
      [
        { page: 1 },
        range(30, (at) => ({ country: { id: 'X', value: 'Y' }, date: String(2023 - at), value: v(29 - at) })),
      ],
      'value',
      '1995-01-01|17',
    ],
    [
      'records with lists of their own',
      {
        cod: '200',
        list: range(30, (at) => ({ dt: epoch(at), main: { temp: v(at) }, weather: [{ id: 8 }] })),
      },
      'main.temp',
      HOURS,
    ],
    [
      'hours inside days',
      {
        days: range(3, (d) => ({
          date: day(d),
          mean: d + 0.5,
          hours: range(10, (at) => ({ time: iso(24 * d + at), t2: v(at) })),
        })),
      },
      't2',
      HOURS,
    ],
    [
      'a series on each line',
      linesOf(2, (id) =>
        JSON.stringify({ metric: { job: `j${id}` }, values: range(15, v), timestamps: range(15, epoch) }),
      ),
      'values',
      `${HOURS}|j0`,
    ],
    [
      'label sets that follow each other',
      range(2, (id) => ({ metric: { pod: `p${id}` }, values: pairs.slice(15 * id, 15 * id + 15) })),
      'value',
      `${HOURS}|p0`,
    ],
  ])('JSON: %s', check);

  test('a key chooses another table, and a wrong one lists them', async () => {
    const text = `${table('day,a,b', data)}\n${table('day,c', (at) => `${day(at)},${v(at + 1)}`, 5)}`;
    expect((await readSeries(text)).warnings).toEqual([
      expect.stringMatching(/Table 1 of 2.*read.table.*"day, c", 5 rows/),
    ]);
    expect(await readSeries(text, { table: 2 })).toMatchObject({ field: 'c', warnings: [] });
    await expect(readSeries(text, { table: 3 })).rejects.toThrow(/no table "3".*"day, c"/);
    const json = { prices: pairs, volumes: pairs.map(([time]) => [time, time % 7]) };
    expect((await readSeries(json)).warnings[0]).toMatch(/"prices" was read.*"volumes".*read.table/);
    expect((await readSeries(json, { table: 'volumes' })).rows[0]).toBe(`2024-01-01|${epoch(0) % 7}`);
    const zip = zipOf({ 'a.csv': table('day,a,b', data), 'c.csv': table('c', v) });
    expect((await readSeries(zip)).warnings[0]).toMatch(/"a.csv" was read.*"c.csv".*read.zipEntry/);
    expect((await readSeries(zip, { zipEntry: 'c.csv' })).field).toBe('c');
  });

  test('a nested column of Parquet is named as left out', async () => {
    const columnData = [
      { name: 'meter', data: range(30, (at) => ({ kw: v(at) })) },
      { name: 'a', data: range(30, v) },
    ];
    const schema = [
      { name: 'root', num_children: 2 },
      { name: 'meter', repetition_type: 'REQUIRED', num_children: 1 },
      ...['kw', 'a'].map((name) => ({ name, type: 'DOUBLE', repetition_type: 'REQUIRED' })),
    ];
    const { field, warnings } = await readSeries(new Uint8Array(parquetWriteBuffer({ columnData, schema })));
    expect([field, warnings]).toEqual(['a', ['Nested columns cannot be read, and are left out: "meter".']]);
  });

  test('a zip archive in which a digit has changed is refused', async () => {
    // The bytes of one archive, under the checksum of the other.
    const [sound, changed] = ['a\n1\n2\n', 'a\n1\n3\n'].map((text) => zipOf({ 'a.csv': text }));
    const directory = sound.indexOf('PK\x01\x02');
    const damaged = Buffer.concat([changed.subarray(0, directory), sound.subarray(directory)]);
    await expect(readSeries(damaged)).rejects.toThrow('its checksum does not match');
  });

  test.each([
    ['Parquet', Buffer.from(parquetWriteBuffer({ columnData: [{ name: 'a', data: [1, 2] }] }))],
    ['a workbook', zipOf(workbookParts({ Data: [['a'], [1]] }))],
    ['gzip', gzipSync('a\n1\n')],
    ['tar', `${'a.csv'.padEnd(257, '\0')}ustar\0`],
  ])('%s inside gzip or zip is to be unpacked first', async (_, content) => {
    for (const packed of [gzipSync(content), zipOf({ inner: content })])
      await expect(readSeries(packed)).rejects.toThrow('another packed file. Unpack it first.');
  });

  test('stray quotation marks between tabs swallow no rows, and a quoted cell may still hold both', async () => {
    const notes = (...cells) => table('a\tnote', (at) => `${v(at)}\t${cells[at - 3] ?? 'ok'}`, 9);
    expect((await readSeries(notes('"hello', 'you', 'say 5"'), { delimiter: 'tab' })).rows).toHaveLength(9);
    expect((await readSeries(notes('"one\ntwo\tthree\tfour"'), { delimiter: 'tab' })).rows).toHaveLength(9);
  });

  test('a sensor with a unit that begins at rest holds numbers', async () => {
    const { field, rows } = await readSeries(
      table('day,power', (at) => `${day(at)},${at < 50 ? 0 : v(at)} W`, 90),
    );
    expect([field, rows[50]]).toEqual(['power', `${day(50)}|${v(50)}`]);
  });

  test('a bad row after an empty line is a fault, and not another table', async () => {
    const rows = linesOf(9, (at) => `north,${v(at)}`);
    await expect(readSeries(`site,a\n${rows}\nnorth,oops\n${rows}`)).rejects.toThrow('line 12: "oops"');
  });
});

describe('what the time is', () => {
  const cells = (count, from = 0) => range(count, (at) => v(from + at));
  const days = (names, count) =>
    table(`Date,${range(count, names)},Total`, (at) => `${day(at)},${cells(count)},${at}`, 3);
  test.each([
    ['years', table('Year,a', (at) => `${1990 + at},${v(at)}`), 'a', '1991-01-01|17'],
    ['years without a header', linesOf(30, (at) => `${1990 + at} ${v(at)}`), 'column 2', '1991-01-01|17'],
    [
      'month names',
      table('Year,Month,a', (at) => `${2020 + Math.floor(at / 12)},${MONTHS[at % 12]},${v(at)}`),
      'a',
      '2020-02-01|17',
    ],
    [
      'quarters',
      table('year,period,a', (at) => `${2020 + (at >> 2)},Q${(at % 4) + 1},${v(at)}`),
      'a',
      '2020-04-01|17',
    ],
    ['weeks', table('YEAR,WEEK,a', (at) => `2021,${at + 1},${v(at)}`), 'a', '2021-01-11|17'],
    ['days of the year', table('YEAR,DOY,a', (at) => `2024,${at + 1},${v(at)}`), 'a', DAYS],
    [
      "a buoy's parts",
      table(
        '#YY MM DD hh mm WSPD\n#yr mo dy hr mn m/s',
        (at) => `2024 01 01 ${clock(at * 10).replace(':', ' ')} ${v(at)}`,
      ),
      'WSPD',
      '2024-01-01 00:10|17',
    ],
    [
      'a date and a clock beside its parts',
      table('year,month,day,time,a', (at) => `2024,1,1,${clock(at * 10)},${v(at)}`),
      'a',
      '2024-01-01 00:10|17',
    ],
    [
      'parts without a header',
      linesOf(30, (at) => `2024 1 ${1 + Math.floor(at / 24)} ${at % 24} ${v(at)}`),
      'column 5',
      HOURS,
    ],
    [
      'a date and a far hour',
      table('instant,dteday,yr,hr,cnt', (at) => `${at + 1},${iso(at).slice(0, 10)},0,${at % 24},${v(at)}`),
      'cnt',
      HOURS,
    ],
    [
      'numbered half hours',
      table('Date,Settlement Period,a', (at) => `${day(Math.floor(at / 48))},${(at % 48) + 1},${v(at)}`, 96),
      'a',
      '2024-01-01 00:30|17',
      96,
    ],
    [
      'clock times as numbers',
      table('Year,DOY,MST,a', (at) => `2024,1,${Number(clock(at * 10).replace(':', ''))},${v(at)}`),
      'a',
      '2024-01-01 00:10|17',
    ],
    [
      'periods with a zone',
      table(
        'MTU,a',
        (at) => `13.01.2024 ${clock(at * 15)} - 13.01.2024 ${clock(at * 15 + 15)} (CET),${v(at)}`,
      ),
      'a',
      '2024-01-13 00:15|17',
    ],
    [
      'periods within a day',
      table('when,a', (at) => `2024-01-01 ${clock(at * 15)}-${clock(at * 15 + 15)},${v(at)}`),
      'a',
      '2024-01-01 00:15|17',
    ],
    [
      'periods of the clock',
      table('date,slot,a', (at) => `2024-01-01,${clock(at * 15)}-${clock(at * 15 + 15)},${v(at)}`),
      'a',
      '2024-01-01 00:15|17',
    ],
    [
      'a start and an end',
      table(
        'TYPE,DATE,START TIME,END TIME,USAGE',
        (at) => `Electric,2024-01-01,${clock(at * 15)},${clock(at * 15 + 14)},${v(at)}`,
      ),
      'USAGE',
      '2024-01-01 00:15|17',
    ],
    [
      'numbered months',
      table('TIME_PERIOD,OBS_VALUE', (at) => `2020M${two(at + 1)},${v(at)}`, 12),
      'OBS_VALUE',
      '2020-02-01|17',
      12,
    ],
    [
      'short months',
      table('Month,a', (at) => `${MONTHS[at % 12]}-${20 + Math.floor(at / 12)},${v(at)}`),
      'a',
      '2020-02-01|17',
    ],
    [
      'compact months',
      table(',Mkt', (at) => `${1990 + Math.floor(at / 12)}${two((at % 12) + 1)},${v(at)}`),
      'Mkt',
      '1990-02-01|17',
    ],
    [
      'the day of the export beside the stamps',
      table('Export date,read,a', (at) => `2024-06-01,${iso(at)},${v(at)}`),
      'a',
      HOURS,
    ],
    ['slots named by their ends', days((at) => clock(at * 30 + 30), 48), 'value', HOURS, 144],
    [
      'slots beside compact dates',
      days((at) => clock(at * 60), 24)
        .replace(/2024-01-/g, '202401')
        .replace(/,[^,]*$/gm, ''),
      'value',
      HOURS,
      72,
    ],
    [
      'slots without colons',
      days((at) => clock(at * 30).replace(':', ''), 48),
      'value',
      '2024-01-01 00:30|17',
      144,
    ],
    ['ranges of hours', days((at) => `${at}-${at + 1}`, 24), 'value', HOURS, 72],
    ['numbered hours', days((at) => `H${at + 1}`, 24), 'value', HOURS, 72],
    ['bare numbers of slots', days((at) => at + 1, 96), 'value', '2024-01-01 00:15|17', 288],
    [
      'a year in each row',
      table(
        `Year,${MONTHS},J-D`,
        (at) => `${2020 + at},${at < 2 ? cells(12) : [...cells(6), ...range(6, () => '***')]},1${at}`,
        3,
      ),
      'value',
      '2020-02-01|17',
    ],
    [
      'a year in each column',
      table('Month,2020,2021,2022', (at) => `${MONTHS[at]},${v(at)},${v(at + 1)},${v(at + 2)}`, 12),
      'value',
      '2020-02-01|17',
      36,
    ],
    [
      'a month in each row',
      table(`year,month,${range(31, (at) => `d${at + 1}`)}`, (at) => `2024,${at + 1},${cells(31)}`, 2),
      'value',
      DAYS,
      60,
    ],
    [
      'a country in each row',
      `"Data Source","Indicators",\n\n"Last Updated Date","2024-06-28",\n\n${table(`"Country Name","Country Code",${range(40, (at) => `"${1960 + at}"`)},`, (at) => `"Land, ${at}","L${at}",${range(25, () => '""')},${cells(15)},`, 2)}`,
      'value',
      '1986-01-01|17|Land, 0',
    ],
    [
      'flags behind values',
      table(
        `freq,geo\\TIME_PERIOD\t${range(15, (at) => `${2000 + at} `).join('\t')}`,
        (at) => `A,L${at}\t${cells(15).join(' p\t')}`,
        2,
      ),
      'value',
      '2001-01-01|17|A,L0',
    ],
    [
      'years beside the day of the export',
      table('LAST UPDATE,TIME_PERIOD,a', (at) => `14/03/24,${1990 + at},${v(at)}`),
      'a',
      '1991-01-01|17',
    ],
    [
      'months without a header',
      linesOf(3, (at) => `${2020 + at},${cells(12)}`),
      'value',
      '2020-02-01|17',
      36,
    ],
  ])('%s', check);

  test.each([
    [
      'sensors with numbers',
      table(`time,${range(24, (at) => `s${at + 1}`)}`, (at) => `${day(at)},${cells(24, at)}`),
      's1',
      DAYS,
    ],
    [
      'sensors with bare numbers',
      table(`time,${range(24)}`, (at) => `${iso(at)},${cells(24, at)}`),
      '0',
      HOURS,
    ],
    [
      'editions of one series',
      table('date,2021,2022,2023', (at) => `${day(at)},${cells(3, at)}`),
      '2021',
      DAYS,
    ],
    ['a heart rate', table('date,hr', (at) => `${day(at)},${v(at) + 50}`), 'hr', '2024-01-02|67'],
  ])('%s are no times', check);

  test('keys overrule each choice', async () => {
    expect(
      (
        await readContent(
          days((at) => `H${at + 1}`, 24),
          { unroll: false },
        )
      ).rows,
    ).toBe(3);
    const text = table('y,m,a', (at) => `2020,${at + 1},${v(at)}`, 12);
    expect((await readSeries(text, { timeParts: { year: 'y', month: 'm' } })).rows[1]).toBe('2020-02-01|17');
    const named = text.replace('y,m', 'year,month');
    expect((await readSeries(named, { timeParts: false })).time).toBeUndefined();
    await expect(
      readSeries(named.replace('2020,5', '2020,15'), { timeParts: { year: 'year', month: 'month' } }),
    ).rejects.toThrow('line 6: "2020 15"');
  });

  test('in a workbook, h:mm wraps at midnight and [h]:mm does not', async () => {
    const withFormat = (formatCode) => {
      const parts = workbookParts({
        Data: [
          ['day', 'time', 'a'],
          ...range(4, (at) => ['2024-01-01', new Date(Date.UTC(1899, 11, 30, 12 * at)), v(at)]),
        ],
      });
      parts['xl/styles.xml'] =
        `<s><numFmt numFmtId="164" formatCode="${formatCode}"/><cellXfs><xf/><xf numFmtId="164"/></cellXfs></s>`;
      return readContent(zipOf(parts), { sort: false, split: false });
    };
    expect((await withFormat('h:mm')).stamps[3]).toBe('2024-01-01 12:00:00');
    expect((await withFormat('[h]:mm')).stamps[3]).toBe('2024-01-02 12:00:00');
  });
});

describe('what is missing', () => {
  const withCells = (odd, value = (at) => v(at) + (at % 4) / 4) =>
    table('day,a', (at) => `${day(at)},${at % 10 === 1 ? odd : value(at)}`, 60);
  const second = async (...given) => (await readSeries(...given)).rows[1].split('|')[1];

  test.each([
    -200,
    -9999,
    '-99.99',
    -999.9,
    9999,
    32767,
    'unavailable',
    'No Data',
    '#SPILL!',
    '#¡DIV/0!',
    ':',
    '****',
  ])('%s is missing', async (code) => {
    expect(await second(withCells(code))).toBe('NaN');
  });

  test.each([
    ['a zero', 0, (at) => 500 + v(at)],
    ['a recurring spike', 500, v],
    ['a pressure of 999', 999, (at) => 990 + v(at) + at / 8],
    ['a frost', -20, (at) => v(at) - 18 + at / 8],
  ])('%s is a value', async (_, odd, value) => expect(await second(withCells(odd, value))).toBe(String(odd)));

  test('the advice on a code and on a bound works', async () => {
    expect((await readSeries(withCells(-200))).warnings[0]).toMatch(
      /-200 in "a".*read.missingCodes to false/,
    );
    expect(await second(withCells(-200), { missingCodes: false })).toBe('-200');
    expect(await second(withCells(500), { missingCodes: { A: [500] } })).toBe('NaN');
    const bounds = await Promise.all(
      [undefined, 'bound', 'missing'].map((bounds) => second(withCells('<3'), { bounds })),
    );
    expect(bounds).toEqual(['1.5', '3', 'NaN']);
  });

  test('cells with units are numbers in one unit', async () => {
    expect(await second(withCells('1.5 s', (at) => `${v(at)} ms`))).toBe('1500');
    expect(await second(withCells('-2.5 °C', (at) => `${v(at)} °C`))).toBe('-2.5');
    expect(await second(withCells('1.2B', (at) => `${v(at)}M`))).toBe('1200000000');
    await expect(second(withCells('3 kg', (at) => `${v(at)} ms`))).rejects.toThrow('"3 kg"');
  });
});
