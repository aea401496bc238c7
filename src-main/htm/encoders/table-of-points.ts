import { COLUMN, NAME, NUMBER, POSITIVE, list, n, w, whole } from './common-keys';
import { CoordinateEncoder, GeospatialEncoder } from './coordinate-encoders';
import { type Plane, describe, key, optional } from './description';
import { isMissing } from './encoder';
import { GridCellEncoder } from './grid-cell-encoder';

const place = key(NAME, 'position', 'Name', 'What these bits are called.');
const planar = {
  field: place,
  x: key(COLUMN, 'x', 'Column of x', 'The first coordinate.'),
  y: key(COLUMN, 'y', 'Column of y', 'The second coordinate.'),
};
const square = (reach: number): Plane => ({ axes: ['x', 'y'], centre: [0, 0], reach: [reach, reach] });
const cubeSizes = { w, n: { ...n, default: 1000, help: 'Bits in all: more than 6 times the active ones.' } };
const radiusClipped = (values: string) =>
  `The radius of ${values} was too large to encode, and was clipped. Use larger cells.`;
const METRES_PER_DEGREE = 111_320;

/** The entries of table.ts that read a point from several columns. */
export const POINT_ENCODERS = {
  coordinate: describe({
    title: 'Point',
    help: "NuPIC's encoder for a point in an unbounded space. Points share bits while their radii overlap.",
    Class: CoordinateEncoder,
    input: 'point',
    keys: {
      ...planar,
      z: optional<string>(COLUMN, 'Column of z', 'A third coordinate, if there is one.'),
      radiusField: optional<string>(COLUMN, 'Column of radii', "Each row's own radius, in cells."),
      resolution: key(POSITIVE, 1, 'Cell size', "Space is cut into cells this wide. In the data's units."),
      radius: key(whole(0, 249), 5, 'Radius', 'In cells. Points twice this far apart share almost nothing.'),
      ...cubeSizes,
    },
    gather: ({ radiusField, ...axes }) => ({ point: Object.values(axes), radius: radiusField }),
    clipWarning: radiusClipped,
    seeded: true,
    playground: {
      plane: ({ radius, resolution, z }) => ({
        ...square(Math.max(10, 4 * radius) * resolution),
        coarse: radius > (z ? 6 : 25),
        valueAt: (point) => (z ? [...point, 0] : point),
      }),
    },
  }),
  geospatial: describe({
    title: 'Place on Earth',
    help: "NuPIC's encoder for latitude and longitude. The faster the movement, the wider the area that shares bits.",
    Class: GeospatialEncoder,
    input: 'point',
    keys: {
      field: place,
      latitude: key(COLUMN, 'latitude', 'Column of latitudes', 'In degrees north.'),
      longitude: key(COLUMN, 'longitude', 'Column of longitudes', 'In degrees east.'),
      altitude: optional<string>(
        COLUMN,
        'Column of altitudes',
        'In metres. With it, places have three axes.',
      ),
      speed: optional<string>(COLUMN, 'Column of speeds', 'In metres a second.'),
      scale: key(POSITIVE, 30, 'Cell size', 'The map is cut into cells of this many metres.'),
      timestep: key(POSITIVE, 10, 'Time between rows', 'In seconds.'),
      usualSpeed: key(NUMBER, 0, 'Usual speed', 'In metres a second, for rows without a speed.'),
      ...cubeSizes,
    },
    // A row without its altitude would land in another space.
    gather: (cells) => ('altitude' in cells && isMissing(cells.altitude) ? null : cells),
    clipWarning: radiusClipped,
    seeded: true,
    playground: {
      start: { usualSpeed: 20 },
      plane({ scale, timestep, usualSpeed, altitude }) {
        const degrees = Math.min(30, Math.max(10 * scale, 3 * usualSpeed * timestep) / METRES_PER_DEGREE);
        return {
          axes: ['longitude', 'latitude'],
          centre: [0, 51.4779],
          reach: [degrees, 0.62 * degrees],
          coarse: usualSpeed * timestep > (altitude ? 8 : 32) * scale,
          valueAt: ([longitude, latitude]) => ({ latitude, longitude, altitude: altitude ? 0 : null }),
        };
      },
    },
  }),
  gridCell: describe({
    title: 'Grid cells',
    help: "htm.core's encoder for a point of the plane. Each bit fires on a lattice of hexagons.",
    Class: GridCellEncoder,
    input: 'point',
    keys: {
      ...planar,
      periods: key(
        list(POSITIVE, 100),
        [6, 8.5, 12, 17, 24],
        'Periods',
        "The width of each module's hexagons, in units; at least 4.",
      ),
      resolution: key(POSITIVE, 1, 'Unit', "The length of one unit, in the data's units."),
      sparsity: key(POSITIVE, 0.25, 'Sparsity', 'The share of the bits that are active.'),
      n: { ...n, default: 200 },
    },
    gather: ({ x, y }) => [x, y],
    seeded: true,
    playground: { plane: ({ periods, resolution }) => square(Math.max(...periods) * resolution) },
  }),
};
