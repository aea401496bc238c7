import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

/** What Vite's list of licences misses: ECharts' notices, the sources of the holidays, and AssemblyScript's runtime inside the kernels. */
const NOTICES = [
  ['echarts', 'NOTICE'],
  ['echarts', 'licenses/LICENSE-d3'],
  ['date-holidays', 'LICENSE'],
  ['assemblyscript', 'LICENSE'],
  ['assemblyscript', 'NOTICE'],
];

function notice([name, file]) {
  const folder = path.dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));
  return `## ${name}: ${file}\n\n${readFileSync(path.join(folder, file), 'utf8')}`;
}

export function notices() {
  return {
    name: 'notices',
    generateBundle() {
      this.emitFile({ type: 'asset', fileName: 'NOTICES.md', source: NOTICES.map(notice).join('\n') });
    },
  };
}
