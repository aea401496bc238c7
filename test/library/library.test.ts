import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { hasSharedData, projectRoot, sharedData } from '../support/prerequisites';
import { scratchFolder } from '../support/scratch';
import { typeErrors } from './type-errors.js';

const manual = readFileSync(path.join(projectRoot, 'docs', 'library.md'), 'utf8');
const [quickStart, saving] = [...manual.matchAll(/```js\n([^]*?)```/g)].map(([, code]) => code);

/** A project that has the built package and nothing else, not even the package's dependencies. */
function userProject() {
  const folder = scratchFolder();
  for (const name of ['package.json', 'out/main', 'out/types']) {
    cpSync(path.join(projectRoot, name), path.join(folder, 'node_modules', 'htm-lab', name), {
      recursive: true,
    });
  }
  return folder;
}

function run(code, ...args) {
  const file = path.join(userProject(), 'script.mjs');
  writeFileSync(file, code);
  return execFileSync(process.execPath, [file, ...args], { encoding: 'utf8' }).trim();
}

it.runIf(hasSharedData())("runs the manual's quick start, which learns to beat the last value", () => {
  const output = run(quickStart, sharedData('hotgym', 'gymdata.csv'));
  const rows = output.split('\n').map((line) => line.split(' ').map(Number));
  expect(rows).toHaveLength(4391);
  const lateError = (steps, column) =>
    rows
      .slice(-1000)
      .reduce((sum, [actual], at) => sum + Math.abs(actual - rows.at(at - 1000 - steps)[column]), 0);
  expect(lateError(1, 1)).toBeLessThan(lateError(1, 0));
  expect(lateError(5, 2)).toBeLessThan(lateError(5, 0));
});

it("runs the manual's example of saving", () => {
  expect(run(saving)).toBe(/\/\/ (\d+)\n$/.exec(saving)[1]);
});

it('exports what the manual lists, and nothing else', () => {
  const listed = [...manual.matchAll(/^\| (`[^|]+)\|/gm)].flatMap(([, cell]) => cell.match(/\w+/g));
  const exported = run("console.log(Object.keys(await import('htm-lab')).join())").split(',');
  expect(exported.sort()).toEqual(listed.sort());
});

it.each(['nodenext', 'bundler'])(
  'has types that check under %s resolution, without internals',
  (resolution) => {
    expect(typeErrors(userProject(), resolution)).toBe('');
  },
);
