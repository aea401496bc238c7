import { assertState, isCount } from '../../common/saved-state';
import { type Global, type Kernel, kernelFactory } from '../kernel';
import code from './kernel/nearest.as.ts?kernel';

interface Exports {
  query: Global;
  grow(vectors: number, bytes: number, newBytes: number): number;
  put(vectors: number, dimensions: number, slot: number): void;
  nearest(vectors: number, dimensions: number, count: number): number;
  squaredDistance(): number;
}

const GROUP = 16;
export const MOST_DIMENSIONS = 16;

/** The stores of one model share a kernel. */
export const createSearchKernel = kernelFactory<Exports>(code);

const query = new Float32Array(MOST_DIMENSIONS);
const queryWords = new Uint32Array(query.buffer);

/** Vectors of 4, 8 or 16 numbers, searched by exact Euclidean distance. It takes memory as it fills. */
export class VectorStore {
  count = 0;
  /** The root mean square difference that the latest search found. */
  distance = Infinity;
  private capacity = 0;
  private address = 0;
  private readonly queryAddress: number;

  constructor(
    private readonly kernel: Kernel<Exports>,
    private readonly dimensions: number,
  ) {
    this.queryAddress = kernel.run.query.value;
  }

  /** `slot` is one in use, or `count` to add one. */
  put(slot: number, vector: Float32Array): void {
    if (slot === this.count) this.reserve(++this.count);
    this.send(vector).put(this.address, this.dimensions, slot);
  }

  /** The slot of the nearest vector. The first wins a tie. */
  nearest(vector: Float32Array): number {
    const run = this.send(vector);
    const slot = run.nearest(this.address, this.dimensions, this.count);
    this.distance = Math.sqrt(run.squaredDistance() / this.dimensions);
    return slot;
  }

  save() {
    return { count: this.count, groups: this.groups().slice() };
  }

  /** Into an empty store. */
  load(saved: ReturnType<VectorStore['save']>): void {
    const { count, groups } = saved ?? {};
    assertState(
      isCount(count) &&
        groups instanceof Float32Array &&
        groups.length === this.lengthOf(count) &&
        !groups.some(Number.isNaN),
      'store of vectors',
    );
    this.reserve((this.count = count));
    this.groups().set(groups);
  }

  private lengthOf(count: number): number {
    return Math.ceil(count / GROUP) * GROUP * this.dimensions;
  }

  private groups(): Float32Array {
    return this.kernel.view(Float32Array, this.address, this.lengthOf(this.count));
  }

  private reserve(count: number): void {
    const bytesEach = this.dimensions * Float32Array.BYTES_PER_ELEMENT;
    while (this.capacity < count) {
      const capacity = Math.max(GROUP, 2 * this.capacity);
      this.kernel.makeRoom();
      this.address = this.kernel.run.grow(this.address, this.capacity * bytesEach, capacity * bytesEach);
      this.capacity = capacity;
    }
  }

  private send(vector: Float32Array): Exports {
    query.set(vector);
    this.kernel.write(this.queryAddress, queryWords, MOST_DIMENSIONS);
    return this.kernel.run;
  }
}
