import { describe, expect, test } from 'vitest';
import { meanOf } from '../../../src-main/common/statistics';
import {
  CoordinateEncoder,
  GeospatialEncoder,
  GridCellEncoder,
  HashedWordsEncoder,
  PassThroughEncoder,
  SimHashEncoder,
} from '../../../src-main/htm/encoders';
import { SDR } from '../../../src-main/htm/sdr';
import { RowEncoder, buildEncoders, completeEncoder } from '../../../src-main/models/region/encoders';

const overlap = (encoder, a, b) => encoder.encode(a).clone().overlap(encoder.encode(b));
const bits = (encoder, value) => encoder.encode(value).toArray();

describe('the coordinate encoder', () => {
  test('shares 20 of 25 bits between neighbours at radius 2, and 5 fewer with each step', () => {
    const encoder = new CoordinateEncoder({ n: 1_000_000, w: 25, radius: 2 });
    const shared = [0, 1, 2, 3, 4, 5].map((step) => overlap(encoder, [-2, 7], [step - 2, 7]));
    expect(shared).toEqual([25, 20, 15, 10, 5, 0]);
  });

  test('shares less as the radius changes more', () => {
    const encoder = new CoordinateEncoder({ n: 100_000, w: 101 });
    const shared = [10, 12, 20, 60].map((radius) =>
      overlap(encoder, { point: [0, 0], radius: 10 }, { point: [0, 0], radius }),
    );
    shared.slice(1).forEach((count, at) => expect(count).toBeLessThan(shared[at]));
  });

  test('clips a huge radius, and counts that', () => {
    const encoder = new CoordinateEncoder();
    expect(overlap(encoder, { point: [0, 0], radius: 1e9 }, { point: [0, 0], radius: 249 })).toBeGreaterThan(
      18,
    );
    expect(encoder.clippedCount).toBe(1);
  });

  test('refuses what NuPIC does, and gives no bits for half a point', () => {
    expect(() => new CoordinateEncoder({ w: 20 })).toThrow('w must be odd');
    expect(() => new CoordinateEncoder({ w: 21, n: 126 })).toThrow('at least 127');
    expect(() => new CoordinateEncoder().encode(3)).toThrow('Expected a point');
    expect(bits(new CoordinateEncoder(), [1, NaN])).toEqual([]);
  });
});

test("the geospatial encoder has the cells and radii of NuPIC's tests", () => {
  const place = { longitude: -122.229194, latitude: 37.486782 };
  const encoder = new GeospatialEncoder({ scale: 30, timestep: 60 });
  expect(encoder.cellOf(place)).toEqual([-453549, 150239]);
  expect(encoder.cellOf({ ...place, altitude: 1500 })).toEqual([-90102, -142918, 128710]);
  expect([50, 0].map((speed) => encoder.radiusAt(speed))).toEqual([75, 2]);
  // NuPIC has 38, since Python 2 divides whole numbers.
  expect(new GeospatialEncoder({ scale: 30, timestep: 62 }).radiusAt(25)).toBe(39);
  expect(() => encoder.encode({ latitude: -122, longitude: 37 })).toThrow('from -90 to 90, not -122');
});

test('grid cells change gradually along a line, and share the work over the plane', () => {
  const encoder = new GridCellEncoder();
  const along = (pointAt) => Array.from({ length: 1000 }, (_, step) => encoder.encode(pointAt(step)).clone());
  const fairBits = (sdrs) =>
    Array.from({ length: 200 }, (_, bit) => sdrs.filter((sdr) => sdr.has(bit)).length).filter(
      (count) => count > 200 && count < 300,
    ).length;
  const walk = along((step) => [step, 0]);
  const kept = meanOf(walk.slice(1).map((sdr, at) => sdr.overlap(walk[at]) / sdr.count));
  expect(kept).toBeGreaterThan(0.7);
  expect(kept).toBeLessThan(0.8);
  // A line that nearly follows a lattice favours the cells that lie on it.
  expect(fairBits(walk)).toBeGreaterThan(170);
  expect(fairBits(along((step) => [3.1 * (step % 32), 3.3 * (step >> 5)]))).toBe(200);
  expect(bits(encoder, [NaN, 0])).toEqual([]);
});

describe.each([new SimHashEncoder({ w: 41 }), new HashedWordsEncoder({ w: 5 })])('text %#', (encoder) => {
  test('ignores order and case, rewards shared words, and gives no bits for none', () => {
    expect(bits(encoder, 'One two\tthree')).toEqual(bits(encoder, 'three one two'));
    const shared = ['a b c x', 'a b x y', 'x y z q'].map((text) => overlap(encoder, 'a b c d', text));
    expect(shared[0]).toBeGreaterThan(shared[1]);
    expect(shared[1]).toBeGreaterThan(shared[2]);
    expect(bits(encoder, ' ')).toEqual([]);
  });
});

test.each([
  [{ excludes: ['The'] }, 'the cat', 'cat'],
  [{ vocabulary: { cat: 2, dog: 1 } }, 'cat dog constructor', 'cat cat dog'],
  [{ vocabulary: { cat: 2 }, encodeOrphans: true }, 'cat owl', 'cat cat owl'],
  [{ frequencyFloor: 1 }, 'cat cat dog', 'cat'],
  [{ frequencyCeiling: 3 }, 'cat cat cat cat dog', 'cat cat dog'],
  [{ tokenSimilarity: true }, 'cat', 'cat c a t'],
])('SimHash with %j reads "%s" as "%s"', (options, text, plain) => {
  expect(bits(new SimHashEncoder(options), text)).toEqual(bits(new SimHashEncoder(), plain));
});

test('case can matter to SimHash, and hashed words split signs, digits and Chinese', () => {
  expect(overlap(new SimHashEncoder({ caseSensitivity: true }), 'Cat', 'cat')).toBeLessThan(10);
  const words = new HashedWordsEncoder({ n: 100_000 });
  expect(bits(words, 'win£50!中文')).toEqual(bits(words, 'win £ 50 ! 文 中'));
  expect([overlap(words, '0800', '0913'), overlap(words, '0800', '12')]).toEqual([1, 0]);
});

test('the pass-through encoder copies bits, and refuses the wrong ones', () => {
  const dense = new PassThroughEncoder({ n: 4, w: 2 });
  for (const value of [[0, 1, 1, 0], '0110', '[0, 1, 1, 0]', new SDR(4, [1, 2])])
    expect(bits(dense, value)).toEqual([1, 2]);
  expect(() => dense.encode('011')).toThrow('Expected 4 bits, not 3.');
  expect(() => dense.encode('0111')).toThrow('Expected 2 active bits, not 3.');
  expect(() => dense.encode([0, 2, 1, 0])).toThrow('only 0s and 1s');
  expect(() => new PassThroughEncoder({ n: 4, sparse: true }).encode('1 4')).toThrow('from 0 to 3, not 4');
});

test("a row's columns reach an encoder that reads several", () => {
  const configs = [
    completeEncoder({ type: 'coordinate', x: 'c', y: 'a', radiusField: 'b' }),
    completeEncoder({ type: 'geospatial', latitude: 'a', longitude: 'c', speed: 'b' }),
  ];
  const encoder = buildEncoders(configs, 0);
  const rows = new RowEncoder(encoder, configs, ['a', 'b', 'c']);
  const [coordinate, geospatial] = encoder.parts.map((part) => part.encoder);
  expect(rows.encode({ index: 0, wallClock: NaN, values: [50, 30, 8] }).toArray()).toEqual([
    ...bits(coordinate, { point: [8, 50], radius: 30 }),
    ...bits(geospatial, { latitude: 50, longitude: 8, speed: 30 }).map((bit) => bit + coordinate.size),
  ]);
  expect(rows.encode({ index: 1, wallClock: NaN, values: [NaN, 30, 8] }).count).toBe(0);
  expect(() => rows.encode({ index: 2, wallClock: NaN, values: [95, 1, 8] })).toThrow(/^Row 2: position: /);
});
