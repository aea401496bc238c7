// node test/bench/pooler.bench.js: the example's images and the default numbers, five seeds each.
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { runnerImport } from 'vite';
import { here, htmLab, mean, scratch, short } from './command.js';

const { poolerExample } = (await runnerImport(here('../../src-main/experiments/pooler/example.ts'))).module;
mkdirSync(path.join(scratch, poolerExample.config.data));
for (const { name, content } of poolerExample.files()) writeFileSync(path.join(scratch, name), content);

function measure(keys) {
  const config = path.join(scratch, 'config.yaml');
  writeFileSync(config, JSON.stringify({ kind: 'pooler', ...keys }));
  const runs = [0, 1, 2, 3, 4].map((seed) => htmLab('run', config, '--seed', String(seed)));
  const means = Object.keys(runs[0].metrics).map((key) => [
    key,
    short(mean(runs.map((run) => run.metrics[key]))),
  ]);
  return { ...Object.fromEntries(means), cpuSeconds: short(mean(runs.map((run) => run.cpuMicros)) / 1e6) };
}

console.table({
  shapes: measure(poolerExample.config),
  'shapes, no boosting': measure({ ...poolerExample.config, boostedEpochs: 0 }),
  numbers: measure({}),
});
