import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import path from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createRun } from '../../src-main/runner/create-run';
import { Checkpoints } from '../../src-main/runs/checkpoints';
import { newRunFolder, slug } from '../../src-main/runs/new-folder';
import { lockRun } from '../../src-main/runs/run-lock';
import { writeScratchFile } from '../support/inline-run';
import { pretendPlatform } from '../support/platform';
import { scratchFolder } from '../support/scratch';

function newRun() {
  const folder = newRunFolder(scratchFolder(), 'a');
  createRun(folder, { config: { kind: 'forecast', seed: 0 } });
  return folder;
}

describe('a run folder', () => {
  it('is running only while a living process holds it', () => {
    const folder = newRun();
    const unlock = lockRun(folder.path);
    expect(folder.readRecord().status).toBe('running');
    expect(() => lockRun(folder.path)).toThrow('still running');
    unlock();
    expect(folder.readRecord().status).toBe('interrupted');

    writeFileSync(path.join(folder.path, 'run.lock'), `${2 ** 30}\n${hostname()}`);
    expect(folder.readRecord().status).toBe('interrupted');
    lockRun(folder.path)();
  });

  it.each([
    ['linux', 'running'],
    ['win32', 'interrupted'],
  ])('is never running for a silent process elsewhere; for one here on %s it is %s', (platform, status) => {
    const folder = newRun();
    pretendPlatform(platform);
    const statusWith = (owner, silentMs = 61_000) => {
      const lock = path.join(folder.path, 'run.lock');
      writeFileSync(lock, owner);
      utimesSync(lock, new Date(), new Date(Date.now() - silentMs));
      return folder.readRecord().status;
    };
    expect(statusWith(`${process.ppid}\n${hostname()}`, 5_000)).toBe('running');
    expect(statusWith(`${process.ppid}\n${hostname()}`)).toBe(status);
    expect(statusWith(`${process.ppid}\nelsewhere`)).toBe('interrupted');
  });

  it.runIf(process.platform === 'linux')('is free of a dead process that nobody has waited for', async () => {
    const parent = spawn('sh', ['-c', 'sleep 60 & echo $!; exec sleep 60']);
    onTestFinished(() => void parent.kill());
    const pid = Number(String(await once(parent.stdout, 'data')));
    const folder = newRun();
    writeFileSync(path.join(folder.path, 'run.lock'), `${pid}\n${hostname()}`);
    expect(folder.readRecord().status).toBe('running');
    await expect
      .poll(() => readFileSync(`/proc/${parent.pid}/comm`, 'utf8'), { timeout: 30_000 })
      .toBe('sleep\n');
    process.kill(pid, 'SIGKILL');
    await expect.poll(() => folder.readRecord().status, { timeout: 30_000 }).toBe('interrupted');
    expect(process.kill(pid, 0)).toBe(true);
  });

  it('follows no link and no name out of itself', () => {
    const folder = newRun();
    const outside = writeScratchFile('secret.txt', 'secret');
    symlinkSync(outside, path.join(folder.path, 'results.csv'));
    symlinkSync(path.dirname(outside), path.join(folder.path, 'checkpoints'), 'junction');
    expect(() => folder.readText('results.csv')).toThrow('is a link');
    expect(() => folder.writeState('checkpoints/1.state', {})).toThrow('is a link');
    expect(() => folder.file('../x')).toThrow('not a file of a run');
  });

  it('never takes its path from a name, and never shares one', () => {
    expect(['../../é tc', '<img src=x>', '日本'].map(slug)).toEqual(['e-tc', 'img-src-x', 'run']);
    const parent = scratchFolder();
    expect(new Set([1, 2, 3].map(() => newRunFolder(parent, 'a').path)).size).toBe(3);
  });
});

describe('checkpoints', () => {
  it.each([false, true])('keep every value exactly, packed: %s', (isPacked) => {
    const state = {
      list: [NaN, -0, Infinity, 0.1, null, 'é'],
      words: Int16Array.of(-1),
      reals: Float32Array.of(0.1),
    };
    const folder = newRun();
    folder.writeState('a.state', state, isPacked);
    expect(folder.readState('a.state')).toEqual(state);
  });

  it('are smaller when packed, whatever their length', () => {
    const folder = newRun();
    for (const text of ['', 'a', 'ab', 'abc']) {
      const state = { text, counts: Uint32Array.from({ length: 5000 }, (_, at) => at % 200) };
      folder.writeState('a.state', state, true);
      expect(folder.readState('a.state')).toEqual(state);
      expect(readFileSync(folder.file('a.state')).length).toBeLessThan(5000);
    }
  });

  it('stay few and evenly spread', () => {
    const checkpoints = new Checkpoints(newRun());
    for (let position = 1; position <= 100; position++) checkpoints.save(position, {}, 10);
    const kept = checkpoints.positions();
    expect([kept.length, kept.at(-1)]).toEqual([10, 100]);
    expect(Math.max(...kept.map((position, at) => position - (kept[at - 1] ?? 0)))).toBeLessThanOrEqual(20);
  });

  it('refuse a damaged one, and fall back on the one before', () => {
    const folder = newRun();
    const checkpoints = new Checkpoints(folder);
    for (const position of [1, 2]) checkpoints.save(position, { position });
    const bytes = readFileSync(folder.file('checkpoints/2.state'));
    bytes[bytes.length - 1] ^= 1;
    writeFileSync(folder.file('checkpoints/2.state'), bytes);
    const problems = [];
    expect(
      checkpoints.latest(
        (state) => state,
        (problem) => problems.push(problem),
      ),
    ).toEqual({ position: 1 });
    expect(problems).toEqual([expect.stringMatching(/2\.state was refused/)]);
  });
});
