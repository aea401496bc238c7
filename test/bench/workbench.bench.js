// node test/bench/workbench.bench.js: the processor time of each answer that the workbench waits for.
import { runnerImport } from 'vite';
import { assemblyScript } from '../../build/assemblyscript-plugin.js';
import { here, median, short } from './command.js';

const source = here('../../src-main/lab/requests/workbench.ts');
const requests = (await runnerImport(source, { plugins: [assemblyScript()] })).module.workbenchRequests();
const ask = (name, input) => requests[`workbench.${name}`].handle(input);
const { bench, encoders } = await ask('start', {});

const capacity = (size, active) => [
  'capacity',
  {
    size: `${size}`,
    activeBits: `${active}`,
    threshold: `${active / 2}`,
    sample: `${active / 2}`,
    union: '10',
  },
];
const cases = {
  'three SDRs of 2,048 bits': ['sdrs', { ...bench, controls: {} }],
  'capacity, 40 of 2,048': capacity(2048, 40),
  'capacity, 1,310 of 65,536': capacity(65_536, 1310),
  'capacity, 5,000 of 1,000,000': capacity(1e6, 5000),
};
for (const { type, start } of encoders) {
  cases[`encoder ${type}`] = ['encoder', { settings: start, a: '', b: '', from: '', to: '' }];
}

const table = {};
for (const [name, request] of Object.entries(cases)) {
  const millis = [];
  for (let round = 0; round < 9; round++) {
    const before = process.cpuUsage();
    const { problems } = await ask(...request);
    if (problems.length > 0) throw new Error(problems[0].message);
    const { user, system } = process.cpuUsage(before);
    millis.push((user + system) / 1000);
  }
  table[name] = { 'CPU ms': short(median(millis)) };
}
console.table(table);
