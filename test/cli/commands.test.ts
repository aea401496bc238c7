import { existsSync, lstatSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { runCommand } from '../support/built';
import { writeScratchFile } from '../support/inline-run';
import { hasSharedData, sharedData } from '../support/prerequisites';
import { scratchFolder } from '../support/scratch';
import { hourlySeries } from '../support/series';

function terminal(files = {}) {
  const cwd = scratchFolder();
  for (const [name, text] of Object.entries({ 'load.csv': hourlySeries(300), ...files }))
    writeScratchFile(name, text, cwd);
  return {
    cwd,
    htmLab: (line, env) => runCommand(Array.isArray(line) ? line : line.split(' '), { cwd, env }),
    read: (name) => readFileSync(path.join(cwd, name), 'utf8'),
  };
}

describe('the command', () => {
  it.skipIf(!hasSharedData())('beats last value on gymdata.csv at both horizons', async () => {
    const { htmLab, read } = terminal();
    const { code, stdout } = await htmLab([
      'forecast',
      sharedData('hotgym', 'gymdata.csv'),
      '--steps',
      '1,5',
      '--out',
      'gym',
    ]);
    expect([code, stdout]).toEqual([0, expect.stringContaining('Last value')]);
    const [header, ...rows] = read('gym/results.csv')
      .trimEnd()
      .split('\n')
      .map((line) => line.split(','));
    for (const steps of [1, 5]) {
      const error = (guess) =>
        rows.reduce((sum, row, at) => sum + (at < 10 ? 0 : Math.abs(row[2] - guess(at))), 0);
      expect(error((at) => rows[at][header.indexOf(`forecast_${steps}`)])).toBeLessThan(
        error((at) => rows[at - steps][2]),
      );
    }
  });

  it('repeats a run from its config in another time zone, and not with another seed', async () => {
    const { htmLab, read } = terminal();
    const first = await htmLab('forecast load.csv --out a --json --seed 4 --set pooler.boostStrength=1', {
      TZ: 'Asia/Tokyo',
    });
    expect(JSON.parse(first.stdout)).toEqual(JSON.parse(read('a/run.json')));
    expect(JSON.parse(first.stdout)).toMatchObject({
      status: 'finished',
      seed: 4,
      timing: { modelMicrosPerRow: expect.any(Number) },
    });
    expect(read('a/config.yaml')).toContain('boostStrength: 1');
    await Promise.all([
      htmLab('run a/config.yaml --out b', { TZ: 'America/Lima' }),
      htmLab('run -i a/config.yaml -s 5 --out c'),
    ]);
    expect(read('b/results.csv')).toBe(read('a/results.csv'));
    expect(read('c/results.csv')).not.toBe(read('a/results.csv'));
  });

  it('queues several configs and seeds, beside another process in the same workspace', async () => {
    const { htmLab, cwd } = terminal({
      'a.yaml': 'kind: forecast\ndata: load.csv',
      'b.json': '{"kind":"anomaly","data":"load.csv"}',
    });
    const [many, one] = await Promise.all([
      htmLab('run a.yaml b.json --seed 0,1 --json'),
      htmLab('run a.yaml'),
    ]);
    expect(JSON.parse(many.stdout).map(({ kind, seed, status }) => `${kind} ${seed} ${status}`)).toEqual(
      ['forecast 0', 'forecast 1', 'anomaly 0', 'anomaly 1'].map((run) => `${run} finished`),
    );
    expect([one.code, readdirSync(path.join(cwd, 'runs')).length]).toEqual([0, 5]);
  });

  it('exports a run, but not over a run', async () => {
    const { htmLab, read } = terminal();
    await htmLab('forecast load.csv --out a');
    await htmLab('export a --format html --to new/report.html');
    expect(read('new/report.html')).toContain(JSON.parse(read('a/run.json')).data.hash);
    expect(await htmLab('export a --format json --to a/run.json')).toMatchObject({ code: 2 });
    expect((await htmLab('export a --format csv --to load.csv')).stderr).toContain("is the run's data");
    expect((await htmLab('export a --format gif --to x')).stderr).toContain(
      'exports as html, pdf, csv, json',
    );
  });

  it('exports several runs under the names of their folders, and names one that it cannot', async () => {
    const { cwd, htmLab, read } = terminal({ 'sdrs.yaml': '{ kind: evidence, num_objects: 3 }' });
    await htmLab('forecast load.csv --out one/a');
    await htmLab('forecast load.csv --steps 2 --out two/a');
    await htmLab('run sdrs.yaml --out b');
    const { code, stderr } = await htmLab('export one/a b two/a --format future --to all');
    expect([code, stderr]).toEqual([2, expect.stringMatching(/b: A run of the kind evidence exports as/)]);
    expect(readdirSync(path.join(cwd, 'all')).sort()).toEqual(['a-2.csv', 'a.csv']);
    expect([read('all/a.csv'), read('all/a-2.csv')]).toEqual([
      read('one/a/future.csv'),
      read('two/a/future.csv'),
    ]);
    expect((await htmLab('export one/a b --format csv --to -')).stderr).toContain('must name a folder');
  });

  it.skipIf(process.platform === 'win32')('exports through a link and to standard output', async () => {
    const { htmLab, read, cwd } = terminal({ 'target.csv': 'old' });
    await htmLab('forecast load.csv --out a');
    symlinkSync('target.csv', path.join(cwd, 'link.csv'));
    symlinkSync('a/run.json', path.join(cwd, 'trap.csv'));
    await htmLab('export a --format csv --to link.csv');
    expect(lstatSync(path.join(cwd, 'link.csv')).isSymbolicLink()).toBe(true);
    expect(read('target.csv')).toBe(read('a/results.csv'));
    expect((await htmLab('export a --format csv --to trap.csv')).stderr).toContain('lies in a run');
    expect((await htmLab('export a --format csv --to -')).stdout).toBe(read('a/results.csv'));
  });

  it.runIf(hasSharedData())("runs Monty's file without data, and asks for the data of NuPIC's", async () => {
    const { htmLab, read } = terminal({
      'monty.yaml': 'num_objects: [4]\nsdr_length: 256\nsdr_on_bits: 8\nnum_epochs: 3\nlr: 0.001\n',
      'nupic.yaml': readFileSync(sharedData('hotgym', 'model.yaml')),
    });
    expect(await htmLab('run -i monty.yaml -s 2 --out a')).toMatchObject({ code: 0 });
    expect(JSON.parse(read('a/run.json'))).toMatchObject({ kind: 'evidence', seed: 2, status: 'finished' });
    expect(await htmLab('run nupic.yaml')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('Add --data FILE'),
    });
  });

  it('warns of results that were cut, and writes them again', async () => {
    const { htmLab, read, cwd } = terminal();
    expect((await htmLab('forecast load.csv --out a')).stderr).toContain('"load" is the first column');
    const whole = read('a/results.csv');
    writeScratchFile('a/results.csv', whole.split('\n', 100).join('\n'), cwd);
    expect((await htmLab('export a --format csv --to -')).stderr).toContain('results.csv has changed');
    expect([(await htmLab('resume a')).code, read('a/results.csv')]).toEqual([0, whole]);
  });

  it("reads other data for a run's config as that data is laid out", async () => {
    const [header, ...lines] = hourlySeries(300).trimEnd().split('\n');
    const { htmLab, read } = terminal({
      'other.csv': ['Meter 7', '', header, ...lines.toReversed()].join('\n'),
    });
    await htmLab('forecast load.csv --out a');
    const { stderr } = await htmLab('run a/config.yaml --data other.csv --out b');
    expect(stderr).toContain('other.csv differs from the data of the run');
    expect(read('b/results.csv')).toBe(read('a/results.csv'));
  });

  it.each(['forecast', 'detect'])(
    'gives the same %s results for a file as a spreadsheet saves it',
    async (command) => {
      const saved = hourlySeries(300, { header: 'TIME,LOAD' }).replaceAll(',', ';').replaceAll('.', ',');
      const { htmLab, read } = terminal({
        'saved.csv': Buffer.from(`\ufeffMeter 7\n\n${saved}`.replaceAll('\n', '\r\n'), 'utf16le'),
      });
      await Promise.all([htmLab(`${command} load.csv --out a`), htmLab(`${command} saved.csv --out b`)]);
      expect(read('b/results.csv')).toBe(read('a/results.csv'));
    },
  );

  it('takes the value of a key for text as typed', async () => {
    const { htmLab } = terminal({ 'years.csv': hourlySeries(50, { header: 'time,2020' }) });
    const { stdout } = await htmLab([
      'forecast',
      'years.csv',
      '--json',
      '--set',
      'name=Week: #3',
      '--set',
      'field=2020',
    ]);
    expect(JSON.parse(stdout).name).toBe('Week: #3');
  });

  it.each([
    ['forecast nothing.csv', /nothing\.csv/],
    ['forecast empty.csv', /empty\.csv is empty/],
    ['forecast words.csv', /numer|number/],
    ['detect words.csv', /no numeric column/],
    ['forecast oops.csv', /line 302.*load.*oops|oops.*line 302/],
    ['forecast load.csv --field laod', /Did you mean "load"/],
    ['forecast load.csv --set pooler.boostStrength=-1', /pooler\.boostStrength: Must be at least 0/],
    ['forecast load.csv --steps x', /whole number/],
    ['forecast load.csv --out .', /never overwritten/],
    ['run bad.yaml', /bad\.yaml, line 3: sede: .*"seed"/],
    ['forecast load.csv --field load --field time', /has one column/],
    ['run model_params.py', /is Python/],
    ['resume nowhere', /no run at/],
    ['forcast load.csv', /forcast/],
  ])('answers "%s" with exit code 2 and the cause', async (line, cause) => {
    const { htmLab, cwd } = terminal({
      'empty.csv': '',
      'words.csv': 'who,what\nann,tea\nbo,milk\n',
      'oops.csv': `${hourlySeries(300)}2025-01-01 00:00,oops\n`,
      'bad.yaml': 'kind: forecast\ndata: load.csv\nsede: 1\n',
    });
    const { code, stdout, stderr } = await htmLab(line);
    expect({ code, stdout, stderr }).toEqual({ code: 2, stdout: '', stderr: expect.stringMatching(cause) });
    expect(stderr).not.toMatch(/\n\s+at /);
    expect(existsSync(path.join(cwd, 'runs'))).toBe(false);
  });
});
