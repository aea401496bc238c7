import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { sumOf } from '../../src-main/common/statistics';
import { runCommand } from '../support/built';
import { writeScratchFile } from '../support/inline-run';
import { scratchFolder } from '../support/scratch';
import { hourlySeries } from '../support/series';

/** A short command spends most of its time on loading. Load what it does not need with `import()`. */
const MOST_LOADED_BYTES = 1_700_000;

it.each([
  ['forecast', 'forecast'],
  ['detect', 'anomaly'],
  ['run', 'forecast'],
])('%s on a short file starts no thread, and loads only its own kind', async (command, kind) => {
  const [cwd, coverage] = [scratchFolder(), scratchFolder()];
  const data = writeScratchFile('load.csv', hourlySeries(50));
  const words = command === 'run' ? [writeScratchFile('mine.yaml', `kind: ${kind}`), '--data'] : [];
  const env = { NODE_V8_COVERAGE: coverage };
  const { code } = await runCommand([command, ...words, data], { cwd, env });
  expect(code).toBe(0);

  // Node writes a report for each thread, which names every script that it ran.
  const reports = readdirSync(coverage);
  expect(reports).toHaveLength(1);
  const { result } = JSON.parse(readFileSync(path.join(coverage, reports[0]), 'utf8'));
  const files = result.flatMap(({ url }) => (url.startsWith('file:') ? fileURLToPath(url) : []));
  const sources = files.map((file) => readFileSync(file, 'utf8')).join('\n');
  expect(files.filter((file) => file.includes('node_modules'))).toEqual([]);
  expect([...sources.matchAll(/baseSettings\("(\w+)"\)/g)].map(([, name]) => name)).toEqual([kind]);
  expect(sumOf(files.map((file) => statSync(file).size))).toBeLessThan(MOST_LOADED_BYTES);
});
