import { assertInput, assertInteger, assertNumber } from '../../common/errors';
import { log, sinDegrees } from '../../common/portable-math';
import { deriveSeed, hash32 } from '../random';
import type { SDR } from '../sdr';
import {
  type EncoderState,
  assertNumeric,
  assertPositive,
  assertRunWidth,
  encoderOptions,
  isMissing,
  rebuild,
} from './encoder';
import { StatelessEncoder } from './stateless-encoder';

interface CubeOptions {
  /** Bits in all, more than 6w. Default 1000. */
  n?: number;
  /** Active bits, an odd number. Two may collide, which leaves fewer. Default 21. */
  w?: number;
  seed?: number;
}

export interface CoordinateEncoderOptions extends CubeOptions {
  /** The side of one cell of the grid, in the point's units. Default 1. */
  resolution?: number;
  /** In cells, for a value that brings none. Default 5. */
  radius?: number;
}

export interface GeospatialEncoderOptions extends CubeOptions {
  /** The side of one cell of the map, in metres. */
  scale: number;
  /** The seconds between readings. Default 1. */
  timestep?: number;
  /** In metres a second, for a position that brings no speed. Default 0. */
  usualSpeed?: number;
}

export type Coordinate = readonly number[] | { point: readonly number[]; radius?: number | null };

/** In degrees, metres and metres a second. */
export interface Position {
  latitude: number;
  longitude: number;
  altitude?: number | null;
  speed?: number | null;
}

/** The cells within `radius` of a centre, along every axis. */
interface Cube {
  centre: number[];
  radius: number;
}

const DEFAULTS = { n: 1000, w: 21, seed: 0 };
const MAX_DIMENSIONS = 8;
/** Every cell of a cube is hashed, so a larger one is shrunk to this many. */
const MAX_CELLS = 250_000;
const LAST_CELL = 2 ** 52;
const EARTH_RADIUS = 6_378_137;
/** Of WGS84. */
const ECCENTRICITY_SQUARED = 0.0066943799901413165;
/** Mercator's poles are infinitely far away. */
const LAST_LATITUDE = 89.9999;

function largestRadius(dimensions: number): number {
  let radius = Math.ceil(MAX_CELLS ** (1 / dimensions) / 2);
  while ((2 * radius + 1) ** dimensions > MAX_CELLS) radius--;
  return radius;
}

/** Each cell has a random rank and a random bit. The `w` best-ranked cells of the cube turn theirs on. */
abstract class CubeEncoder<Value> extends StatelessEncoder<Value> {
  private readonly salt: number;

  constructor({ n, w, seed }: typeof DEFAULTS) {
    assertRunWidth(w, true);
    assertInteger('n', n, 6 * w + 1);
    assertInteger('seed', seed, 0);
    super(n, w);
    this.salt = deriveSeed(seed, 'cells');
  }

  /** Nothing, if a part of the place is missing. */
  protected abstract cubeOf(value: Value): Cube | undefined;

  /** @internal */
  override append(values: ArrayLike<Value>, at: number, output: SDR, offset: number): void {
    const cube = this.cubeOf(values[at]);
    if (cube && cube.radius > largestRadius(cube.centre.length)) this.clippedCount++;
    super.append(values, at, output, offset);
  }

  protected bitsOf(value: Value): number[] {
    const cube = this.cubeOf(value);
    if (!cube) return [];
    const radius = Math.min(cube.radius, largestRadius(cube.centre.length));
    const centre = cube.centre.map((cell) => Math.max(-LAST_CELL, Math.min(LAST_CELL, cell)));
    /** Descending. */
    const best: number[] = [];
    const visit = (axis: number, hashSoFar: number) => {
      for (let cell = centre[axis] - radius; cell <= centre[axis] + radius; cell++) {
        const rank = hash32(hash32(hashSoFar ^ cell) + Math.floor(cell / 2 ** 32));
        if (axis + 1 < centre.length) visit(axis + 1, rank);
        else if (best.length < this.activeBits || rank > best[best.length - 1]) {
          best.splice(best.findLastIndex((other) => other > rank) + 1, 0, rank);
          if (best.length > this.activeBits) best.pop();
        }
      }
    };
    visit(0, this.salt);
    return best.map((rank) => hash32(rank ^ this.salt) % this.size);
  }
}

/** Whether every coordinate is there. Refuses what is no point. */
export function isWholePoint(point: readonly unknown[], fewest: number, most: number): boolean {
  const count = fewest === most ? most : `${fewest} to ${most}`;
  assertInput(
    Array.isArray(point) && point.length >= fewest && point.length <= most,
    `Expected a point to encode: a list of ${count} numbers.`,
  );
  if (point.some(isMissing)) return false;
  point.forEach(assertNumeric);
  return true;
}

/**
 * Encodes a point in an unbounded space of up to 8 dimensions, as NuPIC's does. Points share bits while their
 * radii overlap. A step hashes (2·radius + 1)^dimensions cells; beyond 250,000 the radius is clipped.
 *
 * @example
 * ```js
 * import { CoordinateEncoder } from 'htm-lab';
 *
 * const encoder = new CoordinateEncoder({ n: 100000, w: 25, radius: 2 });
 * const here = encoder.encode([100, 200]).clone();
 * console.log(here.overlap(encoder.encode([101, 200]))); // 20
 * console.log(here.overlap(encoder.encode({ point: [100, 200], radius: 1 }))); // 9
 * ```
 */
export class CoordinateEncoder extends CubeEncoder<Coordinate> {
  readonly options: Readonly<Required<CoordinateEncoderOptions>>;

  constructor(options: CoordinateEncoderOptions = {}) {
    const filled = encoderOptions('CoordinateEncoder', { ...DEFAULTS, resolution: 1, radius: 5 }, options);
    assertPositive('resolution', filled.resolution);
    assertInteger('radius', filled.radius, 0);
    super(filled);
    this.options = filled;
  }

  protected cubeOf(value: Coordinate): Cube | undefined {
    const { point, radius } = Array.isArray(value)
      ? { point: value }
      : (value as Exclude<Coordinate, readonly number[]>);
    if (!isWholePoint(point, 1, MAX_DIMENSIONS)) return undefined;
    const reach = isMissing(radius) ? this.options.radius : radius;
    assertNumber('The radius', reach, 0);
    return { centre: point.map((at) => Math.floor(at / this.options.resolution)), radius: Math.round(reach) };
  }

  save(): EncoderState<'coordinate', CoordinateEncoderOptions> {
    return this.saveAs('coordinate', this.options);
  }

  static restore(state: EncoderState<'coordinate', CoordinateEncoderOptions>): CoordinateEncoder {
    return rebuild(CoordinateEncoder, state);
  }
}

/** In metres: on the spherical Mercator map, or with an altitude along the Earth's own three axes. */
export function project({ latitude, longitude, altitude }: Position): number[] {
  assertNumber('The latitude', latitude, -90, 90);
  assertNumber('The longitude', longitude, -180, 360);
  if (isMissing(altitude)) {
    const sine = sinDegrees(Math.max(-LAST_LATITUDE, Math.min(LAST_LATITUDE, latitude)));
    const east = longitude > 180 ? longitude - 360 : longitude;
    return [(EARTH_RADIUS * east * Math.PI) / 180, (EARTH_RADIUS * log((1 + sine) / (1 - sine))) / 2];
  }
  assertNumber('The altitude', altitude, -EARTH_RADIUS);
  const sine = sinDegrees(latitude);
  const curvature = EARTH_RADIUS / Math.sqrt(1 - ECCENTRICITY_SQUARED * sine * sine);
  const fromAxis = (curvature + altitude) * sinDegrees(latitude + 90);
  return [
    fromAxis * sinDegrees(longitude + 90),
    fromAxis * sinDegrees(longitude),
    (curvature * (1 - ECCENTRICITY_SQUARED) + altitude) * sine,
  ];
}

/**
 * Encodes a place on Earth, as NuPIC's `GeospatialCoordinateEncoder` does. The faster the movement, the wider the
 * area that shares bits, so that successive readings overlap. Mercator's metres shrink towards the poles: at
 * latitude 60 a cell is half as wide as `scale` says. Places either side of longitude 180 share nothing.
 *
 * @example
 * ```js
 * import { GeospatialEncoder } from 'htm-lab';
 *
 * const encoder = new GeospatialEncoder({ scale: 30, timestep: 60 });
 * const place = { latitude: 37.486782, longitude: -122.229194, speed: 2.5 };
 * console.log(encoder.cellOf(place)); // [ -453549, 150239 ]
 * const here = encoder.encode(place).clone();
 * console.log(here.overlap(encoder.encode({ ...place, latitude: 37.487 })) > 12); // true
 * ```
 */
export class GeospatialEncoder extends CubeEncoder<Position> {
  readonly options: Readonly<Required<GeospatialEncoderOptions>>;

  constructor(options: GeospatialEncoderOptions) {
    const defaults = { ...DEFAULTS, timestep: 1, usualSpeed: 0 };
    const filled = encoderOptions('GeospatialEncoder', defaults, options, ['scale']);
    assertPositive('scale', filled.scale);
    assertPositive('timestep', filled.timestep);
    assertNumber('usualSpeed', filled.usualSpeed, 0);
    super(filled);
    this.options = filled;
  }

  /** The cell of the map that holds a position. */
  cellOf(position: Position): number[] {
    return project(position).map((metres) => Math.trunc(metres / this.options.scale) + 0);
  }

  /** In cells. It is never so small that a square of the map holds fewer than `w`. */
  radiusAt(speed: number): number {
    const { scale, timestep, w } = this.options;
    return Math.max(Math.round((0.75 * speed * timestep) / scale), Math.ceil((Math.sqrt(w) - 1) / 2));
  }

  protected cubeOf(position: Position): Cube | undefined {
    assertInput(
      typeof position === 'object' && 'latitude' in position && 'longitude' in position,
      'Expected a position to encode, with a latitude and a longitude.',
    );
    if (isMissing(position.latitude) || isMissing(position.longitude)) return undefined;
    const speed = isMissing(position.speed) ? this.options.usualSpeed : position.speed;
    assertNumeric(speed);
    // Receivers write -1 for a speed that they do not know, which gets the least radius.
    return { centre: this.cellOf(position), radius: this.radiusAt(speed) };
  }

  save(): EncoderState<'geospatial', GeospatialEncoderOptions> {
    return this.saveAs('geospatial', this.options);
  }

  static restore(state: EncoderState<'geospatial', GeospatialEncoderOptions>): GeospatialEncoder {
    return rebuild(GeospatialEncoder, state);
  }
}
