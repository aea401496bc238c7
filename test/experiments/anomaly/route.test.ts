import { expect, it } from 'vitest';
import { Random } from '../../../src-main/htm/random';
import { planConfig, readResults, runInline, writeScratchFile } from '../../support/inline-run';

const LAP = 80;

/** Twenty laps of a square of 2 km, with a receiver's noise. `change` may move a fix, in metres east and north. */
function track(change = (_, place) => place, header = 'time,lat,lon', extra = () => '') {
  const random = new Random(3);
  const lines = Array.from({ length: 20 * LAP }, (_, row) => {
    const [side, along] = [Math.floor((row % LAP) / 20), 100 * (row % 20) + 30 * random.normal()];
    const place = [
      [along, 0],
      [2000, along],
      [2000 - along, 2000],
      [0, 2000 - along],
    ][side];
    const [east, north] = change(row, place).map((metres) => metres + 8 * random.normal());
    const time = new Date(Date.UTC(2024, 0, 1, 0, 0, 10 * row)).toISOString();
    return `${time},${(48 + north / 111_200).toFixed(6)},${(11 + east / 74_400).toFixed(6)}${extra(row)}`;
  });
  return writeScratchFile('track.csv', [header, ...lines].join('\n'));
}

async function alertRows(data) {
  const rows = readResults(await runInline({ kind: 'anomaly', data }));
  return rows.flatMap(({ alert }, row) => (alert === '1' ? row : []));
}

it('alerts on a detour that leaves the latitude as usual, and not on the usual laps', async () => {
  const start = 15 * LAP + 24;
  const detour = (row, [east, north]) => [row >= start && row < start + 12 ? east - 600 : east, north];
  const alerts = await alertRows(track(detour));
  expect(alerts.length).toBeGreaterThan(0);
  expect(alerts.filter((row) => row < start || row > start + 20)).toEqual([]);
  expect(await alertRows(track())).toEqual([]);
});

it('watches a measurement beside the route, unless the route is asked for', async () => {
  const data = track(undefined, 'time,lat,lon,fuel', (row) => `,${(row * 7.3) % 11}`);
  const planned = async (keys) => (await planConfig({ kind: 'anomaly', data, ...keys })).config;
  expect((await planned({})).field).toBe('fuel');
  const config = await planned({ route: true });
  expect(config.encoders).toMatchObject([{ type: 'geospatial', latitude: 'lat', longitude: 'lon' }]);
  expect((await planConfig(config)).config).toEqual(config);
  await expect(planned({ data: track(undefined, 'time,a,b'), route: true })).rejects.toThrow('A route needs');
});
