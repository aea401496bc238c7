// One measurement, in a fresh process: node --expose-gc measure.mjs model|engine|plain RUN_FOLDER|SEED whole|stages [ROWS]
// It prints processor microseconds per row, of all threads. Reading the rows and construction come before the clock.
import { setTimeout } from 'node:timers/promises';
import { subjectOf } from './subjects';

const [name, workload, detail, limit = Infinity] = process.argv.slice(2);

function cpuMicros() {
  const { user, system } = process.cpuUsage();
  return user + system;
}

function clockCost(readings = 20_000) {
  const began = cpuMicros();
  for (let i = 1; i < readings; i++) cpuMicros();
  return (cpuMicros() - began) / readings;
}

function timeWhole(stages, rows) {
  const steps = Object.values(stages);
  const began = cpuMicros();
  for (let row = 0; row < rows; row++) for (let stage = 0; stage < steps.length; stage++) steps[stage](row);
  return { total: (cpuMicros() - began) / rows };
}

function timeStages(stages, rows, overhead) {
  const steps = Object.values(stages);
  const spent = new Float64Array(steps.length);
  let before = cpuMicros();
  for (let row = 0; row < rows; row++) {
    for (let stage = 0; stage < steps.length; stage++) {
      steps[stage](row);
      const now = cpuMicros();
      spent[stage] += now - before - overhead;
      before = now;
    }
  }
  const byStage = Object.keys(stages).map((stage, at) => [stage, spent[at] / rows]);
  return { ...Object.fromEntries(byStage), total: spent.reduce((sum, part) => sum + part) / rows };
}

const { length, build } = subjectOf(name, workload);
const rows = Math.min(length, Number(limit));
const overhead = detail === 'stages' ? Math.min(clockCost(), clockCost()) : 0;
// Loading has left garbage, and work for the compiler's threads.
globalThis.gc();
await setTimeout(100);
const began = cpuMicros();
const stages = build();
const setupMs = (cpuMicros() - began) / 1000;
const micros = detail === 'stages' ? timeStages(stages, rows, overhead) : timeWhole(stages, rows);
console.log(JSON.stringify({ rows, ...micros, setupMs, peakMB: process.resourceUsage().maxRSS / 1024 }));
