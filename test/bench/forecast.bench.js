// The forecaster's accuracy, cost and scale, measured through the built command.
//   node test/bench/forecast.bench.js DATA [accuracy|sources|cost|scale|m4|m4cost ...]
// DATA holds hotgym/gymdata.csv, NAB under nab/, and under m4/ the tables {hourly,weekly}-{train,test}.csv.gz (id, time, value).
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { Encoder } from 'cbor-x';
import WebSocket from 'ws';
import { costAgainstHotgym, htmLab, launcher, mean, scratch, short, writeLongSeries } from './command.js';

const [dataFolder, ...asked] = process.argv.slice(2);
if (!dataFolder) throw new Error('Name the folder that holds hotgym/ and nab/.');

const SEEDS = [0, 1, 2];
const SERIES = [
  'hotgym/gymdata.csv',
  'nab/data/realKnownCause/nyc_taxi.csv',
  'nab/data/realKnownCause/ambient_temperature_system_failure.csv',
  'nab/data/realTweets/Twitter_volume_AMZN.csv',
].map((file) => path.join(dataFolder, file));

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

function cost() {
  costAgainstHotgym(SERIES[0], 'forecast', '--steps', '1,5');
}

const m4File = (name) => path.join(dataFolder, 'm4', `${name}.csv.gz`);
const m4Text = (name) => gunzipSync(readFileSync(m4File(name))).toString();

/** A table's rows as records, by id. */
function rowsById(text) {
  const [names, ...lines] = text
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const byId = new Map();
  for (const cells of lines) {
    const row = Object.fromEntries(
      names.map((name, at) => [name, name === 'id' ? cells[at] : Number(cells[at])]),
    );
    (byId.get(row.id) ?? byId.set(row.id, []).get(row.id)).push(row);
  }
  return byId;
}

/** The competition's own measure: the error over that of the value one `season` earlier, in the training part. */
function m4() {
  const table = {};
  for (const [name, horizon, season] of [
    ['hourly', 48, 24],
    ['weekly', 13, 1],
  ]) {
    const { folder, cpuMicros } = htmLab('forecast', m4File(`${name}-train`), '--horizon', `${horizon}`);
    const futures = rowsById(readFileSync(path.join(folder, 'future.csv'), 'utf8'));
    const tests = rowsById(m4Text(`${name}-test`));
    const scores = [...rowsById(m4Text(`${name}-train`))].map(([id, train]) => {
      const scale = mean(
        train.slice(season).map(({ value }, before) => Math.abs(value - train[before].value)),
      );
      const over = (score) =>
        mean(tests.get(id).map(({ value }, at) => score(value, futures.get(id)[at], at)));
      return {
        MASE: over((value, { forecast }) => Math.abs(value - forecast)) / scale,
        naive: over((value, _, at) => Math.abs(value - train.at((at % season) - season).value)) / scale,
        coverage: over((value, { low, high }) => Number(low <= value && value <= high)),
      };
    });
    const means = Object.keys(scores[0]).map((key) => [
      key,
      mean(scores.map((each) => each[key])).toFixed(3),
    ]);
    table[name] = {
      series: scores.length,
      ...Object.fromEntries(means),
      'CPU ms per series': short(cpuMicros / 1000 / scores.length),
    };
  }
  console.table(table);
}

/** A path against classifiers for each of its rows: 24 hourly series, less the time of the first 4. */
function m4cost() {
  const [header, ...lines] = m4Text('hourly-train').trim().split('\n');
  const idOf = (line) => line.split(',')[0];
  const ids = [...new Set(lines.map(idOf))].filter((_, at) => at % 8 === 0);
  const [many, few] = [24, 4].map((count) => {
    const file = path.join(scratch, `m4-${count}.csv`);
    writeFileSync(
      file,
      [header, ...lines.filter((line) => ids.slice(0, count).includes(idOf(line)))].join('\n'),
    );
    return file;
  });
  const millis = (...flags) =>
    (htmLab('forecast', many, ...flags).cpuMicros - htmLab('forecast', few, ...flags).cpuMicros) / 20_000;
  const [whole, spelled] = [
    millis('--horizon', '48'),
    millis('--steps', Array.from({ length: 48 }, (_, at) => at + 1).join()),
  ];
  console.table({
    'CPU ms per series': {
      '--horizon 48': short(whole),
      '48 steps': short(spelled),
      ratio: short(whole / spelled),
    },
  });
}

/** Of a row of the long series. */
const stampOf = (row) => Date.UTC(2015, 0, 1, 0, 5 * row);

/** How long the window waits for a saved run's dashboard: at first, and on zooming to ever shorter stretches. */
async function viewMillis(id, rows) {
  const server = spawn(process.execPath, [launcher, 'serve', '--port', '0', '--workspace', scratch], {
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

for (const part of [accuracy, sources, cost, scale, m4, m4cost])
  if (asked.length === 0 || asked.includes(part.name)) await part();
