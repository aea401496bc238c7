import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { Queue, Worker } from 'bullmq';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { kindNamed } from '../../src-main/runner/registry';
import { openRun } from '../../src-main/runner/saved-run';
import { connect } from '../../src-main/jobs/redis/connection';
import { dataKey, QUEUE_NAME, wantedKey, workerLease } from '../../src-main/jobs/redis/protocol';
import { prepareExample } from '../../src-main/lab/examples';
import { RunFolder } from '../../src-main/runs/run-folder';
import {
  cycle,
  QUICK_BASE,
  resultsText,
  SMALL_MODEL,
  sweepOf,
  writeSeries,
} from '../experiments/sweep/support';
import { runCommand, startCommand } from '../support/built';
import { readResults, runInline, writeScratchFile } from '../support/inline-run';
import { available } from '../support/prerequisites';
import { scratchFolder } from '../support/scratch';
import { testLab } from '../support/test-lab';
import { makeCertificate, opensslProgram, redisProgram, startRedis, untilSaid } from './redis-server';

const SECRET = /hunter2|sesame/;
const SLOW_BASE = { ...QUICK_BASE, method: 'gradient', num_objects: 12, sdr_length: 512, num_epochs: 1500 };

async function startWorker(url, env) {
  const cwd = scratchFolder();
  const { child, ended } = startCommand(['worker', '--redis', url, '--workers', '1'], {
    cwd,
    env: { TMPDIR: cwd, ...env },
  });
  onTestFinished(() => (child.kill('SIGKILL'), ended));
  await untilSaid(child.stderr, /Waiting for trials/);
  return {
    cwd,
    says: (pattern) => untilSaid(child.stderr, pattern),
    stop: (signal = 'SIGTERM') => (child.kill(signal), ended),
  };
}

async function runThrough(url, config, env) {
  const cwd = scratchFolder();
  writeScratchFile('sweep.json', JSON.stringify(config), cwd);
  const output = await runCommand(['run', 'sweep.json', '--redis', url, '--out', 'out'], { cwd, env });
  return { ...output, cwd, folder: new RunFolder(path.join(cwd, 'out')) };
}

function allText(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  return files.map((entry) => readFileSync(path.join(entry.parentPath, entry.name), 'latin1')).join('\n');
}

async function client(url) {
  const { redis } = await connect(url, { maxRetriesPerRequest: null });
  onTestFinished(() => redis.disconnect());
  return redis;
}

const SLOW_SWEEP = sweepOf({ base: SLOW_BASE, seeds: [0, 1] });
let localResults;
const slowResults = async () => (localResults ??= resultsText((await runInline(SLOW_SWEEP)).folder));

async function loseRedisInATrial() {
  const { url, port, stop } = await startRedis();
  const begun = (await startWorker(url)).says(/started/);
  const running = runThrough(url, SLOW_SWEEP);
  await begun;
  await stop();
  return { port, running };
}

/** A killed worker's trial is run again, and counted once. */
async function expectTrialRunAgain(expected) {
  const { url } = await startRedis();
  const doomed = await startWorker(url);
  const begun = doomed.says(/started/);
  const running = runThrough(url, SLOW_SWEEP);
  await begun;
  expect((await doomed.stop('SIGKILL')).stderr).not.toContain('finished');
  const heir = await startWorker(url);
  expect(resultsText((await running).folder)).toBe(expected);
  expect((await heir.stop()).stderr.match(/: finished/g)).toHaveLength(2);
}

async function expectLostRedisReported(expected) {
  const { port, running } = await loseRedisInATrial();
  const { code, stderr, cwd, folder } = await running;
  expect([code, stderr]).toEqual([
    2,
    expect.stringContaining(`Redis at 127.0.0.1:${port} failed. The connection was lost.`),
  ]);
  expect(stderr + allText(cwd)).not.toMatch(SECRET);
  expect((await runCommand(['resume', folder.path], { cwd })).code).toBe(0);
  expect(resultsText(folder)).toBe(expected);
}

async function expectNoWorkerReported() {
  const { url, port } = await startRedis();
  const { code, stderr, cwd, folder } = await runThrough(url, sweepOf({}));
  expect([code, stderr]).toEqual([2, expect.stringMatching(`No worker .* at 127.0.0.1:${port}. Start one`)]);
  expect(stderr + allText(cwd)).not.toMatch(SECRET);
  expect((await runCommand(['resume', folder.path], { cwd })).code).toBe(0);
}

describe.runIf(available('redis-server', redisProgram))('a sweep through Redis', () => {
  it('gives the results of a local one with two workers, each of which fetches the data once', async () => {
    const { url } = await startRedis();
    const workers = await Promise.all([startWorker(url), startWorker(url)]);
    const vary = { 'classifier.cellRate': { min: 0.001, max: 0.1 }, 'pooler.boostStrength': [-1, 0, 1] };
    const config = {
      kind: 'sweep',
      data: writeSeries(cycle, 200),
      base: { kind: 'forecast', ...SMALL_MODEL },
      search: 'tpe',
      trials: 12,
      vary,
    };
    const [remote, local] = [await runThrough(url, config), await runInline(config)];
    expect(remote.code, remote.stderr).toBe(0);
    expect(resultsText(remote.folder)).toBe(resultsText(local.folder));
    const best = `trials/${local.record.metrics.bestTrial}`;
    const [ours, theirs] = [local, remote].map(({ folder }) => openRun(new RunFolder(folder.file(best))));
    expect(resultsText(theirs.folder)).toBe(resultsText(ours.folder));
    expect(theirs.config).toEqual(ours.config);

    const endings = await Promise.all(workers.map((worker) => worker.stop()));
    expect(endings.map(({ code, stderr }) => [code, stderr.match(/Fetched series.csv/g).length])).toEqual([
      [0, 1],
      [0, 1],
    ]);
    expect(workers.flatMap(({ cwd }) => readdirSync(cwd))).toEqual([]);
    expect(
      [remote, ...endings].map(({ stdout, stderr }) => stdout + stderr) + allText(remote.cwd),
    ).not.toMatch(SECRET);
  });

  it('goes on when Redis restarts and has forgotten everything', async () => {
    const { port, running } = await loseRedisInATrial();
    await startRedis({ port });
    const remote = await running;
    expect(remote.code, remote.stderr).toBe(0);
    expect(resultsText(remote.folder)).toBe(await slowResults());
  });

  // Each of these waits about ten seconds for a time limit to pass, so they wait together.
  it('outlasts a killed worker, and can be resumed when Redis has gone or no worker came', async () => {
    const expected = await slowResults();
    await Promise.all([
      expectTrialRunAgain(expected),
      expectLostRedisReported(expected),
      expectNoWorkerReported(),
    ]);
  });

  it.runIf(available('openssl', opensslProgram))('speaks TLS, to a certificate that is trusted', async () => {
    const certificate = makeCertificate();
    const { url } = await startRedis({ certificate });
    await expect(connect(url)).rejects.toThrow(/Cannot reach Redis .* self-signed certificate/);
    const trust = { NODE_EXTRA_CA_CERTS: certificate.cert };
    const worker = await startWorker(url, trust);
    const { code, stderr } = await runThrough(url, sweepOf({ seeds: [0] }), trust);
    expect(code, stderr).toBe(0);
    expect((await worker.stop()).stderr).toContain('(seed 0): finished');
  });

  it("follows the app's setting, sends a folder of data, and stops its workers' trials when cancelled", async () => {
    const { url } = await startRedis();
    const worker = await startWorker(url);
    const { lab, ask, run, ended } = testLab();
    await ask('settings.set', { redisUrl: url });
    const base = { ...prepareExample(kindNamed('benchmark'), lab.workspace), ...SMALL_MODEL };
    const fetched = worker.says(/Fetched combined_windows.json/);
    expect((await run({ kind: 'sweep', base })).record).toMatchObject({
      status: 'finished',
      metrics: { finishedTrials: 1 },
    });
    await fetched;

    const [begun, stopped] = [/seed 7\): started/, /seed 7\): cancelled/].map(worker.says);
    const id = await ask('config.run', {
      text: JSON.stringify(sweepOf({ base: { ...SLOW_BASE, num_epochs: 1e6 }, seeds: [7] })),
    });
    await begun;
    await ask('runs.cancel', { id });
    await stopped;
    expect([(await ended(id)).status, (await ended(`${id}/trials/1`)).status]).toEqual([
      'cancelled',
      'cancelled',
    ]);
  });

  it('says why Redis cannot be reached, and never the password', async () => {
    const { url, port, stop } = await startRedis();
    const refusal = (address) => connect(address).catch(({ message }) => message);
    expect(await refusal(url.replace('sesame', 'sesame2'))).toBe(
      `Cannot reach Redis at 127.0.0.1:${port}. The user name or password is wrong or missing.`,
    );
    const malformed = await refusal(url.replace('%2F', '/'));
    expect(malformed).toMatch(/must look like/);
    await stop();
    const { code, stderr, folder } = await runThrough(url, sweepOf({}));
    expect([code, stderr, existsSync(folder.path)]).toEqual([
      2,
      expect.stringContaining(`Cannot reach Redis at 127.0.0.1:${port}`),
      false,
    ]);
    expect(stderr + malformed).not.toMatch(SECRET);
  });

  it('has workers that refuse a path, an invalid config, and data that differs from its hash', async () => {
    const { url } = await startRedis();
    await startWorker(url);
    const redis = await client(url);
    const queue = new Queue(QUEUE_NAME, { connection: redis });
    const [hash, file] = ['0'.repeat(64), writeSeries()];
    await redis.rpush(dataKey(hash), 'value\n1\n');
    const jobs = [
      [{ kind: 'forecast', data: file }, [], /does not bring/],
      [{ kind: 'forecast', Data: file }, [], /does not bring/],
      [{ kind: 'sweep', base: file }, [], /cannot be a sweep/],
      [{ ...QUICK_BASE, script: 'x' }, [], /no such key/],
      [{ kind: 'forecast', data: '../a.csv' }, [{ name: '../a.csv', hash }], /refused/],
      [{ kind: 'forecast', data: 'a.csv' }, [{ name: 'a.csv', hash }], /differs from its hash/],
    ];
    for (const [at, [config, files, reason]] of jobs.entries()) {
      await redis.set(wantedKey(`job${at}`), 1);
      await queue.add('trial', { config, files }, { jobId: `job${at}` });
      await vi.waitFor(
        async () => expect((await queue.getJob(`job${at}`)).failedReason).toMatch(reason),
        30_000,
      );
    }
    await queue.close();
  });

  it("refuses a worker's answer that leads out of the trial's folder", async () => {
    const { url } = await startRedis();
    const redis = await client(url);
    const { record } = await runInline(QUICK_BASE);
    const hash = '0'.repeat(64);
    const answers = [
      { files: [{ name: '../../escaped', hash }] },
      { files: [{ name: 'RUN.JSON', hash }] },
      { config: { ...QUICK_BASE, data: writeSeries() } },
    ];
    const answer = async ({ data: { config } }) => ({
      record: JSON.stringify({ ...record, seed: config.seed }),
      config,
      files: [],
      ...answers[config.seed],
    });
    const standIn = new Worker(QUEUE_NAME, answer, { connection: redis });
    await workerLease(redis, 1).renew();
    const { ask, run } = testLab();
    await ask('settings.set', { redisUrl: url });
    const sweep = await run(sweepOf({ seeds: [0, 1, 2, 3] }));
    await standIn.close();
    expect(readResults(sweep).map(({ error }) => /refused|not given/.exec(error)?.[0])).toEqual([
      'refused',
      'refused',
      'not given',
      undefined,
    ]);
    expect(sweep.folder.has('escaped')).toBe(false);
  });
});
