import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { engines } from '../../package.json';
import { hasDataIn, projectRoot } from '../support/prerequisites';
import { scratchFolder } from '../support/scratch';

it('refuses to build on a Node.js that the tools do not support', () => {
  const builds = (version) => {
    const script = `Object.defineProperty(process.versions, 'node', { value: '${version}' }); import('./build/check-node.js')`;
    return spawnSync(process.execPath, ['--eval', script], { cwd: projectRoot }).status === 0;
  };
  expect(engines.node).toBe('^20.19.0 || >=22.12.0');
  const versions = ['20.18.3', '20.19.0', '21.7.3', '22.11.0', '22.12.0', '24.0.0'];
  expect(versions.filter(builds)).toEqual(['20.19.0', '22.12.0', '24.0.0']);
});

it('requires the public data in .ci/run only of those who have a shared folder', () => {
  vi.stubEnv('HTM_LAB_REQUIRE_ALL', '1');
  const notice = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => void (vi.unstubAllEnvs(), notice.mockRestore()));
  const shared = path.join(scratchFolder(), 'shared');
  expect(hasDataIn(shared)).toBe(false);
  expect(notice).toHaveBeenCalledWith(expect.stringContaining('SKIPPING'));
  mkdirSync(shared);
  expect(() => hasDataIn(shared)).toThrow('is required');
  mkdirSync(path.join(shared, 'data', 'nab'), { recursive: true });
  expect(hasDataIn(shared, 'nab')).toBe(true);
  expect(() => hasDataIn(shared, 'hotgym')).toThrow('hotgym is required');
});
