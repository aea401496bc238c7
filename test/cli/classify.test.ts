import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { runCommand } from '../support/built';
import { writeScratchFile } from '../support/inline-run';
import { scratchFolder } from '../support/scratch';

it('classifies a table, and labels new records with the run', async () => {
  const cwd = scratchFolder();
  const htmLab = (line) => runCommand(line.split(' '), { cwd });
  const rows = Array.from({ length: 60 }, (_, at) => (at % 2 ? `${at / 100},low` : `${9 + at / 100},high`));
  writeScratchFile('levels.csv', ['x,level', ...rows].join('\n'), cwd);
  writeScratchFile('new.csv', 'x\n9.2\n0.3\n', cwd);

  const learned = await htmLab('classify levels.csv --out run');
  expect(learned).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('100.0% of 12 held-out records'),
  });
  expect(learned.stderr).toContain('"level" is taken as the label');

  const labelled = await htmLab('label run new.csv');
  expect(labelled.stdout).toMatch(/^record,predicted,.*\n1,high,.*\n2,low,.*\n$/);
  await htmLab('label run new.csv --to labels.csv');
  expect(readFileSync(path.join(cwd, 'labels.csv'), 'utf8')).toBe(labelled.stdout);
  expect((await htmLab('label run new.csv --to new.csv')).code).toBe(2);
});
