// Compares the built command with that of another checkout, taking turns, so that both meet the same noise.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { commandOf, here, htmLab, median, short, writeHead } from '../command.js';

const TAXI = 'nab/data/realKnownCause/nyc_taxi.csv';
const GYM = 'hotgym/gymdata.csv';

/** Each gives a command's words, from a function that finds a data file. */
export const COMPARED = {
  hotgym: (data) => ['run', here('hotgym.yaml'), '--data', data(GYM)],
  anomaly: (data) => ['run', here('anomaly.yaml'), '--data', data(TAXI)],
  backtracking: (data) => ['run', data('hotgym/model.yaml'), '--data', data(GYM)],
  numenta: (data) => ['detect', data(TAXI), '--set', 'preset=numenta'],
  forecast: (data) => ['forecast', data(GYM)],
  detect: (data) => ['detect', data(TAXI)],
  short: (data) => ['forecast', writeHead(data(TAXI), 51)],
};

const FIGURES = {
  'model µs/row': (run) => run.timing.modelMicrosPerRow,
  'command ms': (run) => run.elapsedMs,
  'command CPU ms': (run) => run.cpuMicros / 1000,
  'peak MB': (run) => run.peakMB,
};

/** Whether the results agree in every column that both have. Later releases add columns at the end. */
function agree(runs) {
  const [ours, theirs] = runs.map(({ folder }) =>
    readFileSync(path.join(folder, 'results.csv'), 'utf8').split('\n'),
  );
  const agreeOn = (line, row) =>
    `${line},`.startsWith(`${theirs[row]},`) || theirs[row].startsWith(`${line},`);
  return ours.length === theirs.length && ours.every(agreeOn);
}

/** Each pair has a seed of its own. A ratio is the median of the pairs' ratios, and is above 1 where this checkout wins. */
export function compare(workload, dataFolder, checkout, pairCount) {
  const words = COMPARED[workload]((file) => path.join(dataFolder, file));
  const other = commandOf(path.resolve(checkout, 'build/htm-lab.js'));
  const pairs = Array.from({ length: pairCount }, (_, at) => {
    const run = (command) => command(...words, '--seed', String(at + 1));
    return at % 2 ? [other, htmLab].map(run).reverse() : [htmLab, other].map(run);
  });
  const rows = Object.entries(FIGURES).map(([name, read]) => {
    const ratios = pairs.map(([ours, theirs]) => read(theirs) / read(ours));
    const [ours, theirs] = [0, 1].map((side) => short(median(pairs.map((pair) => read(pair[side])))));
    const range = [Math.min(...ratios), Math.max(...ratios)].map(short).join(' to ');
    return [name, { this: ours, other: theirs, ratio: short(median(ratios)), range }];
  });
  console.log(
    `\n${workload}: medians of ${pairCount} pairs, of which ${pairs.filter(agree).length} had the same results`,
  );
  console.table(Object.fromEntries(rows));
}
