import { assertInput } from '../../../common/errors';
import { formatNumber, quote } from '../../../common/format';
import { quantile } from '../../../common/statistics';
import type { ColumnProfile, TableProfile } from '../../../data/table/table-profile';
import { findColumn, readRows } from '../../../data/table/table-rows';
import { project } from '../../../htm/encoders/coordinate-encoders';
import { completeEncoder } from '../../../models/region/encoders';
import { tidy, warmUpLength } from '../../../models/warm-up';
import type { AnomalyConfig } from '../schema';
import { type Notes, looksLikeLabel } from './choose-columns';

const LATITUDE = /(?:^|[^a-z])lat(?:itude)?(?:$|[^a-z])/i;
const LONGITUDE = /(?:^|[^a-z])(?:lng|long?|longitude)(?:$|[^a-z])/i;
/** Switched off for a route: they judge the watched column alone, and a latitude says little of a route. */
const VALUE_TRIGGERS = ['extreme', 'rare', 'volatility', 'shape', 'season'];
/** The share of the steps that are no longer than a cell. Stops make the median too short. */
const USUAL_STEP = 0.75;

const isPlace = (latitude: number, longitude: number) =>
  Math.abs(latitude) <= 90 && Math.abs(longitude - 90) <= 270;

/** In the map's metres, between the fixes of the first series' warm-up. */
async function firstSteps(config: AnomalyConfig, profile: TableProfile, place: string[]): Promise<number[]> {
  const { splitBy, rows } = profile;
  let left =
    config.warmUp ?? warmUpLength(Math.ceil(rows / (splitBy ? findColumn(profile, splitBy).distinct : 1)));
  const steps: number[] = [];
  let [firstId, last]: [unknown?, number[]?] = [];
  for await (const { length, columns } of readRows(
    config.data,
    profile,
    splitBy ? [...place, splitBy] : place,
  )) {
    for (let row = 0; row < length; row++) {
      const [latitude, longitude, id] = columns.map((values) => values[row]);
      if (id !== (firstId ??= id)) continue;
      if (left-- <= 0) return steps;
      if (!isPlace(Number(latitude), Number(longitude))) continue;
      const [x, y] = project({ latitude: Number(latitude), longitude: Number(longitude) });
      if (last) steps.push(Math.sqrt((x - last[0]) * (x - last[0]) + (y - last[1]) * (y - last[1])));
      last = [x, y];
    }
  }
  return steps;
}

/** Where the route is asked for, or is all that a table holds, the config that watches it. Else the same config. */
export async function withRoute(
  config: AnomalyConfig,
  profile: TableProfile,
  { reasons }: Notes,
): Promise<AnomalyConfig> {
  if (config.route === false || config.encoders) return config;
  const numbers = profile.columns.filter(({ type }) => type === 'number');
  const spaced = ({ name }: ColumnProfile) => name.replace(/([a-z])([A-Z])/g, '$1 $2');
  const [latitude, longitude] = [LATITUDE, LONGITUDE].map((pattern) =>
    numbers.find((column) => pattern.test(spaced(column))),
  );
  if (!latitude || !longitude) {
    assertInput(
      !config.route,
      'A route needs columns of numbers named latitude and longitude, or lat and lon.',
    );
    return config;
  }
  const isMeasured = (column: ColumnProfile) =>
    ![latitude, longitude].includes(column) && !column.role && !looksLikeLabel(column);
  const namesFields = config.field !== undefined || Boolean(config.allFields);
  if (!config.route && (namesFields || numbers.some(isMeasured))) return config;
  assertInput(!namesFields, 'Watch either the route or a field, not both.');

  const place = [latitude.name, longitude.name];
  const steps = (await firstSteps(config, profile, place)).filter((metres) => metres > 0);
  if (steps.length === 0) {
    assertInput(
      !config.route,
      'The position never changes in the warm-up, so the route has no scale. Raise warmUp.',
    );
    return config;
  }
  const scale = tidy(quantile(steps, USUAL_STEP));
  reasons.field = `The route is watched, by ${quote(place[0])} and ${quote(place[1])}. The charts show the latitude.`;
  reasons.encoders = `The map is cut into cells of ${formatNumber(scale)} m, the warm-up's usual step from fix to fix.`;
  const switchedOff = VALUE_TRIGGERS.filter((name) => name in config.detector).map((name) => [name, false]);
  return {
    ...config,
    route: true,
    field: place[0],
    encoders: [
      completeEncoder({ type: 'geospatial', latitude: place[0], longitude: place[1], scale, w: 25 }),
    ],
    detector: {
      ...config.detector,
      ...Object.fromEntries(switchedOff),
      ...('spatial' in config.detector && { spatial: false }),
    },
  };
}
