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

/** Holds the manual's first example against the app, on lines of a time and a value. */
async function expectTheAppsResults(lines, settings) {
  const data = writeScratchFile('data.csv', ['timestamp,value', ...lines].join('\n'));
  const rows = run(readyModels, data)
    .split('\n')
    .map((line) => line.split(' '));
  const forecasts = readResults(await runInline({ kind: 'forecast', data, ...settings }));
  const alerts = readResults(await runInline({ kind: 'anomaly', data, ...settings }));
  expect(rows).toHaveLength(lines.length);
  expect(rows.slice(199, -1).map(([, next]) => next)).toEqual(
    forecasts.slice(200).map((row) => row.forecast_1),
  );
  expect(rows.map(([, , alert]) => alert === 'true')).toEqual(alerts.map((row) => row.alert === '1'));
}

const linesOf = (file) => readFileSync(file, 'utf8').trim().split('\n');

it("gives the app's forecasts and alerts on the sample, in the manual's first example", () =>
  expectTheAppsResults(linesOf(path.join(projectRoot, 'samples', 'meter.csv')).slice(1)));

it.runIf(hasSharedData())('gives them on the first two months of hot gym too', () => {
  const lines = linesOf(sharedData('hotgym', 'gymdata.csv')).slice(3, 1503);
  const withIsoTime = (line) => {
    const [month, day, year, hour, , kw] = line.split(/[/ :,]/).map(Number);
    return `${new Date(Date.UTC(2000 + year, month - 1, day, hour)).toISOString().slice(0, 16)},${kw}`;
  };
  return expectTheAppsResults(lines.map(withIsoTime), { warmUp: 200 });
});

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
