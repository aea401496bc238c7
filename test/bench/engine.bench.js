// The speed of the three workloads: npm run bench -- [stages] [plain] [command] [hotgym] [anomaly] [local]
// Without a part or a workload, all of them run. Each figure comes from a fresh process.
// Against another built checkout: npm run bench -- --against FOLDER [--pairs 7] [WORKLOAD ...]
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { here, htmLab, median, scratch, short, writeHead } from './command.js';
import { bundleMeasure } from './engine/bundle.js';
import { COMPARED, compare } from './engine/compare.js';

const PARTS = ['stages', 'plain', 'command'];
/** The plain versions are so slow that they get only the first rows, when the model is still small. */
const WORKLOADS = {
  hotgym: { data: 'hotgym/gymdata.csv', plainRows: 300 },
  anomaly: { data: 'nab/data/realKnownCause/nyc_taxi.csv', plainRows: 300 },
  local: { plainRows: 10 },
};

const { values: flags, positionals: words } = parseArgs({
  allowPositionals: true,
  options: {
    data: { type: 'string', default: here('../../../shared/data') },
    seeds: { type: 'string', default: '3' },
    against: { type: 'string' },
    pairs: { type: 'string', default: '7' },
  },
});
const known = flags.against ? Object.keys(COMPARED) : [...PARTS, ...Object.keys(WORKLOADS)];
const unknown = words.find((word) => !known.includes(word));
if (unknown) throw new Error(`"${unknown}" is not one of ${known.join(', ')}.`);
const chosen = (names) =>
  names.some((name) => words.includes(name)) ? names.filter((name) => words.includes(name)) : names;
if (flags.against) {
  for (const workload of chosen(known)) compare(workload, flags.data, flags.against, Number(flags.pairs));
  process.exit();
}
const parts = chosen(PARTS);
const seeds = Array.from({ length: Number(flags.seeds) }, (_, at) => at + 1);
const script = await bundleMeasure(path.join(scratch, 'measure'));

const measure = (...words) => JSON.parse(execFileSync(process.execPath, ['--expose-gc', script, ...words]));

/** The median of each figure over the seeds. */
function medians(results) {
  const figure = (name) => median(results.map((result) => result[name]));
  return Object.fromEntries(
    Object.keys(results[0]).map((name) => [name, name === 'rows' ? figure(name) : short(figure(name))]),
  );
}

function runCommand(workload, file, seed) {
  return htmLab('run', here(`${workload}.yaml`), '--data', file, '--seed', String(seed));
}

/** Reading, metrics and writing are what is left of the command without its model, its start and its set-up. */
function commandFigures(run) {
  const { rows, total, setupMs } = measure('model', run.folder, 'whole');
  return {
    rows,
    modelMicrosPerRow: run.timing.modelMicrosPerRow,
    'model CPU µs/row': total,
    'rest CPU µs/row': (run.cpuMicros - run.fixedMicros) / rows - total,
    setupMs,
    'start CPU ms': run.fixedMicros / 1000 - setupMs,
    peakMB: run.peakMB,
  };
}

/** The processor time of the same run on the first rows alone. */
function fixedCost(workload, file) {
  const head = writeHead(file, 13);
  return htmLab('run', here(`${workload}.yaml`), '--data', head, '--set', 'read.dateOrder=month-first')
    .cpuMicros;
}

const stages = {};
const commands = {};
for (const workload of chosen(Object.keys(WORKLOADS))) {
  const { data, plainRows } = WORKLOADS[workload];
  const file = data && path.join(flags.data, data);
  if (file && !existsSync(file)) {
    console.warn(`Skipped ${workload}: there is no ${file}. Name the data's folder with --data.`);
    continue;
  }
  const runs = file ? seeds.map((seed) => runCommand(workload, file, seed)) : [];
  const sources = file ? runs.map((run) => run.folder) : seeds.map(String);
  if (parts.includes('stages'))
    stages[workload] = medians(sources.map((source) => measure('engine', source, 'stages')));
  if (parts.includes('plain'))
    stages[`${workload}, plain`] = medians([measure('plain', sources[0], 'stages', String(plainRows))]);
  if (parts.includes('command') && file)
    commands[workload] = medians(
      runs.map((run) => commandFigures({ ...run, fixedMicros: fixedCost(workload, file) })),
    );
}

function show(title, table) {
  if (Object.keys(table).length === 0) return;
  console.log(`\n${title}`);
  console.table(table);
}

show('The algorithms: processor microseconds per row, all threads, warm-up included', stages);
show('The command', commands);
