import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../src-main/htm/random';
import { SDR } from '../../src-main/htm/sdr';
import { randomSdr, subsample, withNoise } from '../../src-main/htm/sdr-sampling';
import { capacity, matchCounts, usualUnionBits } from '../../src-main/htm/sdr-statistics';

const ones = (bits) => bits.toString(2).replaceAll('0', '').length;

test('the counts are those of trying every SDR of 9 bits', () => {
  const every = Array.from({ length: 2 ** 9 }, (_, bits) => bits);
  for (let active = 0; active <= 9; active++) {
    const sdrs = every.filter((bits) => ones(bits) === active);
    expect(capacity(9, active)).toBe(BigInt(sdrs.length));
    for (let stored = 0; stored <= 9; stored++) {
      const reaching = (least) => sdrs.filter((bits) => ones(bits & (2 ** stored - 1)) >= least).length;
      const counts = Array.from({ length: active + 1 }, (_, least) => BigInt(reaching(least)));
      expect(matchCounts(9, active, stored)).toEqual(counts);
    }
  }
});

test("the capacity at 2,048 bits is Python's math.comb, to the last digit", () => {
  expect(capacity(2048, 40)).toBe(
    2371778511645358086693262639700863268089720614584700731712608317643033681970419921664n,
  );
});

test('every overlap together makes up the capacity, at any size', () => {
  fc.assert(
    fc.property(fc.integer({ min: 300, max: 1e6 }), fc.nat(300), fc.nat(300), (size, active, stored) => {
      expect(matchCounts(size, active, stored)[0]).toBe(capacity(size, active));
    }),
  );
});

test('impossible sizes are refused', () => {
  expect(() => capacity(10, 11)).toThrow('from 0 to 10, not 11');
  expect(() => matchCounts(10, 2, 11)).toThrow('stored bits');
});

test('the usual size of a union is the mean of real ones', () => {
  const random = new Random(1);
  const union = () =>
    Array.from({ length: 10 }, () => randomSdr(512, 40, random)).reduce((a, b) => a.union(b));
  const mean = Array.from({ length: 200 }, () => union().count).reduce((a, b) => a + b) / 200;
  expect(Math.abs(usualUnionBits(512, 40, 10) - mean)).toBeLessThan(2);
});

test('noise moves just its share, and more noise moves the same bits and more', () => {
  const sdr = randomSdr(2048, 40, new Random(1));
  const [some, more] = [0.25, 0.75].map((share) => withNoise(sdr, share, new Random(2)));
  expect([some.count, some.overlap(sdr), more.count, more.overlap(sdr), more.overlap(some)]).toEqual([
    40, 30, 40, 10, 20,
  ]);
});

test('noise stops when no bit is left to move to', () => {
  expect(withNoise(new SDR(4, [0, 1, 2]), 1, new Random(1)).toArray()).toSatisfy(
    (bits) => bits.length === 3 && bits.includes(3),
  );
});

test('a subsample keeps only bits of the SDR', () => {
  const sdr = randomSdr(2048, 40, new Random(1));
  const sample = subsample(sdr, 12, new Random(3));
  expect([sample.count, sample.overlap(sdr)]).toEqual([12, 12]);
});
