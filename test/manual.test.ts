import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { commandFile } from './support/built';
import { projectRoot } from './support/prerequisites';
import { scratchFolder } from './support/scratch';

/** Runs a page's `npx htm-lab` commands as they are typed, in a folder that holds what a clone does. */
function follow(page) {
  const blocks = [...readFileSync(path.join(projectRoot, page), 'utf8').matchAll(/```sh\n([^]*?)```/g)];
  const commands = blocks
    .flatMap(([, block]) => block.split('\n'))
    .filter((line) => line.includes('npx htm-lab'));
  const cwd = scratchFolder();
  cpSync(path.join(projectRoot, 'samples'), path.join(cwd, 'samples'), { recursive: true });
  const env = { ...process.env, HTM_LAB_WORKSPACE: cwd, NODE: process.execPath, COMMAND: commandFile };
  const script = ['set -eo pipefail', 'npx() { shift; "$NODE" "$COMMAND" "$@"; }', ...commands].join('\n');
  const output = execFileSync('bash', ['-c', script], { cwd, env, encoding: 'utf8', stdio: 'pipe' });
  return { output, read: (name) => readFileSync(path.join(cwd, name), 'utf8') };
}

describe.skipIf(process.platform === 'win32')('the commands run as typed', () => {
  it('in the README', () => {
    expect(follow('README.md').output).toMatch(/What comes next[^]*Alerts/);
  });

  it('in the tutorial, with the results that it promises', () => {
    const { output, read } = follow('docs/tutorial.md');
    expect(read('report.pdf')).toMatch(/^%PDF/);
    expect(read('next-two-days.csv').trim().split('\n')).toHaveLength(1 + 48);
    expect(read('fewer-cells/config.yaml')).toContain('cellsPerColumn: 4');
    expect(output).toMatch(/2025-03-08 [^]*2025-03-17 15:00[^]*2025-03-21 09:00.* 123 .*Out of season/);
    const alerts = read('alerts.jsonl').trim().split('\n').map(JSON.parse);
    expect(alerts.map(({ time }) => time.slice(0, 10))).toEqual(['2025-03-17', '2025-03-21']);
  });
});
