import { existsSync, readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { kindNamed } from '../../../src-main/runner/registry';
import {
  executeInline,
  planConfig,
  readResults,
  runInline,
  writeScratchFile,
} from '../../support/inline-run';

const SMALL = {
  pooler: { columnDimensions: [128], numActiveColumnsPerInhArea: 24 },
  memory: { cellsPerColumn: 2, maxSegments: 300 },
};
const stamp = (minutes) => new Date(Date.UTC(2024, 0, 1, 0, minutes)).toISOString().slice(0, 16);
const lines = (id, length, minutes, scale) =>
  Array.from(
    { length },
    (_, row) => `${stamp(row * minutes)},${id},${scale * (10 + (row % 12) + ((row * 7919) % 13) / 10)}`,
  );
const SERIES = {
  hourly: lines('hourly', 300, 60, 1),
  daily: lines('daily', 120, 1440, 1000),
  stub: lines('stub', 4, 60, 1),
};
const table = (rows) => writeScratchFile('sites.csv', `time,site,load\n${rows.join('\n')}\n`);
const config = (kind, rows, more) => ({ kind, data: table(rows), field: 'load', ...SMALL, ...more });
const own = (rows, id) => rows.filter((row) => (row.id ?? id) === id).map(({ row, id: _, ...rest }) => rest);
const following = Object.values(SERIES).flat();

describe.each([
  ['follow each other', following],
  ['are interleaved', following.toSorted()],
])('a forecast of series that %s', (_, rows) => {
  it('gives each the results, errors and future that it has alone, and names one that is too short', async () => {
    const run = await runInline(config('forecast', rows, { splitBy: 'site' }));
    const errors = readResults(run, 'series.csv');
    for (const id of ['hourly', 'daily']) {
      const alone = await runInline(config('forecast', SERIES[id]));
      for (const file of ['results.csv', 'future.csv'])
        expect(own(readResults(run, file), id)).toEqual(own(readResults(alone, file), id));
      expect(Number(errors.find((row) => row.id === id).mae_5)).toBe(alone.record.metrics.mae_5);
    }
    const total = (of) => errors.reduce((sum, row) => sum + of(row) * row.scored_rows_1, 0);
    expect(run.record.metrics.mae_1).toBeCloseTo(total((row) => row.mae_1) / total(() => 1), 9);
    expect(run.record.warnings.join()).toMatch(/Too short to forecast.*"stub"/);
    expect(own(readResults(run), 'stub').map((row) => [row.actual !== '', row.forecast_1])).toEqual(
      Array(4).fill([true, '']),
    );
    expect((await planConfig(run.config)).config).toEqual(run.config);
  });
});

it('forecasts only the listed ids, and refuses ids that are absent or all too short', async () => {
  const withIds = (ids) => config('forecast', following, { splitBy: 'site', ids });
  expect(new Set(readResults(await runInline(withIds(['daily'])), 'future.csv').map(({ id }) => id))).toEqual(
    new Set(['daily']),
  );
  await expect(planConfig(withIds(['weekly']))).rejects.toThrow('never holds "weekly"');
  await expect(planConfig(withIds(['stub']))).rejects.toThrow('No series has the 11 values');
});

it.each(['forecast', 'anomaly'])(
  'a long split %s run is stopped, resumed, continued and replayed',
  async (kind) => {
    const rows = [...lines('a', 8300, 5, 1), ...lines('b', 400, 5, 3)];
    const more = { splitBy: 'site', warmUp: 100 };
    const further = [...lines('a', 8350, 5, 1).slice(8300), ...lines('b', 420, 5, 3).slice(400)];
    const unbroken = await runInline(config(kind, [...rows, ...further], more));
    let asked = 0;
    const { folder, record } = await runInline(config(kind, rows, more), () =>
      asked++ > 700 ? 'interrupted' : undefined,
    );
    expect(record.status).toBe('interrupted');
    expect(readdirSync(folder.file('checkpoints/series-0'))).toEqual(['8000.state']);
    await executeInline(folder);
    const run = await executeInline(folder, { furtherData: table(further) });
    for (const id of 'ab') expect(own(readResults(run), id)).toEqual(own(readResults(unbroken), id));
    expect(run.record.metrics).toEqual(unbroken.record.metrics);
    expect(existsSync(folder.file('pending'))).toBe(false);

    const replay = await kindNamed(kind).replay(run);
    const { streams } = await replay.outline();
    for (const row of [8299, 8310, 8760]) {
      const frame = await replay.frame({ row }, Infinity);
      expect(frame).toMatchObject({
        row,
        stream: streams[readResults(run)[row].id === 'a' ? 0 : 1].key,
        warnings: [],
      });
    }
  },
);
