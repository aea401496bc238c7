// The forecaster's accuracy, cost and scale, measured through the built command.
//   node test/bench/forecast.bench.js DATA [accuracy|sources|cost|scale ...]
// DATA holds hotgym/gymdata.csv, and NAB under nab/.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { Encoder } from 'cbor-x';
import WebSocket from 'ws';

const here = (file) => fileURLToPath(new URL(file, import.meta.url));
const [dataFolder, ...asked] = process.argv.slice(2);
if (!dataFolder) throw new Error('Name the folder that holds hotgym/ and nab/.');
const scratch = mkdtempSync(path.join(tmpdir(), 'forecast-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

const COMMAND = here('../../build/htm-lab.js');
const SEEDS = [0, 1, 2];
const SERIES = [
  'hotgym/gymdata.csv',
  'nab/data/realKnownCause/nyc_taxi.csv',
  'nab/data/realKnownCause/ambient_temperature_system_failure.csv',
  'nab/data/realTweets/Twitter_volume_AMZN.csv',
].map((file) => path.join(dataFolder, file));

const usageFile = path.join(scratch, 'usage.json');
const usageHook = path.join(scratch, 'usage.cjs');
writeFileSync(
  usageHook,
  `process.on('exit', () => require('fs').writeFileSync(${JSON.stringify(usageFile)}, JSON.stringify(process.resourceUsage())));`,
);

let runs = 0;
function htmLab(...words) {
  const folder = path.join(scratch, 'runs', `run-${runs++}`);
  const command = [
    '--require',
    usageHook,
    COMMAND,
    ...words,
    '--out',
    folder,
    '--workspace',
    scratch,
    '--json',
  ];
  const record = JSON.parse(execFileSync(process.execPath, command, { stdio: ['ignore', 'pipe', 'ignore'] }));
  const usage = JSON.parse(readFileSync(usageFile, 'utf8'));
  return {
    ...record,
    folder,
    cpuMicros: usage.userCPUTime + usage.systemCPUTime,
    peakMB: Math.round(usage.maxRSS / 1024),
  };
}

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const short = (value) => Number(value.toPrecision(3));

/** Gives a function from a metric's name to its means over the seeds, at 1 and 5 steps. */
function scores(file, ...settings) {
  const flags = ['scoreFrom=1000', ...settings].flatMap((setting) => ['--set', setting]);
  const all = SEEDS.map(
    (seed) => htmLab('forecast', file, '--steps', '1,5', '--seed', `${seed}`, ...flags).metrics,
  );
  return (name) =>
    [1, 5].map((steps) => short(mean(all.map((metrics) => metrics[`${name}_${steps}`])))).join(', ');
}

const bySeries = (describe) =>
  console.table(Object.fromEntries(SERIES.map((file) => [path.basename(file, '.csv'), describe(file)])));

function accuracy() {
  bySeries((file) => {
    const of = scores(file);
    return {
      final: of('mae'),
      'HTM alone': of('htm_mae'),
      baselines: of('baseline_mae'),
      'last value': of('last_value_mae'),
      coverage: of('coverage'),
    };
  });
}

function sources() {
  bySeries((file) => ({
    'final, from encoder bits alone': scores(
      file,
      'classifier.columnRate=0',
      'classifier.cellRate=0',
      'classifier.encoderRate=0.025',
    )('mae'),
    'preset nupic': scores(file, 'preset=nupic')('mae'),
  }));
}

/** Processor time of the whole command, less that of a run on the first ten rows. */
function cost() {
  const [gym] = SERIES;
  const head = path.join(scratch, 'head.csv');
  writeFileSync(head, readFileSync(gym, 'utf8').split('\n').slice(0, 13).join('\n'));
  const commands = {
    default: ['forecast', '--steps', '1,5'],
    hotgym: ['run', here('hotgym.yaml'), '--data'],
  };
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

const stampOf = (row) => Date.UTC(2015, 0, 1, 0, 5 * row);

/** A synthetic series, five minutes apart: a daily shape, a slow drift and noise. */
function writeLongSeries(rows) {
  let state = 1;
  const noise = () => (state = (state * 48271) % 2147483647) / 2147483647 - 0.5;
  let drift = 0;
  const lines = Array.from({ length: rows }, (_, row) => {
    drift = 0.999 * drift + noise();
    const value = 100 + Math.abs((row % 288) - 144) / 3 + drift + 12 * noise();
    return `${new Date(stampOf(row)).toISOString().slice(0, 19)},${value.toFixed(1)}\n`;
  });
  const file = path.join(scratch, `long-${rows}.csv`);
  writeFileSync(file, `timestamp,value\n${lines.join('')}`);
  return file;
}

/** How long the window waits for a saved run's dashboard: at first, and on zooming to ever shorter stretches. */
async function viewMillis(id, rows) {
  const server = spawn(process.execPath, [COMMAND, 'serve', '--port', '0', '--workspace', scratch], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  try {
    const url = String(await once(server.stdout, 'data')).trim();
    const socket = new WebSocket(url.replace(/^http/, 'ws'));
    await once(socket, 'open');
    const cbor = new Encoder({ useRecords: false });
    const timeView = async (range) => {
      const began = performance.now();
      socket.send(cbor.encode({ id: 1, name: 'runs.view', input: { id, view: { controls: {}, range } } }));
      let reply;
      while (!reply) ({ reply } = cbor.decode((await once(socket, 'message'))[0]));
      if (!reply.ok) throw new Error(reply.message);
      return Math.round(performance.now() - began);
    };
    const cold = await timeView();
    const zooms = [];
    for (const share of [2, 4, 10, 100, 1000])
      zooms.push(await timeView([stampOf(0), stampOf(rows / share)]));
    socket.close();
    return { 'open ms': cold, 'zoom ms': zooms.join(', ') };
  } finally {
    server.kill();
  }
}

async function scale() {
  const table = {};
  for (const rows of [100_000, 1_000_000]) {
    const { folder, cpuMicros, peakMB } = htmLab('forecast', writeLongSeries(rows));
    const sizes = readdirSync(folder, { recursive: true }).map((name) => [
      name,
      statSync(path.join(folder, name)).size / 2 ** 20,
    ]);
    table[rows] = {
      'CPU µs per row': short(cpuMicros / rows),
      'peak MB': peakMB,
      'checkpoint MB': short(
        Math.max(...sizes.filter(([name]) => name.startsWith('checkpoint')).map(([, size]) => size)),
      ),
      'folder MB': short(sizes.reduce((sum, [, size]) => sum + size, 0)),
      ...(await viewMillis(path.basename(folder), rows)),
    };
  }
  console.table(table);
}

for (const part of [accuracy, sources, cost, scale])
  if (asked.length === 0 || asked.includes(part.name)) await part();
