import { expect, it } from 'vitest';
import { createSearchKernel, VectorStore } from '../../../src-main/htm/nearest/vector-store';
import { Random } from '../../../src-main/htm/random';

it.each([4, 8, 16])(
  'finds what a plain search finds among vectors of %d, as it grows and is restored',
  (size) => {
    const random = new Random(size);
    const draw = () => Float32Array.from({ length: size }, () => random.below(5));
    const kernel = createSearchKernel();
    let store = new VectorStore(kernel, size);
    const vectors: Float32Array[] = [];
    for (let step = 0; step < 400; step++) {
      const slot = step % 4 === 3 ? random.below(vectors.length) : vectors.length;
      store.put(slot, (vectors[slot] = draw()));
      if (step % 50 === 0) {
        const saved = store.save();
        (store = new VectorStore(kernel, size)).load(saved);
      }
      const query = draw();
      const sums = vectors.map((vector) =>
        vector.reduce((sum, value, at) => sum + (value - query[at]) ** 2, 0),
      );
      const least = Math.min(...sums);
      expect([store.nearest(query), store.distance]).toEqual([sums.indexOf(least), Math.sqrt(least / size)]);
    }
  },
);
