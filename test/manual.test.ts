import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { commandFile } from './support/built';
import { projectRoot } from './support/prerequisites';
import { scratchFolder } from './support/scratch';

const textOf = (file) => readFileSync(path.join(projectRoot, file), 'utf8');
const blocksOf = (page, language) =>
  [...textOf(page).matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, 'g'))].map(([, block]) => block);
const commandsOf = (page) => blocksOf(page, 'sh').filter((block) => block.includes('npx htm-lab'));
const pages = readdirSync(path.join(projectRoot, 'docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

/** Runs a page's blocks of `npx htm-lab` commands as they are typed, in a folder that holds what a clone does. */
function follow(page) {
  const cwd = scratchFolder();
  cpSync(path.join(projectRoot, 'samples'), path.join(cwd, 'samples'), { recursive: true });
  const env = { ...process.env, HTM_LAB_WORKSPACE: cwd, NODE: process.execPath, COMMAND: commandFile };
  const script = [
    'set -eo pipefail',
    'npx() { shift; "$NODE" "$COMMAND" "$@"; }',
    'exec 2>&1',
    ...commandsOf(page),
  ];
  const output = execFileSync('bash', ['-c', script.join('\n')], {
    cwd,
    env,
    encoding: 'utf8',
    stdio: 'pipe',
  });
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

  const topics = pages.filter((page) => page !== 'docs/tutorial.md' && commandsOf(page).length > 0);
  it.each(topics)('in %s, and print the lines that it shows', (page) => {
    const linesOf = (text) => text.split('\n').map((line) => line.replace(/ +/g, ' ').trim());
    const printed = linesOf(follow(page).output);
    const shown = blocksOf(page, 'text').flatMap(linesOf);
    expect(shown.filter((line) => !printed.includes(line))).toEqual([]);
  });
});

it('shows each config of the samples as it is', () => {
  const shown = pages
    .flatMap((page) => blocksOf(page, 'yaml'))
    .filter((block) => block.startsWith('# samples/'));
  const files = readdirSync(path.join(projectRoot, 'samples')).filter((name) => name.endsWith('.yaml'));
  expect(shown.sort()).toEqual(files.map((name) => `# samples/${name}\n${textOf(`samples/${name}`)}`).sort());
});
