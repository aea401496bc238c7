import { cpSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { comparisonView } from '../../../src-main/tools/comparison/comparison';
import { dailyLoad, hourly } from '../../experiments/anomaly/series';
import { runInline, writeScratchFile } from '../../support/inline-run';
import { testLab } from '../../support/test-lab';
import { cycle, panelOf, QUICK_BASE, SMALL_MODEL, writeSeries } from '../../experiments/sweep/support';

const compare = (runs, controls = {}) => comparisonView(runs, { controls });
const cellsOf = (view, id) => panelOf(view, id).rows.map(({ cells }) => cells);
const forecast = (more) => runInline({ kind: 'forecast', steps: 1, ...SMALL_MODEL, ...more });

describe('a comparison', () => {
  it('lists the keys that differ, ranks by a metric and overlays curves', async () => {
    const runs = [
      await forecast({ data: writeSeries(), blend: false }),
      await forecast({ data: writeSeries(), name: 'blended' }),
    ];
    const [alone, blended] = runs.map(({ record }) => record.metrics.mae_1);
    const view = await compare(runs);
    expect(cellsOf(view, 'differences')).toEqual([
      ['calendar', 'false', 'true'],
      ['blend', 'false', 'true'],
    ]);
    expect(cellsOf(view, 'metrics')[0].slice(0, 3)).toEqual(['Mean error 1 row ahead', alone, blended]);
    expect(view.verdict.answer).toContain(
      blended < alone ? '#2 blended, with blend true' : '#1 series, with blend false',
    );
    const { title, option } = panelOf(view, 'curves');
    expect([title, ...option.series.map(({ name }) => name)]).toEqual([
      'Rolling error: Final forecast',
      '#1 series',
      '#2 blended',
    ]);
    expect(option.series[0].data).not.toEqual(option.series[1].data);
  });

  it('weighs the future too, where the next row shows no difference', async () => {
    const data = writeSeries();
    const run = await forecast({ data, horizon: 12 });
    const scaled = async (factor, metrics = {}) => {
      const other = await forecast({ data, horizon: 12, level: 0.8001 });
      const lines = other.folder
        .readText('path-errors.csv')
        .replace(/^(\d+),([^,]+)/gm, (_, ahead, error) => `${ahead},${error * factor}`);
      writeFileSync(other.folder.file('path-errors.csv'), lines);
      return {
        ...other,
        record: { ...other.record, copyOf: run.id, metrics: { ...other.record.metrics, ...metrics } },
      };
    };
    expect((await compare([run, await scaled(1)])).verdict.answer).toBe('No real difference.');
    expect((await compare([run, await scaled(1.05)])).verdict.text).toMatch(
      /over 12 rows went from .* may be chance/,
    );
    const worse = await compare([run, await scaled(2)]);
    expect(worse.verdict).toMatchObject({
      answer: expect.stringMatching(/^The change made it worse/),
      text: expect.stringMatching(/^Mean error over 12 rows/),
    });
    const [, from, to] = /went from (\S+) to (\S+)\./.exec(worse.verdict.text);
    expect(to / from).toBeCloseTo(2);
    expect(panelOf(worse, 'curves').title).toBe('Error by horizon: Path');
    const mixed = await compare([run, await scaled(2, { mae_1: run.record.metrics.mae_1 / 2 })]);
    expect(mixed.verdict).toMatchObject({ answer: expect.stringContaining('disagree'), tone: 'neutral' });

    const { verdict } = await compare([run, await forecast({ data, horizon: 24 })]);
    expect(verdict.answer).toBe('No real difference in mean error 1 row ahead.');
    expect(verdict.text).toMatch(/Not ranked.*over 12 rows \([\d.]+ for #1\).*over 24 rows/);
  });

  it('goes from the original to its copy in either order, and names the alerts lost and gained', async () => {
    const data = writeScratchFile('load.csv', hourly(dailyLoad(500).with(300, 170).with(400, 5000)));
    const detect = (threshold) => runInline({ kind: 'anomaly', data, threshold });
    const copyOf = (run, { id }) => ({ ...run, record: { ...run.record, copyOf: id } });
    const [keen, calm] = [await detect(0.5), await detect(0.9)];
    const [many, few] = [keen, calm].map(({ record }) => record.metrics.alerts);
    const fewer = [keen, copyOf(calm, keen)];
    for (const runs of [fewer, fewer.toReversed()]) {
      const view = await compare(runs);
      expect(view.verdict.answer).toBe(`Alerts went from ${many} to ${few}.`);
      expect(view.verdict.text).toMatch(
        /the copy kept 1 alert, lost \d \(.*2024-01-13 12:00.*\) and gained none/,
      );
      expect(view.figures.slice(0, 2).map(({ value }) => Number(value))).toEqual([many, few]);
    }
    const more = await compare([calm, copyOf(keen, calm)]);
    expect(cellsOf(more, 'alert-changes').map((cells) => cells.slice(0, 2))).toContainEqual([
      'Gained',
      '2024-01-13 12:00',
    ]);
  });

  it('counts the settings that were changed, and takes no run of another kind for a copy', async () => {
    const { root, ask, ended, run } = testLab();
    const config = { kind: 'forecast', data: writeScratchFile('load.csv', hourly(dailyLoad(150)), root) };
    const { id } = await run({ ...config, horizon: 3 });
    const copy = (keys) => ask('config.run', { text: JSON.stringify({ ...config, ...keys }), copyOf: id });
    const other = await ended(await copy({ kind: 'anomaly' }));
    expect([other.copyOf, other.changes]).toEqual([undefined, []]);
    const changed = await copy({ horizon: 3, memory: { type: 'backtracking' } });
    await ended(changed);
    const { view } = await ask('compare.view', { ids: [id, changed], view: { controls: {} } });
    expect(view.figures.at(-1)).toMatchObject({
      value: '1',
      note: expect.stringContaining('automatic choices'),
    });
  });

  it('tells files of the same name apart, and says that the data differs', async () => {
    const view = await compare([
      await forecast({ data: writeSeries() }),
      await forecast({ data: writeSeries((row) => 2 * cycle(row)) }),
    ]);
    expect(cellsOf(view, 'differences').find(([key]) => key === 'data')[1]).toMatch(/^series.csv \(\w{6}\)$/);
    expect(view.verdict).toMatchObject({ tone: 'neutral', text: expect.stringContaining('different data') });
    expect(cellsOf(view, 'metrics').filter((cells) => cells.at(-1) !== '')).toEqual([]);
  });

  it('ranks neither a continued run nor two live ones, whose rows differ', async () => {
    const run = await forecast({ data: writeSeries() });
    const withRecord = (changes) => ({ ...run, record: { ...run.record, ...changes } });
    const live = withRecord({ data: { name: 'standard input', hash: '' } });
    for (const runs of [
      [run, withRecord({ continuedOn: [{ name: 'more.csv', hash: 'abc' }] })],
      [live, live],
    ])
      expect((await compare(runs)).verdict.text).toContain('different data');
  });

  it('credits no single key where many change together', async () => {
    const data = writeSeries();
    const many = { level: 0.9, seasons: [5], classifier: { cellRate: 0.5, columnRate: 0.5 } };
    const runs = [];
    for (const keys of [{}, many])
      for (const seed of [0, 1]) runs.push(await forecast({ data, seed, ...keys }));
    const view = await compare(runs);
    expect(panelOf(view, 'boxes').title).toMatch(/by 4 keys$|by setting$/);
    expect(cellsOf(view, 'runs').map(([, , setting]) => setting)).toEqual([
      'as in #1',
      'as in #1',
      'as in #3',
      'as in #3',
    ]);
  });

  it('pairs two methods over seeds, although other keys follow the method', async () => {
    const runs = [];
    for (const method of [{ method: 'anneal' }, { method: 'gradient', num_epochs: 1 }])
      for (const sdr_length of [24, 48])
        for (const seed of [0, 1]) runs.push(await runInline({ ...QUICK_BASE, ...method, sdr_length, seed }));
    const view = await compare(runs);
    expect(panelOf(view, 'boxes').option.xAxis[0].data).toEqual(['24', '48']);
    const [row] = cellsOf(view, 'pairs');
    expect([row[0], row[2], row[6]]).toEqual(['gradient', 'anneal', '0 of 4']);
  });

  it('takes any kinds, and never ranks a run that did not finish', async () => {
    const [whole, other] = [await runInline(QUICK_BASE), await runInline({ ...QUICK_BASE, sdr_length: 64 })];
    const stopped = { ...other, record: { ...other.record, status: 'cancelled' } };
    const view = await compare([
      whole,
      stopped,
      await forecast({ data: writeSeries() }),
      await runInline({ kind: 'sweep', base: QUICK_BASE }),
    ]);
    expect(view.verdict.text).toMatch(/none is ranked/);
    expect(cellsOf(view, 'runs').map(([, status, kind]) => `${status} ${kind}`)).toEqual([
      ...['finished evidence', 'cancelled evidence', 'finished forecast', 'finished sweep'],
    ]);
  });

  it('leaves out a damaged run alone, and exports reports in which names are text', async () => {
    const { root, ask } = testLab();
    const data = writeSeries();
    for (const [id, blend] of Object.entries({ a: true, b: false, c: true })) {
      const { folder } = await forecast({ data, blend, name: '<img src=x>' });
      cpSync(folder.path, path.join(root, 'runs', id), { recursive: true });
    }
    writeFileSync(path.join(root, 'runs/c/run.json'), '{');
    const selection = { ids: ['a', 'b', 'c'], view: { controls: {} } };
    expect((await ask('compare.view', selection)).warnings).toEqual([
      expect.stringMatching(/^c is left out.*damaged/),
    ]);
    const { content } = await ask('compare.export', { ...selection, format: 'html' });
    const { hash } = (await ask('runs.get', { id: 'a' })).record.data;
    for (const part of ['<svg', hash, 'htm-lab run config.yaml --data series.csv', 'blend: false'])
      expect(content).toContain(part);
    expect(content).not.toMatch(/<img src=x|<script|NaN|undefined/);
    const pdf = await ask('compare.export', { ...selection, format: 'pdf' });
    expect(Buffer.from(pdf.content).toString('latin1', 0, 5)).toBe('%PDF-');
  });
});
