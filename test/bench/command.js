// Drives the built command for the benchmarks, in a scratch workspace.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const here = (file) => fileURLToPath(new URL(file, import.meta.url));
export const launcher = here('../../build/htm-lab.js');

export const scratch = mkdtempSync(path.join(tmpdir(), 'htm-lab-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

const usageFile = path.join(scratch, 'usage.json');
const usageHook = path.join(scratch, 'usage.cjs');
writeFileSync(
  usageHook,
  `process.on('exit', () => require('fs').writeFileSync(${JSON.stringify(usageFile)}, JSON.stringify(process.resourceUsage())));`,
);

let runs = 0;

/** Starts a run, and gives its record with its folder and what the whole process used. */
export const htmLab = commandOf(launcher);

export function commandOf(file) {
  return (...words) => startRun(file, words);
}

function startRun(file, words) {
  const folder = path.join(scratch, 'runs', `run-${runs++}`);
  const command = ['--require', usageHook, file, ...words, '--out', folder, '--workspace', scratch, '--json'];
  const began = performance.now();
  const record = JSON.parse(execFileSync(process.execPath, command, { stdio: ['ignore', 'pipe', 'ignore'] }));
  const usage = JSON.parse(readFileSync(usageFile, 'utf8'));
  return {
    ...record,
    folder,
    elapsedMs: performance.now() - began,
    cpuMicros: usage.userCPUTime + usage.systemCPUTime,
    peakMB: Math.round(usage.maxRSS / 1024),
  };
}

export const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const short = (value) => Number(value.toPrecision(3));

/** Copies a file's first lines. */
export function writeHead(file, lines) {
  const head = path.join(scratch, 'head.csv');
  writeFileSync(head, readFileSync(file, 'utf8').split('\n').slice(0, lines).join('\n'));
  return head;
}

/** Processor time per row of a command on `gymdata.csv` and of the hotgym workload, less that of ten rows. */
export function costAgainstHotgym(gym, ...command) {
  const head = writeHead(gym, 13);
  const commands = { default: command, hotgym: ['run', here('hotgym.yaml'), '--data'] };
  const micros = { default: [], hotgym: [] };
  for (let round = 0; round < 5; round++) {
    for (const [name, words] of Object.entries(commands)) {
      const [whole, start] = [gym, head].map((file) =>
        htmLab(...words, file, '--set', 'read.dateOrder=month-first'),
      );
      micros[name].push((whole.cpuMicros - start.cpuMicros) / (whole.data.rows - start.data.rows));
    }
  }
  const [ours, classic] = Object.values(micros).map(median);
  console.table({
    'CPU µs per row': { default: short(ours), hotgym: short(classic), ratio: short(ours / classic) },
  });
}

/** A synthetic series, five minutes apart: a daily shape, a slow drift and noise. */
export function writeLongSeries(rows) {
  let state = 1;
  const noise = () => (state = (state * 48271) % 2147483647) / 2147483647 - 0.5;
  let drift = 0;
  const lines = Array.from({ length: rows }, (_, row) => {
    drift = 0.999 * drift + noise();
    const value = 100 + Math.abs((row % 288) - 144) / 3 + drift + 12 * noise();
    return `${new Date(Date.UTC(2015, 0, 1, 0, 5 * row)).toISOString().slice(0, 19)},${value.toFixed(1)}\n`;
  });
  const file = path.join(scratch, `long-${rows}.csv`);
  writeFileSync(file, `timestamp,value\n${lines.join('')}`);
  return file;
}
