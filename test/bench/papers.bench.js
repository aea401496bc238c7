// node test/bench/papers.bench.js [WORD]: every experiment of the Papers shelf, or those whose name has the word.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { runnerImport } from 'vite';
import { here, htmLab, launcher, scratch, short } from './command.js';

const { PAPERS, paperConfig } = (await runnerImport(here('../../src-main/lab/papers.ts'))).module;
const configs = PAPERS.flatMap((paper) => paper.experiments.map((each) => paperConfig(paper, each)));

for (const config of configs.filter(({ name }) => name.includes(process.argv[2] ?? ''))) {
  const file = path.join(scratch, 'paper.json');
  writeFileSync(file, JSON.stringify(config));
  const { folder, cpuMicros, peakMB, timing } = htmLab('run', file);
  console.log(`\n${config.name}: ${short(timing.seconds)} s, ${short(cpuMicros / 1e6)} CPU s, ${peakMB} MB`);
  const report = path.join(folder, 'report.html');
  execFileSync(process.execPath, [launcher, 'export', folder, '--format', 'html', '--to', report]);
  const [table] = readFileSync(report, 'utf8').match(/<table[^]*?<\/table>/);
  for (const [row] of table.matchAll(/<tr[^]*?<\/tr>/g)) {
    console.log([...row.matchAll(/<t[dh][^>]*>([^<]*)/g)].map(([, cell]) => cell).join(' | '));
  }
}
