import { describe, expect, test } from 'vitest';
import { MultiEncoder } from '../../../src-main/htm/encoders';
import ENCODERS from '../../../src-main/htm/encoders/table';
import { InputError } from '../../../src-main/common/errors';
import { Random } from '../../../src-main/htm/random';

const random = new Random(1);
const draw = (make) => Array.from({ length: 60 }, make);
const NUMBERS = [
  ...draw(() => 50 + 30 * random.normal()),
  8158194850,
  -3,
  1e308,
  -1e308,
  Infinity,
  -Infinity,
  0,
];
const WORDS = draw(() => ['a', 'b', 'c', '', '__proto__', 7][random.below(6)]);
const TIMES = draw(() => Math.round(2e12 * random.normal()));
const TEXTS = draw(() => `${WORDS[random.below(60)]} ${WORDS[random.below(60)]} 12`);
const POINTS = draw(() => [5 * random.normal(), 5 * random.normal()]);
const PLACES = POINTS.map(([x, y]) => ({ latitude: 50 + x / 1000, longitude: y / 1000, speed: Math.abs(x) }));
/** Their count of active bits follows the value. */
const VARYING = ['words', 'coordinate', 'geospatial'];

const EXAMPLES = {
  hashed: [{ resolution: 2 }, NUMBERS],
  change: [{ scale: 5 }, NUMBERS],
  scalar: [{ minval: 0, maxval: 100, n: 80, clipInput: true }, NUMBERS],
  rdse: [{ resolution: 2 }, NUMBERS],
  log: [{ minval: 1, n: 80 }, NUMBERS],
  adaptive: [{ n: 80 }, NUMBERS],
  delta: [{ n: 80 }, NUMBERS],
  category: [{ categoryList: ['a', 'b', 7] }, WORDS],
  hashedCategory: [{}, WORDS],
  words: [{ w: 2 }, TEXTS],
  simHash: [{ tokenSimilarity: true, excludes: ['a'], vocabulary: { b: 2 }, encodeOrphans: true }, TEXTS],
  coordinate: [{}, [...POINTS, [1e308, -Infinity], [1], [1, 2, 3]]],
  geospatial: [{ scale: 5, timestep: 10 }, [...PLACES, { latitude: 90, longitude: 180 }]],
  gridCell: [{}, POINTS],
  passThrough: [{ n: 50, w: 2, sparse: true }, draw(() => [random.below(20), 20 + random.below(30)])],
  date: [{ season: 5, dayOfWeek: 7, weekend: 3, customDays: [3, 'tue'], holiday: 5, timeOfDay: 9 }, TIMES],
};

describe.each(Object.entries(ENCODERS))('the %s encoder', (type, { Class }) => {
  const [options, values] = EXAMPLES[type];

  test('turns on its number of bits, ascending and in range, in one reused SDR', () => {
    const encoder = new Class(options);
    const sdr = encoder.encode(values[0]);
    for (const value of values) {
      expect(encoder.encode(value)).toBe(sdr);
      const bits = sdr.toArray();
      if (VARYING.includes(type)) expect(bits.length).toBeLessThanOrEqual(encoder.activeBits);
      else expect(bits).toHaveLength(encoder.activeBits);
      expect(bits).toEqual([...new Set(bits)].sort((a, b) => a - b));
      expect(bits.at(-1)).toBeLessThan(encoder.size);
    }
  });

  test('gives the same bits exactly when it gives the same bucket, and a look at the bucket changes nothing', () => {
    const encoder = new Class(options);
    const pairs = [...values, ...values].map((value) => {
      const before = encoder.save();
      const bucket = encoder.bucket(value);
      expect(encoder.save()).toEqual(before);
      return [bucket, encoder.encode(value).toArray().join()];
    });
    const distinct = (pick) => new Set(pairs.map(pick)).size;
    expect(distinct(([bucket]) => bucket)).toBe(distinct(String));
    expect(distinct(([, bits]) => bits)).toBe(distinct(String));
    expect(distinct(String)).toBeGreaterThan(3);
  });

  test.each([null, undefined, NaN])('leaves %s out of a record, and learns nothing from it', (missing) => {
    const record = new MultiEncoder([{ field: 'x', encoder: new Class(options) }]);
    record.encode({ x: values[0] });
    const before = record.save();
    expect(record.encode({ x: missing }).count).toBe(0);
    expect(record.parts[0].encoder.bucket(missing)).toBeNull();
    expect(record.save()).toEqual(before);
  });

  test('continues exactly when saved and restored after every value', () => {
    const unbroken = new Class(options);
    let restored = new Class(options);
    for (const value of values) {
      restored = Class.restore(JSON.parse(JSON.stringify(restored.save())));
      expect(restored.encode(value).toArray()).toEqual(unbroken.encode(value).toArray());
    }
    expect(restored.save()).toEqual(unbroken.save());
  });

  test('refuses a state with any part damaged', () => {
    const state = new Class(options).save();
    expect(() => Class.restore(null)).toThrow(InputError);
    for (const key of Object.keys(state)) {
      expect(() => Class.restore({ ...state, [key]: 'damaged' }), key).toThrow(InputError);
    }
  });
});
