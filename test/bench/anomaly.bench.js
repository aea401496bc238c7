// The anomaly detector's scores, cost and scale, measured through the built command.
//   node test/bench/anomaly.bench.js DATA [scores|rows|noise|triggers|presets|cost|scale ...]
// DATA holds nab/ and cloud-monitoring/ in NAB's layout, the labelled tables of ucr/, tsb-u/, skab/ and asd/,
// and hotgym/gymdata.csv.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Encoder } from 'cbor-x';
import { WebSocket } from 'ws';
import {
  costAgainstHotgym,
  htmLab,
  launcher,
  mean,
  median,
  scratch,
  short,
  writeLongSeries,
} from './command.js';

const [dataFolder, ...asked] = process.argv.slice(2);
if (!dataFolder) throw new Error('Name the folder that holds the corpora.');

const SEEDS = [0, 1, 2];
const CORPORA = ['nab', 'cloud-monitoring'];
const config = path.join(scratch, 'benchmark.yaml');
writeFileSync(config, 'kind: benchmark\n');

function readNumbers(folder, name) {
  const [header, ...lines] = readFileSync(path.join(folder, name), 'utf8').trim().split('\n');
  const columns = header.split(',');
  return lines.map((line) =>
    Object.fromEntries(line.split(',').map((cell, at) => [columns[at], Number(cell)])),
  );
}

/** The standard score of every second file. The defaults were tuned on those from the first on. */
function halfScore({ folder }, first) {
  const files = readNumbers(folder, 'results.csv').filter((_, at) => at % 2 === first);
  return (
    (50 * mean(files.map(({ reward, hits, penalty }) => reward + hits - 0.11 * penalty))) /
    mean(files.map(({ windows }) => windows))
  );
}

function runCorpus(corpus, seeds, settings) {
  const words = [
    'run',
    config,
    '--data',
    path.join(dataFolder, corpus),
    ...settings.flatMap((key) => ['--set', key]),
  ];
  return seeds.map((seed) => htmLab(...words, '--seed', `${seed}`));
}

function benchmark(corpus, seeds, ...settings) {
  const runs = runCorpus(corpus, seeds, settings);
  const over = (measure) => short(mean(runs.map(measure)));
  const metrics = (...keys) => keys.map((key) => over((run) => run.metrics[key])).join(' / ');
  return {
    'at 0.5': metrics('score', 'scoreLowFalseAlarms', 'scoreLowMisses'),
    'by seed': runs.map((run) => short(run.metrics.score)).join(', '),
    'tuning half': over((run) => halfScore(run, 0)),
    'other half': over((run) => halfScore(run, 1)),
    'best threshold': metrics('bestScore', 'bestScoreLowFalseAlarms', 'bestScoreLowMisses'),
    'hits / misses / false': metrics('hits', 'misses', 'falseAlarms'),
  };
}

const tabulate = (names, describe) =>
  console.table(Object.fromEntries(names.map((name) => [name, describe(name)])));

function scores() {
  tabulate(CORPORA, (corpus) => benchmark(corpus, SEEDS));
}

/** Without the pattern trigger, nothing depends on the seed or on the model, so a tiny one does. */
const WITHOUT_HTM = ['detector.pattern=false', 'pooler.columnDimensions=[80]', 'memory.maxSegments=40'];

/** The novelty of numbers does not depend on the HTM model. SKAB is scored by its episodes, which do. */
function rows() {
  for (const corpus of ['skab', 'tsb-u', 'asd', 'ucr']) {
    const runs = corpus === 'skab' ? runCorpus(corpus, SEEDS, []) : runCorpus(corpus, [0], WITHOUT_HTM);
    console.log(corpus);
    tabulate(['', 'Level', 'Step', 'Always'], (method) =>
      Object.fromEntries(
        ['vusPr', 'aucPr', 'top1', 'f1', 'falseAlarmRate'].map((key) => [
          key,
          short(mean(runs.map(({ metrics }) => metrics[key + method] ?? NaN))),
        ]),
      ),
    );
  }
}

/** Alerts on 20,000 rows of normal noise, which is other noise for each seed. */
function noise() {
  const file = path.join(scratch, 'noise.csv');
  tabulate(['timestamp,value', 'value'], (header) =>
    SEEDS.map((seed) => {
      let state = 1 + 1_000_003 * (seed + header.length);
      const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
      const lines = Array.from({ length: 20_000 }, (_, row) => {
        const value = Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
        const time = new Date(Date.UTC(2015, 0, 1, 0, 5 * row)).toISOString();
        return `${header === 'value' ? '' : `${time},`}${value.toFixed(4)}`;
      });
      writeFileSync(file, [header, ...lines].join('\n'));
      return htmLab('detect', file, '--seed', `${seed}`).metrics.alerts;
    }),
  );
}

/** What each part adds: the score with that one switched off. */
function triggers() {
  for (const corpus of CORPORA) {
    console.log(corpus);
    tabulate(['pattern', 'shape', 'season', 'silence', 'allowForNoise'], (name) =>
      benchmark(corpus, [0], ...(name === 'pattern' ? WITHOUT_HTM : [`detector.${name}=false`])),
    );
  }
}

function presets() {
  tabulate(['numentaTM', 'numenta'], (preset) =>
    benchmark('nab', SEEDS, `preset=${preset}`, 'wholeFileRange=true'),
  );
}

function cost() {
  costAgainstHotgym(path.join(dataFolder, 'hotgym/gymdata.csv'), 'detect');
}

/** Asks browser mode for a run's dashboard as the window does: once cold, then zoomed to ever shorter stretches. */
async function timeViews(id) {
  const server = spawn(process.execPath, [launcher, 'serve', '--port', '0', '--workspace', scratch]);
  try {
    const [address] = await once(server.stdout, 'data');
    const socket = new WebSocket(String(address).trim().replace(/^http/, 'ws'));
    await once(socket, 'open');
    const cbor = new Encoder({ useRecords: false });
    const view = async (range) => {
      const began = performance.now();
      socket.send(cbor.encode({ id: 1, name: 'runs.view', input: { id, view: { controls: {}, range } } }));
      let reply;
      while (!reply) ({ reply } = cbor.decode((await once(socket, 'message'))[0]));
      if (!reply.ok) throw new Error(reply.message);
      return { millis: performance.now() - began, axis: reply.value.sections[0].panels[0].option.xAxis };
    };
    const cold = await view();
    const { min, max } = cold.axis;
    const zooms = [];
    for (let share = 0.9; share > 0.005; share /= 2)
      zooms.push((await view([min, min + share * (max - min)])).millis);
    socket.close();
    return {
      'open, ms': short(cold.millis),
      'zoom, ms': short(median(zooms)),
      'slowest zoom': short(Math.max(...zooms)),
    };
  } finally {
    server.kill();
    await once(server, 'exit');
  }
}

async function scale() {
  const table = {};
  for (const rows of [100_000, 1_000_000]) {
    const { folder, cpuMicros, peakMB } = htmLab('detect', writeLongSeries(rows));
    table[rows] = {
      'CPU µs per row': short(cpuMicros / rows),
      segments: readNumbers(folder, 'trace.csv').at(-1).segments,
      'peak MB': peakMB,
      ...(await timeViews(path.basename(folder))),
    };
  }
  console.table(table);
}

const parts = { scores, rows, noise, triggers, presets, cost, scale };
for (const name of asked.length > 0 ? asked : Object.keys(parts)) {
  console.log(name);
  await parts[name]();
}
