// Measures sweeps. Name the parts to run, or none for all:
//   node test/bench/sweep.bench.js [tpe] [overhead] [target] [list]
// `target` is by the clock, and needs two idle cores. The others are by processor time or by results.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { chromium } from '@playwright/test';
import { chromiumOptions } from '../../build/chromium.js';
import { here, htmLab, launcher, mean, scratch, short } from './command.js';

const data = (file) => here(`../../../shared/data/${file}`);
const gym = data('hotgym/gymdata.csv');

function write(name, text) {
  writeFileSync(path.join(scratch, name), text);
  return path.join(scratch, name);
}

function sweep(config, ...flags) {
  const record = htmLab('run', write('sweep.json', JSON.stringify({ kind: 'sweep', ...config })), ...flags);
  rmSync(record.folder, { recursive: true });
  return record;
}

const head = (file, lines) =>
  write(path.basename(file), readFileSync(file, 'utf8').split('\n').slice(0, lines).join('\n'));
const logRange = (min, max) => ({ min, max, log: true });

/** HTM alone, on a small model and the first rows, so that hundreds of trials stay cheap. */
function tpe() {
  const [BUDGET, REPEATS] = [40, 8];
  const small = {
    kind: 'forecast',
    blend: false,
    pooler: { columnDimensions: [256], numActiveColumnsPerInhArea: 16 },
    memory: { cellsPerColumn: 4, activationThreshold: 8, minThreshold: 6 },
  };
  const tasks = {
    "Hot gym, NuPIC's classifier, 1 step": {
      data: head(gym, 1503),
      base: {
        ...small,
        steps: 1,
        classifier: { type: 'sdr' },
        encoders: [
          { type: 'date', timeOfDay: { w: 21, radius: 1 }, weekend: { w: 21 } },
          { type: 'rdse', field: 'consumption', n: 400, w: 21, resolution: 0.88 },
        ],
      },
      vary: {
        'classifier.alpha': logRange(0.001, 1),
        'encoders.0.timeOfDay.radius': logRange(1, 12),
        'encoders.1.resolution': logRange(0.3, 20),
        'pooler.boostStrength': { min: 0, max: 10 },
      },
    },
    'NYC taxi, soft classifier, 5 steps': {
      data: head(data('nab/data/realKnownCause/nyc_taxi.csv'), 1501),
      base: { ...small, steps: 5 },
      vary: {
        'classifier.encoderRate': logRange(0.0003, 1),
        'classifier.columnRate': logRange(0.0003, 1),
        'classifier.cellRate': logRange(0.0003, 1),
        'pooler.boostStrength': { min: 0, max: 10 },
      },
    },
  };
  for (const [name, task] of Object.entries(tasks)) {
    const [random, tpe] = ['random', 'tpe'].map((search) =>
      Array.from(
        { length: REPEATS },
        (_, seed) => sweep({ ...task, search, seed, seeds: [0], trials: BUDGET }).metrics,
      ),
    );
    const row = (key) => {
      const gains = tpe.map((metrics, at) => (100 * (random[at][key] - metrics[key])) / random[at][key]);
      const gain = mean(gains);
      return {
        random: Number(mean(random.map((metrics) => metrics[key])).toPrecision(4)),
        TPE: Number(mean(tpe.map((metrics) => metrics[key])).toPrecision(4)),
        'gain, %': short(gain),
        'its standard error': short(Math.sqrt(mean(gains.map((each) => (each - gain) ** 2)) / (REPEATS - 1))),
        'TPE ahead': `${gains.filter((each) => each > 0).length} of ${REPEATS}`,
      };
    };
    console.log(`${name}: the winner's mean absolute error after ${BUDGET} trials`);
    console.table({ 'earlier rows': row('best'), 'held-out rows': row('bestLater') });
  }
}

const hotgym = (trials) => ({
  base: here('hotgym.yaml'),
  data: gym,
  search: 'random',
  trials,
  vary: { 'classifier.alpha': logRange(0.01, 0.3), 'memory.initialPermanence': { min: 0.15, max: 0.3 } },
});

/** The difference between a long and a short sweep leaves the start of the process out. */
function overhead() {
  const perTrial = (more) => {
    const [few, many] = [4, 24].map((trials) => sweep({ ...hotgym(trials), ...more }).cpuMicros);
    return short((many - few) / 20 / 1000);
  };
  const tenRows = {
    data: head(gym, 13),
    base: {
      kind: 'forecast',
      read: { dateOrder: 'month-first' },
      pooler: { columnDimensions: [64], numActiveColumnsPerInhArea: 20 },
    },
    vary: { 'pooler.boostStrength': { min: 0, max: 3 } },
  };
  console.table({ 'CPU ms per trial': { hotgym: perTrial({}), 'ten rows, tiny model': perTrial(tenRows) } });
}

/** Needs Linux's taskset. One worker is not one core: V8 collects and compiles on whichever is idle. */
function target() {
  const [oneCore, oneWorker, both] = [
    ['0', '1'],
    ['0,1', '1'],
    ['0,1', '2'],
  ].map(([cores, workers]) => {
    execFileSync('taskset', ['--all-tasks', '--cpu-list', '--pid', cores, String(process.pid)]);
    const began = performance.now();
    const { metrics } = sweep(hotgym(100), '--workers', workers);
    if (metrics.finishedTrials !== 100) throw new Error('Some trials failed.');
    return (performance.now() - began) / 1000;
  });
  const line = (seconds) => ({ seconds: short(seconds), 'two workers are faster by': short(seconds / both) });
  console.table({
    'one core': line(oneCore),
    'two cores, one worker': line(oneWorker),
    'two cores, two workers': line(both),
  });
}

/** In browser mode, on the main threads. Processor time is read from /proc, so this part needs Linux. */
async function list() {
  const RUNS = 2000;
  const workspace = path.join(scratch, 'many');
  const { folder } = htmLab('forecast', head(gym, 400));
  const ids = Array.from({ length: RUNS }, (_, at) => `run-${at}`);
  for (const id of ids) {
    mkdirSync(path.join(workspace, 'runs', id), { recursive: true });
    for (const file of ['run.json', 'config.yaml'])
      copyFileSync(path.join(folder, file), path.join(workspace, 'runs', id, file));
  }
  const server = spawn(process.execPath, [launcher, 'serve', '--port', '0', '--workspace', workspace]);
  const browser = await chromium.launch(chromiumOptions);
  try {
    const url = String((await once(server.stdout, 'data'))[0]).trim();
    const page = await browser.newPage();
    const devTools = await page.context().newCDPSession(page);
    await devTools.send('Performance.enable', { timeDomain: 'threadTicks' });
    const used = async () => ({
      lab: Number(readFileSync(`/proc/${server.pid}/schedstat`, 'utf8').split(' ')[0]) / 1e6,
      window:
        1000 *
        (await devTools.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration')
          .value,
    });
    const shown = (selector) => page.locator(selector).first().waitFor({ timeout: 0 });
    const visit = (route) => page.evaluate((hash) => (location.hash = hash), route);
    const steps = {
      'open the app on the list': () => page.goto(`${url}#/runs`).then(() => shown('[data-run]')),
      'reload the window': () => page.reload().then(() => shown('[data-run]')),
      'filter it': () => page.getByLabel('Filter').fill('gym'),
      'sort it': () => page.getByRole('button', { name: 'Name', exact: true }).click(),
      'compare 100': () =>
        visit(`/compare?run=${ids.slice(0, 100).join('&run=')}`).then(() => shown('.figures')),
    };
    const table = {};
    for (const [name, step] of Object.entries(steps)) {
      const before = await used();
      // A page that loads starts its count afresh.
      if (/^(open|reload)/.test(name)) before.window = 0;
      await step();
      const after = await used();
      table[name] = {
        'lab, CPU ms': short(after.lab - before.lab),
        'window, CPU ms': short(after.window - before.window),
      };
    }
    console.log(`With ${RUNS} runs`);
    console.table(table);
  } finally {
    await browser.close();
    server.kill();
  }
}

const parts = { tpe, overhead, target, list };
const named = process.argv.slice(2);
for (const name of named.length > 0 ? named : Object.keys(parts)) await parts[name]();
