import { expect, test } from 'vitest';
import { InputError } from '../../src-main/common/errors';
import { NearestNeighbours } from '../../src-main/htm/nearest-neighbours';
import { SDR } from '../../src-main/htm/sdr';

const sdr = (...bits) => new SDR(20, bits);

function storing(options, ...patterns) {
  const neighbours = new NearestNeighbours(options);
  for (const [category, bits, partition] of patterns) neighbours.learn(sdr(...bits), category, partition);
  return neighbours;
}

test.each([
  ['norm', Math.sqrt(5 / 6)],
  ['rawOverlap', 2],
  ['pctOverlapOfInput', 2 / 4],
  ['pctOverlapOfProto', 3 / 5],
  ['pctOverlapOfLarger', 3 / 5],
])('%s measures as NuPIC does', (distanceMethod, distance) => {
  const neighbours = storing({ distanceMethod }, [0, [18, 19]], [1, [1, 2, 7, 8, 9]]);
  const [nearest] = neighbours.nearest(sdr(1, 2, 3, 4), 1);
  expect(nearest).toEqual({ index: 1, category: 1, overlap: 2, distance: expect.closeTo(distance, 10) });
});

test('the k nearest vote, the lowest class wins a tie, and an empty store has no answer', () => {
  const patterns = [
    [5, [1, 2, 3]],
    [2, [1, 2, 9]],
    [5, [1, 8, 9]],
  ];
  const answers = [1, 2, 3].map((k) => storing({ k }, ...patterns).infer(sdr(1, 2, 3)));
  expect(answers).toEqual([
    { category: 5, share: 1 },
    { category: 2, share: 0.5 },
    { category: 5, share: 2 / 3 },
  ]);
  expect(storing({}).infer(sdr(1)).category).toBeNull();
});

test('exact, partitions and distThreshold leave patterns out', () => {
  const patterns = [
    [0, [1, 2, 3], 7],
    [1, [1, 2, 4], 8],
  ];
  expect(storing({ exact: true }, ...patterns).infer(sdr(1, 2)).category).toBeNull();
  expect(storing({}, ...patterns).infer(sdr(1, 2, 3), 7).category).toBe(1);
  const counts = [1, 2].map(
    (distThreshold) => storing({ distanceMethod: 'rawOverlap', distThreshold }, ...patterns).count,
  );
  expect(counts).toEqual([2, 1]);
});

test('a full store drops its oldest, also after a restore', () => {
  const saved = storing({ maxStoredPatterns: 2 }, [0, [1, 2]], [1, [2, 3]], [2, [3, 4]]).save();
  const restored = NearestNeighbours.restore(saved);
  restored.learn(sdr(2, 5), 3);
  expect(restored.nearest(sdr(1, 2, 5), 5).map(({ index, overlap }) => [index, overlap])).toEqual([
    [3, 2],
    [2, 0],
  ]);
  for (const key of Object.keys(saved))
    expect(() => NearestNeighbours.restore({ ...saved, [key]: 'damaged' }), key).toThrow(InputError);
  expect(() => restored.infer(new SDR(5))).toThrow('20 bits, not 5');
});
