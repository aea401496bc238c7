import { appendFileSync, cpSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { makeCertificate, opensslProgram, untilSaid } from '../jobs/redis-server';
import { runCommand, startCommand } from '../support/built';
import { eventually, linesOf, SMALL_FLAGS } from '../support/live';
import { available } from '../support/prerequisites';
import { scratchFolder } from '../support/scratch';
import { hourlySeries } from '../support/series';
import { mosquittoProgram, PASSWORD, startBroker } from './mosquitto';

const QUICK = [...SMALL_FLAGS, '--set', 'warmUp=40'];

function workspace(env = {}) {
  const cwd = scratchFolder();
  const read = (name) => readFileSync(path.join(cwd, name), 'utf8');
  const record = () => JSON.parse(read('run/run.json'));
  function start(...words) {
    const { child, ended } = startCommand(words, { cwd, env });
    onTestFinished(() => (child.kill('SIGKILL'), ended));
    child.stdin.on('error', () => undefined);
    const died = ended.then(({ stderr }) => Promise.reject(new Error(`It ended: ${stderr}`)));
    died.catch(() => undefined);
    const until = (test) => Promise.race([eventually(test), died]);
    const reach = (rows) =>
      until(() => record().progress?.unit === 'rows' && record().progress.done === rows);
    return { child, ended, until, reach, stop: (signal) => (child.kill(signal), ended) };
  }
  return { cwd, read, record, start, run: (...words) => runCommand(words, { cwd, env }) };
}

it('emits an alert while the pipe is open, and ends cleanly when its reader leaves', async () => {
  const { start, record } = workspace();
  const { child, ended } = start('detect', '-', '--emit', 'alerts', '--out', 'run', ...QUICK);
  child.stdin.write(`${hourlySeries(240)}2024-01-11 00:00,900\n`);
  const alerts = linesOf(await untilSaid(child.stdout, /"value":900.*\n/)).map((line) => JSON.parse(line));
  expect(alerts.at(-1)).toMatchObject({ time: '2024-01-11 00:00:00', stream: 'load', row: 240, alert: true });
  expect(alerts.at(-1)).toMatchObject({ reason: expect.any(String), expected: expect.any(Number) });
  child.stdout.destroy();
  child.stdin.write(
    `${linesOf(hourlySeries(500, { from: 241 }))
      .slice(1)
      .join('')}2024-03-01 00:00,90000\n`,
  );
  expect((await ended).code).toBe(0);
  expect(record().status).toBe('finished');
});

it('emits the rows of a finished file too, and nothing else on the standard output', async () => {
  const { cwd, run } = workspace();
  writeFileSync(path.join(cwd, 'load.csv'), hourlySeries(60));
  const { code, stdout } = await run('forecast', 'load.csv', '--emit', 'rows', ...QUICK);
  expect([code, linesOf(stdout).map((line) => JSON.parse(line).row)]).toEqual([0, [...Array(60).keys()]]);
});

it('resumes a killed run on a file that was rotated meanwhile, and asks before a copy of it does', async () => {
  const { cwd, start, run, read } = workspace();
  const [file, lines] = [path.join(cwd, 'load.csv'), linesOf(hourlySeries(300))];
  writeFileSync(file, lines.slice(0, 101).join(''));
  const first = start('detect', 'load.csv', '--follow', '--out', 'run', ...QUICK);
  await first.reach(100);
  appendFileSync(file, lines.slice(101, 200).join(''));
  await first.stop('SIGKILL');
  renameSync(file, `${file}.1`);
  writeFileSync(file, lines[0] + lines.slice(200).join(''));
  const second = start('resume', 'run');
  await second.reach(300);
  expect((await second.stop('SIGINT')).stderr).toContain('To go on: htm-lab resume');

  writeFileSync(path.join(cwd, 'whole.csv'), lines.join(''));
  await run('detect', 'whole.csv', '--out', 'whole', ...QUICK);
  expect(read('run/results.csv')).toBe(read('whole/results.csv'));
  cpSync(path.join(cwd, 'run'), path.join(cwd, 'copy'), { recursive: true });
  expect(await run('resume', 'copy')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('add --yes'),
  });
});

describe.runIf(available('mosquitto and openssl', mosquittoProgram && opensslProgram))('MQTT', () => {
  const env = { HTM_LAB_MQTT_PASSWORD: PASSWORD };
  const numbers = (from, to) => Array.from({ length: to - from }, (_, at) => from + at);
  const payloads = (from, to) =>
    numbers(from, to).flatMap((value) => [
      ['plant/a', `${value}`],
      ['plant/b', `{"value":${-value - 1}}`],
    ]);

  it('gives each topic a model, rejoins the broker, and after a kill has each payload once', async () => {
    const broker = await startBroker();
    const { cwd, start, run, read, record } = workspace(env);
    await broker.publish([['plant/a', '999']], { qos: 1, retain: true });
    const first = start('detect', `mqtt://me@127.0.0.1:${broker.port}/plant/#`, '--out', 'run', ...QUICK);
    const subscribed = (times) => first.until(() => read('run/log.txt').split('Subscribed').length > times);
    await subscribed(1);
    await broker.publish([
      ...payloads(0, 50),
      ['plant/a', 'ON'],
      ['plant/a', '{"other":1}'],
      ['plant/a', '1'.repeat(2e6)],
    ]);
    await first.until(() => record().live.skipped === 3 && record().progress.done === 100);
    await broker.restart();
    await subscribed(2);
    const sending = broker.publish(payloads(50, 400));
    await first.until(() => read('run/input.f64').length > 100 * 32);
    await Promise.all([first.stop('SIGKILL'), sending]);
    await broker.publish(payloads(400, 420));

    cpSync(path.join(cwd, 'run'), path.join(cwd, 'copy'), { recursive: true });
    const connections = broker.connections();
    expect((await run('export', 'copy', '--format', 'html', '--to', 'report.html')).code).toBe(0);
    expect((await run('resume', 'copy')).stderr).toMatch(/not started here.*connects to mqtt:/);
    expect(broker.connections()).toBe(connections);

    const second = start('resume', 'run');
    await second.reach(840);
    const { stderr } = await second.stop('SIGTERM');
    const values = (id) =>
      linesOf(read('run/results.csv')).flatMap((line) =>
        line.includes(id) ? Number(line.split(',')[2]) : [],
      );
    expect(values('plant/a')).toEqual(numbers(0, 420));
    expect(values('plant/b')).toEqual(numbers(0, 420).map((value) => -value - 1));
    const files = readdirSync(cwd, { recursive: true, withFileTypes: true }).filter((entry) =>
      entry.isFile(),
    );
    expect(
      stderr +
        files.map(({ parentPath, name }) => readFileSync(path.join(parentPath, name), 'latin1')).join(''),
    ).not.toContain('sesame');
  });

  it('counts what the broker dropped while the run was stopped', async () => {
    const broker = await startBroker();
    const { start, read, record } = workspace(env);
    const send = (from, to) => broker.publish(numbers(from, to).map((value) => ['load', `${value % 24}`]));
    const first = start('detect', `mqtt://me@127.0.0.1:${broker.port}/load`, '--out', 'run', ...QUICK);
    await first.until(() => read('run/log.txt').includes('Subscribed'));
    await send(0, 150);
    await first.reach(150);
    await first.stop('SIGINT');
    await send(150, 1400);
    const second = start('resume', 'run');
    await second.reach(1150);
    await send(1400, 1401);
    await second.reach(1151);
    expect(await second.until(() => record().live.dropped)).toBe(250);
  });

  it('speaks TLS to a broker that it can trust, and says why it cannot get in', async () => {
    const certificate = makeCertificate();
    const broker = await startBroker(certificate);
    const words = ['forecast', `mqtts://me@127.0.0.1:${broker.tlsPort}/load`, '--out', 'run', ...QUICK];
    const trusting = { NODE_EXTRA_CA_CERTS: certificate.cert };
    const refusal = async (own) =>
      (({ code, stderr }) => `${code} ${stderr}`)(await workspace(own).run(...words));
    expect(await refusal(env)).toMatch(/^2 .*self.signed/s);
    expect(await refusal({ ...trusting, HTM_LAB_MQTT_PASSWORD: 'wrong' })).toMatch(
      /^2 .*refuses the user or the password/s,
    );

    const { start, read } = workspace({ ...env, ...trusting });
    const running = start(...words);
    await running.until(() => read('run/log.txt').includes('Subscribed'));
    const record = (hour) => JSON.stringify({ ts: 1_704_067_200 + 3600 * hour, meter: { load: hour % 24 } });
    await broker.publish(
      numbers(0, 50).map((hour) => ['load', record(hour)]),
      { qos: 0 },
    );
    await running.reach(50);
    await running.stop('SIGINT');
    expect(read('run/results.csv')).toContain('\n49,2024-01-03 01:00:00');
  });
});
