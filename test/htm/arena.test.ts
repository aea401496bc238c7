import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SDRClassifier } from '../../src-main/htm/classifier/sdr-classifier';
import { Random } from '../../src-main/htm/random';
import { SDR } from '../../src-main/htm/sdr';
import { randomSdr } from '../../src-main/htm/sdr-sampling';
import { SoftClassifier } from '../../src-main/htm/soft-classifier/soft-classifier';
import { SpatialPooler } from '../../src-main/htm/spatial-pooler/spatial-pooler';
import { TemporalMemory } from '../../src-main/htm/temporal-memory/temporal-memory';

const MB = 2 ** 20;
const newKernel = () => new SoftClassifier({ inputSize: 1, buckets: 1 }).kernel;
const memoryOf = (kernel) => kernel.words.buffer;

/** Fills the open arena with a block that is never touched, so that the next kernel opens a new one. */
const closeArena = () => newKernel().claim(512 * MB);

/** One of each kernel that steps, in a row. */
function chain() {
  const random = new Random(1);
  const pooler = new SpatialPooler({ inputDimensions: [60], columnDimensions: [1000], boostStrength: 1 });
  const memory = new TemporalMemory({ columnDimensions: [1000], cellsPerColumn: 8 });
  const classifier = new SDRClassifier();
  const soft = new SoftClassifier({ inputSize: 8000, buckets: 60 });
  let record = 0;
  return {
    kernels: () => [pooler.tables.kernel, memory.kernel, classifier.weights.kernel, soft.kernel],
    save: () => [pooler, memory, classifier, soft].map((part) => part.save()),
    step() {
      const cells = memory.compute(pooler.compute(randomSdr(60, 10, random)));
      classifier.compute(record, cells, record, record);
      soft.learn(0, cells, record++, 1);
      return [cells, classifier.probabilities(1), soft.infer(0, cells)];
    },
  };
}

describe('models that share a memory', () => {
  test.each([
    ['makes it grow', 100 * MB, false],
    ['crowds them out', 1100 * MB, true],
  ])('keep their outputs, and go on as before, when a neighbour %s', (_, bytes, moves) => {
    closeArena();
    const alone = chain();
    const expected = Array.from({ length: 40 }, () => structuredClone(alone.step()));
    closeArena();
    const [neighbour, model] = [newKernel(), chain()];
    for (let step = 0; step < 40; step++) {
      const outputs = model.step();
      if (step === 20) neighbour.claim(bytes);
      expect(structuredClone(outputs)).toEqual(expected[step]);
    }
    expect(model.kernels().map((kernel) => memoryOf(kernel) !== memoryOf(neighbour))).toEqual(
      Array(4).fill(moves),
    );
    expect(model.save()).toEqual(alone.save());
  });

  test.each([1, 2, 3])('can each grow beyond 2 GB: part %i', (part) => {
    closeArena();
    const expected = chain();
    closeArena();
    const model = chain();
    model.step();
    const kernel = model.kernels()[part];
    kernel.claim(2200 * MB);
    kernel.makeRoom();
    // Leaves no low hole for its next blocks.
    while (kernel.claim(4096) < 2200 * MB);
    for (let step = 0; step < 40; step++) expected.step();
    for (let step = 1; step < 40; step++) model.step();
    expect(model.save()).toEqual(expected.save());
  });

  test('move out of a memory that has become mostly empty', () => {
    closeArena();
    const [neighbour, memory] = [newKernel(), new TemporalMemory()];
    for (const first of [0, 1]) memory.compute(new SDR(2048, [first]));
    const state = memory.save();
    neighbour.claim(200 * MB);
    neighbour.discard();
    expect(memoryOf(memory.kernel).byteLength).toBeLessThan(50 * MB);
    expect(memory.save()).toEqual(state);
  });
});

test('blocks come zeroed, never overlap, and are reused', () => {
  const moves = fc.array(fc.record({ owner: fc.nat(4), words: fc.nat(5000) }), {
    minLength: 30,
    maxLength: 80,
  });
  const property = fc.property(moves, (list) => {
    closeArena();
    const owners = Array.from({ length: 5 }, () => ({ kernel: newKernel(), blocks: [] }));
    const first = Math.min(...owners[0].kernel.tenant.blocks.keys());
    list.forEach(({ owner, words }, turn) => {
      const { kernel, blocks } = owners[owner];
      if (words < 1500) {
        kernel.discard();
        owners[owner] = { kernel: newKernel(), blocks: [] };
        return;
      }
      const block = kernel.view(Uint32Array, kernel.claim(4 * words), words);
      expect(block.some(Boolean)).toBe(false);
      blocks.push([block.fill(turn + 1), turn + 1]);
    });
    for (const [block, mark] of owners.flatMap(({ blocks }) => blocks))
      expect(new Set(block)).toEqual(new Set([mark]));
    const last = newKernel();
    for (const { kernel } of owners) kernel.discard();
    last.tenant.free([...last.tenant.blocks.keys()][0]);
    expect(last.claim(5 * MB)).toBe(first);
  });
  fc.assert(property, { numRuns: 20 });
});
