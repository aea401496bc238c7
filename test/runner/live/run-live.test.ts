import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { parseConfig } from '../../../src-main/runner/config/parse-config';
import { createRun } from '../../../src-main/runner/create-run';
import { executeRun } from '../../../src-main/runner/execute-run';
import { errorOf } from '../../../src-main/runner/failure';
import { kindNamed } from '../../../src-main/runner/registry';
import { openRun } from '../../../src-main/runner/saved-run';
import { singleThreadHost } from '../../../src-main/runner/single-thread-host';
import { newRunFolder } from '../../../src-main/runs/new-folder';
import { executeInline, readResults, runInline, writeScratchFile } from '../../support/inline-run';
import { eventually, linesOf, SMALL, splitSeries } from '../../support/live';
import { scratchFolder } from '../../support/scratch';
import { hourlySeries } from '../../support/series';

const BASE = { ...SMALL, warmUp: 40 };

function newRun(raw) {
  const folder = newRunFolder(scratchFolder(), raw.kind);
  createRun(folder, { config: parseConfig({ ...BASE, ...raw }).config, data: { name: 'live', hash: '' } });
  return folder;
}

/** One go at a live run, in this thread, with a checkpoint at every chance. */
function go(folder, address) {
  const events = [];
  let reason;
  const listener = { wants: 'rows', tell: (some) => events.push(...some) > 0 };
  const host = { ...singleThreadHost(folder.readRecord().kind, () => reason), listener };
  const start = { live: { address, readsStandardInput: true }, checkpointEveryMs: 1 };
  const ended = executeRun(folder, start, host).then(({ failure }) => {
    if (failure) throw errorOf(failure);
    return { ...openRun(folder), events };
  });
  const stop = () => ((reason = 'cancelled'), ended);
  onTestFinished(() => stop().catch(() => undefined));
  const until = (test) => Promise.race([eventually(test), ended]);
  return { events, ended, stop, until, reach: (row) => until(() => events.at(-1)?.row === row) };
}

/** In pieces that end in the middle of lines. */
function pipeInto(folder, content) {
  const bytes = Buffer.from(content).toString('latin1');
  const pieces = bytes.match(/[^]{1,1999}/g) ?? [];
  const stdin = vi.spyOn(process, 'stdin', 'get');
  stdin.mockReturnValue(
    Readable.from(
      pieces.map((piece) => Buffer.from(piece, 'latin1')),
      { objectMode: false },
    ),
  );
  return go(folder, { data: '-' }).ended.finally(() => stdin.mockRestore());
}

const pipe = (raw, text) => pipeInto(newRun({ data: '-', ...raw }), text);
const fromFile = (raw, text, name = 'load.csv') =>
  runInline({ ...BASE, ...raw, data: writeScratchFile(name, text) });
const textOf = ({ folder }, name = 'results.csv') => readFileSync(folder.file(name), 'utf8');

function asJsonLines(text) {
  const rows = linesOf(text)
    .slice(1)
    .map((line) => line.trim().split(','));
  return rows.map(([time, load]) => `${JSON.stringify({ time, load: Number(load) })}\n`).join('');
}

describe.each(['anomaly', 'forecast'])('a live %s run', (kind) => {
  const series = hourlySeries(150);
  const split = splitSeries(130, { north: 0, south: 0, east: 55, west: 110, last: 126 });

  it.each([
    ['CSV', series],
    ['JSON Lines', asJsonLines(series)],
    ['missing values', series.replace(/(0[37]:00),.*/g, '$1,')],
    ['decimal commas below a title', `Meter 7\n${series.replaceAll(',', ';').replaceAll('.', ',')}`],
    [
      'decimal commas that come only after the warm-up',
      series.replace(/,(.*)/g, (_, load, at) =>
        at < 2000 ? `;${load.split('.')[0]}` : `;${load.replace('.', ',')}`,
      ),
    ],
    ['bare numbers', series.replace(/^.*,/gm, '').replace('load\n', '')],
    ['less than a warm-up', hourlySeries(25)],
    ['ids that come late', split],
  ])('gives the results of a file for %s', async (_, text) => {
    const [live, file] = [await pipe({ kind }, text), await fromFile({ kind }, text)];
    expect(live.record.status).toBe('finished');
    expect(textOf(live)).toBe(textOf(file));
    if (kind === 'forecast')
      expect(linesOf(textOf(live, 'future.csv')).sort()).toEqual(linesOf(textOf(file, 'future.csv')).sort());
    for (const [key, value] of Object.entries(file.record.metrics))
      expect(live.record.metrics[key]).toEqual(value === null ? null : expect.closeTo(value, 9));
    expect(live.events.map(({ row }) => row)).toEqual([...readResults(file).keys()]);
  });

  it('is stopped and resumed anywhere, tells of each row once, and can be replayed', async () => {
    const data = writeScratchFile('load.csv', '');
    const folder = newRun({ kind, data, follow: true });
    const lines = linesOf(splitSeries(130, { north: 0, south: 0, east: 55 }));
    const told = [];
    let written = 0;
    for (const end of [30, 150, 200, 290, lines.length]) {
      appendFileSync(data, lines.slice(written, (written = end)).join(''));
      const run = go(folder, { data, follow: true });
      await (end === 30 ? run.until(() => folder.has('head.state')) : run.reach(end - 2));
      told.push(...(await run.stop()).events.map(({ row }) => row));
    }
    const run = openRun(folder);
    expect(textOf(run)).toBe(textOf(await fromFile({ kind }, lines.join(''))));
    expect(told).toEqual([...lines.slice(1).keys()]);
    expect(folder.readText('log.txt')).toContain('Going on from the checkpoint');
    expect(run.record.warnings).toEqual([]);
    const replay = await kindNamed(kind).replay(run);
    expect(await replay.frame({ row: lines.length - 2 }, Infinity)).toMatchObject({ warnings: [] });
  });

  it.each([
    ['only new rows', hourlySeries(50, { from: 100 }), 0],
    ['all rows again', series, 100],
    ['some rows again', hourlySeries(70, { from: 80 }), 20],
    ['rows without a header', hourlySeries(50, { from: 100 }).replace('time,load\n', ''), 0],
    ['JSON Lines', asJsonLines(hourlySeries(50, { from: 100 })), 0],
  ])('goes on from a finished run with %s', async (_, text, covered) => {
    const { folder } = await fromFile({ kind }, hourlySeries(100));
    const live = await pipeInto(folder, text);
    expect(textOf(live)).toBe(textOf(await fromFile({ kind }, series)));
    expect(live.record.live).toMatchObject({ covered, skipped: 0 });
    expect(live.events).toHaveLength(50);
  });

  it('gives an id that first comes in further rows its own model', async () => {
    const lines = linesOf(splitSeries(130, { north: 0, south: 0, east: 70 }));
    const { folder } = await fromFile({ kind }, lines.slice(0, 121).join(''));
    const furtherData = writeScratchFile('more.csv', lines[0] + lines.slice(121).join(''));
    const run = await executeInline(folder, { furtherData });
    expect(textOf(run)).toBe(textOf(await fromFile({ kind }, lines.join(''))));
    expect(run.config.streams.map(({ id }) => id)).toEqual(['north', 'south', 'east']);
  });
});

it('watches columns that are zero until they jump, as it does in a file, and names the others', async () => {
  const lines = linesOf(hourlySeries(150)).slice(1);
  const cells = (row) => [row < 120 ? 0 : 7, 0, 2024, 'ok', 0, 0];
  const rows = lines.map((line, row) => `${line.trim()},${cells(row)}\n`);
  const text = (count) => `time,load,leak,failures,year,note,fault,label\n${rows.slice(0, count).join('')}`;
  const config = { kind: 'anomaly', allFields: true };
  const [live, file] = [await pipe(config, text(150)), await fromFile(config, text(150))];
  expect(readResults(live)[120]).toMatchObject({ alert: '1', field: 'leak' });
  expect(textOf(live)).toBe(textOf(file));
  expect(readResults(await fromFile(config, text(100)))).toEqual(readResults(file).slice(0, 100));
  expect(live.record.decisions).toMatchObject({
    field:
      'Every column of measurements is watched: "load", "leak", "failures". ' +
      'Left out: "year" tells the time, "note" never changes, "label" looks like a label.',
    labelColumn: expect.stringContaining('"fault" holds only 0 and 1'),
  });
});

it.each([
  ['windows-1251', 'Москва'],
  ['gb18030', '北京'],
  ['shift_jis', '東京'],
  ['euc-kr', '서울'],
])('warns of a source in %s, and reads it once that is set', async (encoding, name) => {
  const bytes = iconv.encode(hourlySeries(5, { header: `time,${name}` }), encoding);
  const guessed = await pipe({ kind: 'anomaly' }, bytes);
  expect(guessed.record.warnings[0]).toMatch(new RegExp(`not UTF-8.*set read.encoding.*${encoding}`));
  const told = await pipe({ kind: 'anomaly', read: { encoding } }, bytes);
  expect(told.config.field).toBe(name);
  expect(told.record.warnings.join()).not.toContain('UTF-8');
});

it.each([
  ['The source is in utf-16le', iconv.encode(hourlySeries(5), 'utf-16')],
  ['The source is packed with gzip', gzipSync(hourlySeries(5))],
])('stops with "%s"', async (message, bytes) => {
  await expect(pipe({ kind: 'anomaly' }, bytes)).rejects.toThrow(message);
});

it('counts, logs and skips bad lines, in the warm-up and after it', async () => {
  const lines = linesOf(hourlySeries(120));
  const bad = [
    'garbage\n',
    '2024-01-01 00:30,soon\n',
    '1,2,3\n',
    '2024-01-01 00:30,"open\n',
    '\x01\0,\uFFFD\n',
  ];
  const text = [lines.slice(0, 9), bad, lines.slice(9, 80), bad, '# a comment\n', lines[0], lines.slice(80)]
    .flat()
    .join('');
  const live = await pipe({ kind: 'anomaly' }, text);
  expect(textOf(live)).toBe(textOf(await fromFile({ kind: 'anomaly' }, lines.join(''))));
  expect(live.record.live.skipped).toBe(10);
  const log = live.folder.readText('log.txt');
  expect(log).toContain('Line 11: "soon" in column "load" is not a number.');
  expect(log).toContain('Line 88: it has 3 cells, but the table has 2 columns.');
});

it('learns late and repeated stamps in the order of their arrival, and counts the late ones', async () => {
  const lines = linesOf(hourlySeries(100));
  const text = [...lines.slice(0, 70), lines[69], lines[50], ...lines.slice(70)].join('');
  const live = await pipe({ kind: 'anomaly' }, text);
  expect(textOf(live)).toBe(textOf(await fromFile({ kind: 'anomaly', read: { sort: false } }, text)));
  expect(live.record.live.late).toBe(1);
});

it('follows a file that is written anew with other columns and some of its old rows', async () => {
  const data = writeScratchFile('load.csv', hourlySeries(80));
  const run = go(newRun({ kind: 'anomaly', data, follow: true }), { data, follow: true });
  await run.reach(79);
  writeFileSync(data, hourlySeries(40, { from: 70 }).replace(/^(.*),(.*)$/gm, '$2,$1'));
  await run.reach(109);
  expect(textOf(await run.stop())).toBe(textOf(await fromFile({ kind: 'anomaly' }, hourlySeries(110))));
});

it('keeps its forecast running ahead of the last row', async () => {
  const data = writeScratchFile('load.csv', hourlySeries(60));
  const folder = newRun({ kind: 'forecast', data, follow: true });
  const run = go(folder, { data, follow: true });
  const firstAhead = (row) => run.until(() => readResults({ folder }, 'future.csv')[0]?.row === String(row));
  await firstAhead(60);
  appendFileSync(data, linesOf(hourlySeries(61)).at(-1));
  await firstAhead(61);
  expect(run.events.at(-1)).toMatchObject({ row: 60, stream: 'load', expected: expect.any(Number) });

  // A path that the results have overtaken is drawn from the row that it was made from.
  const future = folder.readText('future.csv');
  appendFileSync(data, linesOf(hourlySeries(90)).slice(62).join(''));
  await run.reach(89);
  const stopped = await run.stop();
  folder.writeText('future.csv', future);
  const { sections } = await kindNamed('forecast').view(stopped, { controls: {} });
  const { series } = sections[0].panels[0].option;
  const times = series.find(({ name }) => name === 'Forecast').data.map(([time]) => time);
  expect(times).toEqual(times.toSorted((a, b) => a - b));
  expect(times.at(-1)).toBe(Date.UTC(2024, 0, 1, 65));
});

it('alerts once when the source falls silent, without another row', async () => {
  const now = Date.now();
  const rows = Array.from(
    { length: 60 },
    (_, row) => `${new Date(now + (row - 60) * 100).toISOString()},${row % 7}\n`,
  );
  const data = writeScratchFile('load.csv', `time,load\n${rows.join('')}`);
  const folder = newRun({ kind: 'anomaly', data, follow: true });
  const run = go(folder, { data, follow: true });
  await run.until(() => folder.readRecord().live?.silent.length > 0);
  const { events } = await run.stop();
  expect(events.filter(({ row }) => row === null)).toMatchObject([
    { stream: 'load', reason: 'silence', alert: true },
  ]);
});

it.each([
  ['nothing', {}, '', /has no rows/],
  ['an unknown column', { field: 'lode' }, hourlySeries(60), /"lode"/],
])('refuses %s', async (_, keys, text, message) => {
  await expect(pipe({ kind: 'anomaly', ...keys }, text)).rejects.toThrow(message);
});
