// Accuracy and cost of sequence learning, measured through the built command.
//   node test/bench/sequences.bench.js DATA [WORD]
// DATA holds sequences/dataset_04.json and its neighbours. WORD picks the cases whose name has it.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { here, htmLab, scratch, short } from './command.js';

const [dataFolder, word = ''] = process.argv.slice(2);
if (!dataFolder) throw new Error('Name the folder that holds sequences/.');
const sample = (name) => path.join(dataFolder, 'sequences', name);

let state = 1;
const below = (limit) => Math.floor(((state = (state * 48271) % 2147483647) / 2147483647) * limit);
const draw = (length, symbols = 50) => Array.from({ length }, () => below(symbols));

function write(name, lists) {
  const file = path.join(scratch, `${name}.json`);
  writeFileSync(file, JSON.stringify(lists.map((data, at) => ({ name: `S${at + 1}`, data }))));
  return file;
}

/** Training sequences, and as tests five fragments of each that start anywhere. */
function made(name, count, sequence) {
  const training = Array.from({ length: count }, (_, at) => sequence(at));
  const tests = training
    .slice(0, 200)
    .flatMap((data) => draw(5, data.length - 1).map((at) => data.slice(at)));
  return [write(name, training), '--test', write(`${name}-tests`, tests)];
}

const answers = JSON.parse(readFileSync(here('../vectors/sequence-answers.json'), 'utf8'));
const documentedTests = answers.cases[0].tests.map(({ data }) => data);
const documented = [sample('dataset_04.json'), '--test', write('documented', documentedTests)];
const shipped = [sample('dataset_04.json'), '--test', sample('test_01.json')];
const middle = draw(14);
const run = () => Array(5).fill(below(50));
const PRESET = ['--set', 'preset=neocortexapi'];

const CASES = {
  'dataset_04, documented tests': documented,
  'dataset_04, test_01': shipped,
  'dataset_04, documented tests, preset': [...documented, ...PRESET],
  'dataset_04, test_01, preset': [...shipped, ...PRESET],
  '200 x 20, random': made('random', 200, () => draw(20)),
  '200 x 20, one middle of 14': made('middle', 200, () => [...draw(3), ...middle, ...draw(3)]),
  '200 x 20, runs of 5': made('runs', 200, () => [...run(), ...run(), ...run(), ...run()]),
  '1,000 x 20, random': made('large', 1000, () => draw(20)),
};

const rows = {};
for (const [name, words] of Object.entries(CASES).filter(([name]) => name.includes(word))) {
  const { metrics, timing, cpuMicros, peakMB } = htmLab('sequences', ...words);
  rows[name] = {
    right: `${metrics.hits}/${metrics.predictions}`,
    baseline: metrics.baselineHits,
    determined: `${Math.round(metrics.determinedAccuracy * metrics.determined)}/${metrics.determined}`,
    cycles: metrics.converged ? metrics.cycles : `${metrics.cycles}, not converged`,
    'run s': short(timing.seconds),
    'process CPU s': short(cpuMicros / 1e6),
    'peak MB': peakMB,
  };
}
console.table(rows);
