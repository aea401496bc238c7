import fc from 'fast-check';
import { expect, it } from 'vitest';
import { RecentValues } from '../../../src-main/models/detector/recent-values';

it('answers as a sorted copy of the latest values does, also after a save and load', () => {
  const value = fc.integer({ min: -9, max: 9 });
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 8 }),
      fc.array(fc.tuple(value, value, fc.boolean()), { size: 'medium' }),
      (capacity, steps) => {
        let recent = new RecentValues(capacity);
        const plain: number[] = [];
        for (const [added, probe, reload] of steps) {
          plain.push(added);
          expect(recent.add(added)).toBe(plain.length > capacity ? plain.shift() : NaN);
          if (reload) {
            const state = recent.save();
            recent = new RecentValues(capacity);
            recent.load(state);
          }
          const sorted = (values) => values.toSorted((a, b) => a - b);
          expect(plain.map((_, rank) => recent.lowest(rank))).toEqual(sorted(plain));
          expect(plain.map((_, rank) => recent.highest(rank))).toEqual(sorted(plain).reverse());
          expect(plain.map((_, rank) => recent.distanceTo(probe, rank))).toEqual(
            sorted(plain.map((known) => Math.abs(known - probe))),
          );
        }
      },
    ),
    { numRuns: 40 },
  );
});
