import { assertInput, assertInteger, assertNumber } from '../../common/errors';
import { Random, deriveSeed } from '../random';
import { isWholePoint } from './coordinate-encoders';
import { type EncoderState, assertPositive, encoderOptions, rebuild } from './encoder';
import { StatelessEncoder, highest } from './stateless-encoder';

export interface GridCellEncoderOptions {
  /** Bits in all, split evenly among the periods. Default 200. */
  n?: number;
  /** The share of the bits that are active. Default 0.25. */
  sparsity?: number;
  /** The width of each module's hexagons, in resolutions; at least 4. Default `[6, 8.5, 12, 17, 24]`. */
  periods?: readonly number[];
  /** The unit of the periods, in the point's units. Default 1. */
  resolution?: number;
  seed?: number;
}

/** Cells that share the size and the angle of their lattice, each shifted by its own offset. */
interface Module {
  firstBit: number;
  active: number;
  /** Turns a point, and scales it so that neighbouring centres are 1 apart. */
  cosine: number;
  sine: number;
  offsets: [x: number, y: number][];
}

const DEFAULTS = { n: 200, sparsity: 0.25, periods: [6, 8.5, 12, 17, 24], resolution: 1, seed: 0 };
const SHORTEST_PERIOD = 4;
const ROOT_3 = Math.sqrt(3);

/** Cells that huddled would win less often than others. Steps of the plastic number's powers cover a tile evenly. */
function spreadOffsets(count: number, random: Random): Module['offsets'] {
  const [firstU, firstV] = [random.next(), random.next()];
  const offsets = Array.from({ length: count }, (_, cell): [number, number] => {
    const [u, v] = [(firstU + cell * 0.7548776662466927) % 1, (firstV + cell * 0.5698402909980532) % 1];
    return [u + v / 2, (v * ROOT_3) / 2];
  });
  return random.shuffle(offsets);
}

function drawModules({ n, sparsity, periods, resolution, seed }: Required<GridCellEncoderOptions>): Module[] {
  const random = new Random(deriveSeed(seed, 'grid cells'));
  return periods.map((period, at) => {
    const [firstBit, end] = [at, at + 1].map((edge) => Math.round((edge * n) / periods.length));
    const [x, y] = [random.normal(), random.normal()];
    const length = (Math.sqrt(x * x + y * y) * ROOT_3 * period * resolution) / 2;
    return {
      firstBit,
      active: Math.max(1, Math.round(sparsity * (end - firstBit))),
      cosine: x / length,
      sine: y / length,
      offsets: spreadOffsets(end - firstBit, random),
    };
  });
}

/** The centres of the hexagons are the corners and the middles of rectangles of 1 by √3. */
function squaredDistanceToCentre(x: number, y: number): number {
  const across = Math.abs(x - Math.round(x));
  const up = Math.abs(y - ROOT_3 * Math.round(y / ROOT_3));
  const [toMiddleX, toMiddleY] = [0.5 - across, ROOT_3 / 2 - up];
  return Math.min(across * across + up * up, toMiddleX * toMiddleX + toMiddleY * toMiddleY);
}

/**
 * Encodes a point of the plane as the brain's grid cells do, after htm.core's encoder: each cell fires near the
 * centres of a lattice of hexagons. A step costs O(n log n). Lattices repeat, so far points share `sparsity` of
 * their bits on average, and only all modules together tell a place.
 *
 * @example
 * ```js
 * import { GridCellEncoder } from 'htm-lab';
 *
 * const encoder = new GridCellEncoder();
 * const here = encoder.encode([10, 20]).clone();
 * console.log(here.count); // 50
 * console.log(here.overlap(encoder.encode([10.5, 20])) > here.overlap(encoder.encode([15, 20]))); // true
 * ```
 */
export class GridCellEncoder extends StatelessEncoder<readonly number[]> {
  readonly options: Readonly<Required<GridCellEncoderOptions>>;
  private readonly modules: Module[];

  constructor(options: GridCellEncoderOptions = {}) {
    const filled = encoderOptions('GridCellEncoder', DEFAULTS, options, [], { size: 'n' });
    const { n, periods } = filled;
    assertInput(Array.isArray(periods) && periods.length > 0, 'periods must list at least one number.');
    for (const period of periods) assertNumber('Each of periods', period, SHORTEST_PERIOD);
    assertInteger('n', n, 2 * periods.length, 100_000);
    assertPositive('sparsity', filled.sparsity);
    assertNumber('sparsity', filled.sparsity, 0, 1);
    assertPositive('resolution', filled.resolution);
    assertInteger('seed', filled.seed, 0);
    const modules = drawModules(filled);
    super(
      n,
      modules.reduce((sum, { active }) => sum + active, 0),
    );
    this.options = { ...filled, periods: [...periods] };
    this.modules = modules;
  }

  protected bitsOf(point: readonly number[]): number[] {
    if (!isWholePoint(point, 2, 2)) return [];
    return this.modules.flatMap(({ firstBit, active, cosine, sine, offsets }) => {
      const [x, y] = [cosine * point[0] - sine * point[1], sine * point[0] + cosine * point[1]];
      assertInput(Number.isFinite(x + y), `The point ${point.join(', ')} is too far out to encode.`);
      const nearness = offsets.map(([left, down]) => -squaredDistanceToCentre(x - left, y - down));
      return highest(nearness, active).map((cell) => firstBit + cell);
    });
  }

  save(): EncoderState<'gridCell', GridCellEncoderOptions> {
    return this.saveAs('gridCell', this.options);
  }

  static restore(state: EncoderState<'gridCell', GridCellEncoderOptions>): GridCellEncoder {
    return rebuild(GridCellEncoder, state);
  }
}
