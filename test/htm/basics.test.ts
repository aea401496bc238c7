import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { asinh, exp, log } from '../../src-main/common/portable-math';
import { Random } from '../../src-main/htm/random';
import { SDR } from '../../src-main/htm/sdr';

const draw = (count, next) => Array.from({ length: count }, next);

describe('SDR', () => {
  const bits = fc.array(fc.nat(49));

  it('agrees with set arithmetic', () => {
    fc.assert(
      fc.property(bits, bits, (a, b) => {
        const [left, right] = [new SDR(50, a), new SDR(50, b)];
        const all = draw(50, (_, bit) => bit);
        const both = all.filter((bit) => a.includes(bit) && b.includes(bit));
        expect(left.intersection(right).toArray()).toEqual(both);
        expect(left.overlap(right)).toBe(both.length);
        expect(left.union(right).toArray()).toEqual(all.filter((bit) => a.includes(bit) || b.includes(bit)));
        expect(SDR.fromDense(left.toDense()).toArray()).toEqual(left.clone().toArray());
      }),
    );
  });

  it('refuses a bit outside it, and a partner of another size', () => {
    expect(() => new SDR(4, [4])).toThrow(/from 0 to 3, not 4/);
    expect(() => new SDR(4).overlap(new SDR(5))).toThrow(/4 and 5/);
  });
});

describe('Random', () => {
  it('continues its stream after a restore', () => {
    const random = new Random(7);
    random.next();
    const restored = Random.restore(random.save());
    expect(draw(20, () => restored.uint32())).toEqual(draw(20, () => random.uint32()));
  });

  it('draws standard normal values', () => {
    const random = new Random(1);
    const values = draw(20_000, () => random.normal());
    expect(values.reduce((sum, x) => sum + x, 0) / values.length).toBeCloseTo(0, 1);
    expect(values.reduce((sum, x) => sum + x * x, 0) / values.length).toBeCloseTo(1, 1);
  });
});

describe('portable maths', () => {
  it('matches the built-in functions to 14 digits', () => {
    const random = new Random(2);
    for (const x of draw(2000, () => (random.next() - 0.5) * 1400)) {
      expect(exp(x) / Math.exp(x)).toBeCloseTo(1, 14);
      expect(log(Math.exp(x)) / x).toBeCloseTo(1, 14);
      expect(asinh(x) / Math.asinh(x)).toBeCloseTo(1, 14);
    }
    expect([exp(0), log(1), exp(-Infinity), exp(Infinity), exp(NaN)]).toEqual([1, 0, 0, Infinity, NaN]);
  });
});
