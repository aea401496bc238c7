import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { formatTime, MINUTE } from '../../src-main/common/time';
import { RunFolder } from '../../src-main/runs/run-folder';
import { TableSummary } from '../../src-main/runs/summary/table-summary';
import { TableWriter } from '../../src-main/runs/table-writer';
import { scratchFolder } from '../support/scratch';

const FILE = 'results.csv';
const plan = { file: FILE, peaks: ['value'], means: { value: (line) => line.number('value') } };
const columns = { numbers: ['value'] };

/** One row a minute. */
function table(rows, valueAt, idAt = () => null) {
  const folder = new RunFolder(scratchFolder());
  const writer = new TableWriter(folder.file(FILE), ['row', 'timestamp', 'value', 'id']);
  for (let row = 0; row < rows; row++) writer.write([row, formatTime(row * MINUTE), valueAt(row), idAt(row)]);
  writer.flush();
  return folder;
}

it('samples a long series with its spikes, and gives every row of a zoomed stretch', async () => {
  const spikes = { 1: 9, 33_333: -9, 70_001: 8 };
  const { all } = await new TableSummary(
    table(80_000, (row) => spikes[row] ?? row % 7),
    plan,
  ).read();
  const sample = all.zoom().sample(columns);
  expect(sample.length).toBeLessThan(1200);
  expect([...sample.axis.rows]).toEqual(expect.arrayContaining([0, 1, 33_333, 70_001, 79_999]));
  expect([...sample.axis.x]).toEqual([...sample.axis.rows].map((row) => row * MINUTE));

  const close = all.zoom([50_000 * MINUTE, 50_099 * MINUTE]).sample(columns);
  expect([...close.axis.rows]).toEqual(
    expect.arrayContaining(Array.from({ length: 100 }, (_, at) => 50_000 + at)),
  );
  expect([...all.read(columns, 33_332, 33_335).numbers('value')]).toEqual([5, -9, 0]);
});

it('averages what is present, also after a huge value', async () => {
  const { all } = await new TableSummary(
    table(6, (row) => [1e18, 2, NaN, 4, 6, 8][row]),
    plan,
  ).read();
  expect([1, 3, 5].map((row) => all.mean('value', row - 2, row + 1))).toEqual([5e17, 3, 6]);
});

it.each([[['1', '11', '111']], [['a,"b', 'line\n1', '=c']]])(
  'tells the ids %j apart as the table grows',
  async (ids) => {
    const folder = table(
      60_000,
      (row) => row,
      (row) => [...ids, 'stray'][row % 4],
    );
    const whole = readFileSync(folder.file(FILE));
    const summary = new TableSummary(folder, { ...plan, ids });
    writeFileSync(folder.file(FILE), whole.subarray(0, 1001));
    expect((await (await summary.read()).series(ids[1])).length).toBeLessThan(10);
    appendFileSync(folder.file(FILE), whole.subarray(1001));
    const { spans, series } = await summary.read();
    expect(spans.map(({ length }) => length)).toEqual([15_000, 15_000, 15_000]);
    const values = (await series(ids[1])).read(columns).numbers('value');
    expect(values).toEqual(new Float64Array(15_000).map((_, at) => 4 * at + 1));
  },
);

it('starts from a saved summary only while that fits the table', async () => {
  const folder = table(300_000, (row) => row % 7);
  let added = 0;
  const counting = (key) => ({
    ...plan,
    totals: {
      key,
      schema: z.object({ rows: z.number() }),
      start: () => ({ rows: 0 }),
      add: (totals) => void (totals.rows++, added++),
    },
  });
  const rowsRead = async (key, rows) => {
    added = 0;
    const { totals, all } = await new TableSummary(folder, counting(key)).read();
    expect([totals.rows, all.length, all.mean('value', 0, all.axis.x.length).toFixed(3)]).toEqual([
      rows,
      rows,
      '3.000',
    ]);
    return added;
  };
  new TableSummary(folder, counting(1)).save(true);
  expect(folder.bytesOf('results-summary.state')).toBeLessThan(folder.bytesOf(FILE) / 200);
  appendFileSync(folder.file(FILE), '300000,,3,\n');
  expect(await rowsRead(1, 300_001)).toBe(1);
  expect(await rowsRead(2, 300_001)).toBe(300_001);
  const lines = readFileSync(folder.file(FILE), 'utf8');
  writeFileSync(folder.file(FILE), lines.replace('\n0,', '\n00,'));
  expect(await rowsRead(1, 300_001)).toBe(300_001);
  writeFileSync(folder.file('results-summary.state'), 'damaged');
  expect(await rowsRead(1, 300_001)).toBe(300_001);
});
