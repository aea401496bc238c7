// node test/bench/evidence.bench.js [WORD]: runs the built command on each case whose name has the word in it.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const command = fileURLToPath(new URL('../../build/htm-lab.js', import.meta.url));
const scratch = mkdtempSync(path.join(tmpdir(), 'htm-lab-bench-'));
const REPORT_USAGE = `import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())));`;

/** The last stage's targets are the matrix. Earlier stages rescale their part of it, as the original does. */
function recorded(name) {
  const file = new URL(`../vectors/evidence-targets-${name}.json`, import.meta.url);
  const { stages, numObjects, reference } = JSON.parse(readFileSync(file, 'utf8'));
  const data = path.join(scratch, `${name}.csv`);
  writeFileSync(data, stages.at(-1).targets.join('\n'));
  return { data, num_objects: numObjects, originalError: reference.finalMeanAbsErrorBits };
}

function measure({ originalError = '', ...keys }) {
  const config = path.join(scratch, 'config.yaml');
  writeFileSync(config, JSON.stringify({ kind: 'evidence', ...keys }));
  const hook = `data:text/javascript,${encodeURIComponent(REPORT_USAGE)}`;
  const flags = ['--import', hook, command, 'run', config, '--json', '--workspace', scratch];
  const { status, stdout, stderr } = spawnSync(process.execPath, flags, { encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  const { metrics } = JSON.parse(stdout);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.slice(stderr.lastIndexOf('{')));
  return {
    'error (bits)': Number(metrics.errorBits.toFixed(2)),
    "original's error": originalError,
    'kept (%)': metrics.keptShare === null ? '' : Number((100 * metrics.keptShare).toFixed(1)),
    'CPU (s)': Number(((userCPUTime + systemCPUTime) / 1e6).toFixed(1)),
    'memory (MB)': Math.round(maxRSS / 1024),
  };
}

try {
  const gradient = { method: 'gradient' };
  const cases = {
    'anneal, 50': recorded('50'),
    'anneal, 10 x 10': recorded('stream-100'),
    'anneal, 1,000': { num_objects: [1000] },
    'anneal, 10 x 100': { num_objects: Array(10).fill(100) },
    'anneal, 2,000': { num_objects: [2000] },
    'gradient, 50': { ...gradient, ...recorded('50') },
    'gradient, 50 in batches of 8': { ...gradient, ...recorded('50'), batch_size: 8, originalError: '' },
    'gradient, 10 x 10': { ...gradient, ...recorded('stream-100') },
    'gradient, 1,000 for 50 epochs': { ...gradient, num_objects: [1000], num_epochs: 50 },
  };
  const chosen = Object.entries(cases).filter(([name]) => name.includes(process.argv[2] ?? ''));
  console.table(Object.fromEntries(chosen.map(([name, keys]) => [name, measure(keys)])));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
