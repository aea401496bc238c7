import { appendFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatTime } from '../../src-main/common/time';
import { TableReader } from '../../src-main/runs/table-reader';
import { TableWriter } from '../../src-main/runs/table-writer';
import { scratchFolder } from '../support/scratch';

const scratchTable = () => path.join(scratchFolder(), 'table.csv');

it('reads back what was written', async () => {
  const file = scratchTable();
  const number = fc.oneof(
    fc.double({ noDefaultInfinity: true }),
    fc.integer().map((whole) => whole / 1000),
  );
  const text = fc.string({ unit: fc.constantFrom(...'ab,"\n=-\' é') });
  const time = fc.integer({ min: -1e12, max: 4e12 });
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(number, text, time)), async (rows) => {
      const writer = new TableWriter(file, ['n', '=s,', 't']);
      for (const [n, s, t] of rows) writer.write([n, s, formatTime(t, 120)]);
      writer.flush();
      const table = await new TableReader(file, { numbers: ['n'], texts: ['=s,'], times: ['t'] }).read();
      expect([...table.numbers('n')]).toEqual(rows.map(([n]) => n + 0));
      expect(table.texts('=s,')).toEqual(rows.map(([, s]) => s));
      expect([...table.numbers('t')]).toEqual(rows.map(([, , t]) => t + 7_200_000));
    }),
  );
});

it('follows a file that grows, waits for whole lines, and notices a rewrite', async () => {
  const file = scratchTable();
  const reader = new TableReader(file, { numbers: ['a'] });
  const column = async () => [...(await reader.read()).numbers('a')];
  expect(await column()).toEqual([]);
  writeFileSync(file, 'a,b\n1,2\n3');
  expect(await column()).toEqual([1]);
  appendFileSync(file, '4,5\n');
  expect(await column()).toEqual([1, 34]);
  writeFileSync(file, 'a,b\n7,2\n8,5\n9,9\n');
  expect(await column()).toEqual([7, 8, 9]);
});

it('names a damaged line', async () => {
  const file = scratchTable();
  writeFileSync(file, 'a,b\n1,2\n3\n');
  await expect(new TableReader(file, { numbers: ['a'] }).read()).rejects.toThrow(
    'table.csv is damaged at line 3',
  );
});
