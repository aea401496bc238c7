import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { readResults, runInline, writeScratchFile } from '../support/inline-run';
import { hasSharedData, projectRoot, sharedData } from '../support/prerequisites';
import { scratchFolder } from '../support/scratch';
import { typeErrors } from './type-errors.js';

const manual = readFileSync(path.join(projectRoot, 'docs', 'library.md'), 'utf8');
const blocksOf = (text) => [...text.matchAll(/```js\n([^]*?)```/g)].map(([, code]) => code);
const [readyModels, quickStart, ...examples] = blocksOf(manual);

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

it.runIf(hasSharedData())(
  "gives the app's forecasts and alerts on hot gym, in the manual's first example",
  async () => {
    const file = sharedData('hotgym', 'gymdata.csv');
    const rows = run(readyModels, file)
      .split('\n')
      .map((line) => line.split(' '));
    const data = writeScratchFile('gym.csv', readFileSync(file, 'utf8').replace(/.*/, 'timestamp,value'));
    const forecasts = readResults(await runInline({ kind: 'forecast', data }));
    const alerts = readResults(await runInline({ kind: 'anomaly', data }));
    expect(rows.slice(657, -1).map(([, next]) => next)).toEqual(
      forecasts.slice(658).map((row) => row.forecast_1),
    );
    expect(rows.map(([, , alert]) => alert === 'true')).toEqual(alerts.map((row) => row.alert === '1'));
  },
);

it('prints what their comments say, in the examples of the manual and of every exported class', () => {
  const source = path.join(projectRoot, 'src-main');
  const commented = readdirSync(source, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .flatMap((name) => blocksOf(readFileSync(path.join(source, name), 'utf8').replace(/^ *\* ?/gm, '')));
  const all = [...examples, ...commented];
  const script = `
    console.warn = console.log;
    for (const [at, code] of ${JSON.stringify(all)}.entries()) {
      const file = new URL(\`\${at}.mjs\`, import.meta.url);
      (await import('node:fs')).writeFileSync(file, code);
      await import(file);
      console.log('---');
    }`;
  const printed = run(script).split('---').slice(0, -1);
  const promised = (code) => [...code.matchAll(/; \/\/ (.*)/g)].map(([, text]) => text).join('\n');
  expect(printed.map((text, at) => [all[at], text.trim()])).toEqual(
    all.map((code) => [code, promised(code)]),
  );

  const classes = run("console.log(Object.keys(await import('htm-lab')).join())").match(/\b[A-Z]\w+/g);
  expect(
    classes.filter((name) => !commented.some((code) => new RegExp(`import .*\\b${name}\\b`).test(code))),
  ).toEqual([]);
});

it('exports what the manual lists, and nothing else', () => {
  const listed = [...manual.split('## Exports')[1].matchAll(/^\| (`[^|]+)\|/gm)].flatMap(([, cell]) =>
    cell.match(/\w+/g),
  );
  const exported = run("console.log(Object.keys(await import('htm-lab')).join())").split(',');
  expect(exported.sort()).toEqual(listed.sort());
});

it.each(['nodenext', 'bundler'])(
  'has types that check under %s resolution, without internals',
  (resolution) => {
    expect(typeErrors(userProject(), resolution)).toBe('');
  },
);
