import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import {
  ChangeEncoder,
  DateEncoder,
  HashedCategoryEncoder,
  HashedScalarEncoder,
  MultiEncoder,
  RandomDistributedScalarEncoder,
  ScalarEncoder,
} from '../../../src-main/htm/encoders';
import { InputError } from '../../../src-main/common/errors';

const overlapOf = (encoder, a, b) => encoder.encode(a).clone().overlap(encoder.encode(b));
const range = (length) => Array.from({ length }, (_, i) => i);

describe('the random distributed scalar encoder', () => {
  test.each([
    {},
    { n: 200, w: 11, seed: 1 },
    { n: 100, w: 13, maxBuckets: 100 },
    { n: 30, w: 1, maxBuckets: 50 },
  ])('keeps its overlap guarantees between all buckets, with %j', (options) => {
    const encoder = new RandomDistributedScalarEncoder({ resolution: 1, offset: 0, ...options });
    const { w, maxBuckets } = encoder.options;
    const codes = range(maxBuckets).map((bucket) => encoder.encode(bucket - maxBuckets / 2).clone());
    const broken = codes.findIndex((code, a) =>
      codes.slice(a).some((other, d) => (d < w ? code.overlap(other) !== w - d : code.overlap(other) > 2)),
    );
    expect(broken).toBe(-1);
    expect(encoder.clippedCount).toBe(0);
  });

  test('has room for its buckets at the usual size, whatever the seed', () => {
    for (const seed of range(100)) {
      expect(new RandomDistributedScalarEncoder({ resolution: 1, seed }).encode(0).count).toBe(21);
    }
  });

  test('refuses at once settings that leave no room, and says how many buckets fit', () => {
    const options = { resolution: 1, n: 100, w: 13 };
    expect(() => new RandomDistributedScalarEncoder(options)).toThrow(/can keep only \d+ of 1000 buckets/);
  });

  test('clips a huge value, and counts it', () => {
    const encoder = new RandomDistributedScalarEncoder({ resolution: 1 });
    for (const value of [1, 2, 5, 8158194850, -3]) encoder.encode(value);
    expect([encoder.bucket(8158194850), encoder.bucket(-3), encoder.clippedCount]).toEqual([999, 496, 1]);
  });
});

describe('the hashed encoders', () => {
  test('lose at most one shared bit per bucket, anywhere on the number line', () => {
    const bucket = fc.oneof(fc.integer({ min: -50, max: 50 }), fc.integer({ min: -1e15, max: 1e15 }));
    fc.assert(
      fc.property(bucket, fc.nat(21), fc.nat(), (value, distance, seed) => {
        const encoder = new HashedScalarEncoder({ resolution: 1, seed });
        expect(overlapOf(encoder, value, value + distance)).toBeGreaterThanOrEqual(21 - distance);
      }),
    );
  });

  test.each([
    ['numbers', new HashedScalarEncoder({ resolution: 1 }), (i) => 21 * (i - 500)],
    ['huge numbers', new HashedScalarEncoder({ resolution: 1 }), (i) => 21 * i * 2 ** 32],
    ['categories', new HashedCategoryEncoder(), (i) => `id-${i}`],
  ])('give unrelated %s only the overlap of chance', (_, encoder, valueOf) => {
    const overlaps = range(1000).map((i) => overlapOf(encoder, valueOf(i), valueOf(i + 1)));
    expect(overlaps.reduce((sum, overlap) => sum + overlap) / 1000).toBeCloseTo((21 * 21) / 400, 0.5);
    expect(Math.max(...overlaps)).toBeLessThan(9);
  });

  test('encode a change the same at any level, across a gap, and compress large ones', () => {
    const encoder = new ChangeEncoder({ scale: 1 });
    const after = (...values) => values.map((value) => encoder.encode(value).toArray()).at(-1);
    expect(after(1000, null, 1002)).toEqual(after(5, 7));
    after(0);
    expect([0, 0.1, -0.1, 1000, 1001].map((value) => encoder.bucket(value))).toEqual([0, 1, -1, 76, 76]);
  });
});

describe('the date encoder', () => {
  afterEach(() => vi.unstubAllEnvs());
  const options = { season: 21, dayOfWeek: 21, weekend: 21, holiday: 21, timeOfDay: 21 };

  test.each(['UTC', 'America/Los_Angeles', 'Asia/Kathmandu'])(
    'reads every form of a time alike in %s',
    (zone) => {
      vi.stubEnv('TZ', zone);
      const encoder = new DateEncoder(options);
      const time = Date.UTC(2019, 6, 21, 23, 30);
      for (const form of [time, new Date(time), '2019-07-21 23:30', '2019-07-21T23:30:00.5+02:00']) {
        expect(encoder.scalars(form)).toEqual([201, 6 + 23.5 / 24, 1, 0, 23.5]);
      }
      const week = new DateEncoder({ dayOfWeek: 21, timeOfDay: 21 });
      expect(overlapOf(week, '2019-07-21 23:59', '2019-07-22 00:00')).toBe(40);
    },
  );

  test('agrees with the calendar, before 1970 too', () => {
    const encoder = new DateEncoder(options);
    fc.assert(
      fc.property(fc.integer({ min: -1e13, max: 1e13 }), (time) => {
        const date = new Date(time);
        const [day, weekday, , , hour] = encoder.scalars(time);
        expect(day).toBe(Math.floor((time - Date.UTC(date.getUTCFullYear(), 0)) / 864e5));
        expect(Math.floor(weekday)).toBe((date.getUTCDay() + 6) % 7);
        expect(hour).toBe(date.getUTCHours() + date.getUTCMinutes() / 60);
      }),
    );
  });

  test('gives the time of week, two hours wide', () => {
    const encoder = new DateEncoder({ dayOfWeek: [21, 2 / 24] });
    const shared = (time) => overlapOf(encoder, '2024-01-01T09:01', time);
    expect(
      ['2024-01-08T09:01', '2024-01-01T10:01', '2024-01-01T11:01', '2024-01-02T09:01'].map(shared),
    ).toEqual([21, 10, 0, 0]);
  });

  test('counts the second of two holidays in a row as a whole holiday', () => {
    const encoder = new DateEncoder({
      holiday: 5,
      holidays: [
        [12, 24],
        [12, 25],
      ],
    });
    expect(encoder.scalars('2020-12-25T18:00')).toEqual([1]);
  });

  test.each(['2019-02-30', '2019-01-01T25:00', '7/2/10 9:00', Infinity, new Date(NaN), true])(
    'refuses %s',
    (value) => {
      expect(() => new DateEncoder(options).encode(value)).toThrow(/is not a date/);
    },
  );
});

describe('the multi-encoder', () => {
  const build = () =>
    new MultiEncoder([
      { field: 'load', encoder: new ScalarEncoder({ minval: 0, maxval: 7, n: 10, w: 3, forced: true }) },
      { field: 'time', encoder: new DateEncoder({ weekend: 1, timeOfDay: [1, 6] }) },
    ]);

  test('lays its fields end to end, and says where each lies', () => {
    const encoder = MultiEncoder.restore(build().save());
    expect(encoder.fields).toEqual([
      { name: 'load', offset: 0, width: 10, activeBits: 3 },
      { name: 'time: weekend', offset: 10, width: 2, activeBits: 1 },
      { name: 'time: time of day', offset: 12, width: 4, activeBits: 1 },
    ]);
    expect(encoder.encode({ load: 2, time: '2024-01-06T13:00' }).toArray()).toEqual([2, 3, 4, 11, 14]);
    expect(encoder.encode({ time: '2024-01-06T13:00' }).toArray()).toEqual([11, 14]);
  });

  test('names the field that it cannot encode, and refuses a damaged state', () => {
    expect(() => build().encode({ load: 'oops' })).toThrow('load: Expected a number to encode, not "oops".');
    const unknown = { parts: [{ field: 'load', encoder: { type: 'constructor' } }] };
    for (const state of [null, {}, unknown]) expect(() => MultiEncoder.restore(state)).toThrow(InputError);
  });
});
