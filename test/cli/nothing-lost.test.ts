import { cpSync, existsSync, readFileSync, readdirSync, renameSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src-main/htm/random';
import { Checkpoints } from '../../src-main/runs/checkpoints';
import { RunFolder } from '../../src-main/runs/run-folder';
import { runCommand, startCommand } from '../support/built';
import { writeScratchFile } from '../support/inline-run';
import { scratchFolder, sharedFolder } from '../support/scratch';
import { hourlySeries } from '../support/series';

const KILLS = 12;
/** Checkpoints are saved by the clock, and this is long enough for several. */
const LONG = 30_000;
const isWindows = process.platform === 'win32';

function bench(rows) {
  const cwd = scratchFolder();
  writeScratchFile('load.csv', hourlySeries(rows), cwd);
  const at = (name) => path.join(cwd, name);
  return {
    cwd,
    at,
    start: (line, options) => startCommand(line.split(' '), { cwd, ...options }),
    run: (line, options) => runCommand(line.split(' '), { cwd, ...options }),
    status: (name) => new RunFolder(at(name)).readRecord().status,
    size: (name) => statSync(at(`${name}/results.csv`), { throwIfNoEntry: false })?.size ?? 0,
    same: (a, b) => readFileSync(at(`${a}/results.csv`)).equals(readFileSync(at(`${b}/results.csv`))),
  };
}

const unbroken = sharedFolder();

/** A bench with a long series, and its unbroken run as `whole`. That is made once for each command. */
async function longBench(command) {
  const { at, run, ...rest } = bench(LONG);
  const kept = path.join(unbroken, command);
  if (!existsSync(kept)) {
    expect(await run(`${command} load.csv --out first`)).toMatchObject({ code: 0 });
    renameSync(at('first'), kept);
  }
  cpSync(kept, at('whole'), { recursive: true });
  return { at, run, ...rest };
}

async function until(condition, { child }) {
  while (!condition() && child.exitCode === null) await sleep(2);
}

describe.each(['forecast', 'detect'])('a %s run', (command) => {
  it('ends with the results of an unbroken run, however often it is killed', async () => {
    const { at, start, run, status, size, same } = await longBench(command);
    const random = new Random(command.length);
    const marks = Array.from({ length: KILLS }, () => random.next() * 0.9 * size('whole')).sort(
      (a, b) => a - b,
    );
    for (const [kill, mark] of [0, ...marks].entries()) {
      const running = start(kill === 0 ? `${command} load.csv --out broken` : 'resume broken');
      await until(() => existsSync(at('broken/run.json')) && status('broken') === 'running', running);
      // Every third kill lands anywhere in the start-up: reading, restoring or cutting the results back.
      if (kill % 3 === 0) await sleep(random.below(kill === 0 ? 100 : 400));
      else await until(() => size('broken') >= mark, running);
      running.child.kill('SIGKILL');
      await running.ended;
      if (status('broken') === 'finished') break;
      expect(status('broken')).toBe('interrupted');
      expect(readFileSync(at('broken/log.txt'), 'utf8')).not.toContain('refused');
    }
    if (status('broken') !== 'finished') expect(await run('resume broken')).toMatchObject({ code: 0 });
    expect(readFileSync(at('broken/log.txt'), 'utf8')).toContain('Going on from the checkpoint');
    expect(same('broken', 'whole')).toBe(true);
    expect(new RunFolder(at('broken')).readRecord().metrics).toEqual(
      new RunFolder(at('whole')).readRecord().metrics,
    );
  });

  it('continues on further rows as if they had been there all along', async () => {
    const { cwd, run, same } = bench(1000);
    writeScratchFile('more.csv', hourlySeries(500, { from: 1000 }).replaceAll(',', ';'), cwd);
    writeScratchFile('grown.csv', hourlySeries(2000), cwd);
    writeScratchFile('overlapping.csv', hourlySeries(200, { from: 1900 }), cwd);
    writeScratchFile('all.csv', hourlySeries(2100), cwd);
    const begin = `${command} --set warmUp=200`;
    await Promise.all([run(`${begin} all.csv --out whole`), run(`${begin} load.csv --out parts`)]);
    expect(await run('resume parts')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('has finished'),
    });
    expect(await run('resume parts --data more.csv')).toMatchObject({ code: 0 });
    expect(await run('resume parts --data more.csv')).toMatchObject({ code: 2 });
    expect((await run('resume parts --data grown.csv')).stderr).toContain('begins with 1,500 rows');
    expect((await run('resume parts --data overlapping.csv')).stderr).toContain('begins with 100 rows');
    expect(same('parts', 'whole')).toBe(true);
  });
});

describe.skipIf(isWindows)('a stopped run', () => {
  it('is cancelled by Ctrl+C, and resumes without its data file and past a damaged checkpoint', async () => {
    const { at, start, run, status, same } = await longBench('forecast');
    const running = start('forecast load.csv --out stopped');
    const checkpoints = new Checkpoints(new RunFolder(at('stopped')));
    await until(() => checkpoints.positions().length > 0, running);
    running.child.kill('SIGINT');
    expect(await running.ended).toMatchObject({ code: 1, stderr: expect.stringContaining('htm-lab resume') });
    expect(status('stopped')).toBe('cancelled');

    renameSync(at('load.csv'), at('gone.csv'));
    for (const name of readdirSync(at('stopped/checkpoints')))
      writeFileSync(at(`stopped/checkpoints/${name}`), 'HTMS damaged');
    expect(await run('resume stopped')).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('was refused'),
    });
    expect(same('stopped', 'whole')).toBe(true);
  });

  it('is interrupted when no more can be written, and resumes', async () => {
    const { run, status, size, same } = bench(4000);
    await run('forecast load.csv --out whole');
    // A limit on the size of files fails a write halfway, as a full disk does.
    const wrapper = [
      'bash',
      '-c',
      `trap '' XFSZ; ulimit -f ${Math.floor((0.7 * size('whole')) / 1024)}; exec "$@"`,
      '-',
    ];
    const full = await run('forecast load.csv --out full', { wrapper });
    expect(full).toMatchObject({ code: 1, stderr: expect.stringContaining('The disk is full') });
    expect([status('full'), size('full') > 0]).toEqual(['interrupted', true]);
    expect(await run('resume full')).toMatchObject({ code: 0 });
    expect(same('full', 'whole')).toBe(true);
  });
});
