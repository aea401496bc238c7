import { PresynapticIndex, listOf } from './presynaptic-index';
import { SegmentUsage } from './segment-usage';
import { Blocks, withRoom } from './storage';

export const NONE = -1;
/** A segment's room for synapses is a multiple of this, so that released blocks come in few sizes. */
const SYNAPSE_GRAIN = 4;

/**
 * Every segment and synapse, in flat arrays. A segment is a number that is reused once the segment is gone. Its
 * synapses lie together, oldest first, from `firstSynapse` up to `synapseEnd`, and move when it grows or shrinks.
 */
export class Segments {
  count = 0;
  synapseCount = 0;
  readonly index: PresynapticIndex;
  readonly usage = new SegmentUsage();

  // By cell.
  readonly countOnCell: Int32Array;
  readonly oldestOnCell: Int32Array;
  private readonly newestOnCell: Int32Array;

  // By segment.
  cells = new Int32Array(0);
  nextOnCell = new Int32Array(0);
  /** Rises with each new segment and is never reused. NONE once the segment is gone. */
  serials = new Float64Array(0);
  /** 1 when the segment predicts the very next step, and 0 when pooling made it. */
  isSequence = new Uint8Array(0);
  firstSynapse = new Int32Array(0);
  synapseEnd = new Int32Array(0);
  private capacities = new Int32Array(0);

  // By synapse.
  sources = new Int32Array(0);
  permanences = new Float32Array(0);
  private placesInIndex = new Int32Array(0);

  private readonly blocks = new Blocks();
  private readonly unused: number[] = [];
  private nextSerial = 0;
  private readonly connectedPermanence: number;

  constructor(
    readonly cellCount: number,
    connectedPermanence: number,
  ) {
    this.index = new PresynapticIndex(cellCount);
    this.countOnCell = new Int32Array(cellCount);
    this.oldestOnCell = new Int32Array(cellCount).fill(NONE);
    this.newestOnCell = new Int32Array(cellCount).fill(NONE);
    this.connectedPermanence = Math.fround(connectedPermanence);
  }

  sizeOf(segment: number): number {
    return this.synapseEnd[segment] - this.firstSynapse[segment];
  }

  isConnected(synapse: number): boolean {
    return this.permanences[synapse] >= this.connectedPermanence;
  }

  /** A cell's segments, oldest first. Not for hot paths. */
  onCell(cell: number): number[] {
    const segments = [];
    for (let segment = this.oldestOnCell[cell]; segment !== NONE; segment = this.nextOnCell[segment]) {
      segments.push(segment);
    }
    return segments;
  }

  /** All segments by cell, oldest first. Not for hot paths. */
  all(): number[] {
    const segments = [];
    for (let cell = 0; cell < this.cellCount; cell++) {
      if (this.countOnCell[cell] > 0) for (const segment of this.onCell(cell)) segments.push(segment);
    }
    return segments;
  }

  create(cell: number, isSequence: boolean): number {
    const segment = this.unused.pop() ?? this.addSlot();
    this.count++;
    this.cells[segment] = cell;
    this.serials[segment] = this.nextSerial++;
    this.isSequence[segment] = isSequence ? 1 : 0;
    this.firstSynapse[segment] = this.synapseEnd[segment] = this.capacities[segment] = 0;
    this.nextOnCell[segment] = NONE;
    if (this.countOnCell[cell]++ === 0) this.oldestOnCell[cell] = segment;
    else this.nextOnCell[this.newestOnCell[cell]] = segment;
    this.newestOnCell[cell] = segment;
    this.usage.enrol(segment);
    return segment;
  }

  destroy(segment: number): void {
    this.removeSynapsesBelow(segment, Infinity);
    this.blocks.release(this.firstSynapse[segment], this.capacities[segment]);
    const cell = this.cells[segment];
    let older = NONE;
    for (let other = this.oldestOnCell[cell]; other !== segment; other = this.nextOnCell[other])
      older = other;
    if (older === NONE) this.oldestOnCell[cell] = this.nextOnCell[segment];
    else this.nextOnCell[older] = this.nextOnCell[segment];
    if (this.newestOnCell[cell] === segment) this.newestOnCell[cell] = older;
    this.countOnCell[cell]--;
    this.count--;
    this.serials[segment] = NONE;
    this.unused.push(segment);
  }

  /** Makes room for this many more synapses. */
  reserve(segment: number, extra: number): void {
    const size = this.sizeOf(segment);
    if (size + extra <= this.capacities[segment]) return;
    const capacity = Math.ceil((size + extra) / SYNAPSE_GRAIN) * SYNAPSE_GRAIN;
    const from = this.firstSynapse[segment];
    const to = this.blocks.take(capacity);
    if (this.blocks.end > this.sources.length) {
      this.sources = withRoom(this.sources, this.blocks.end);
      this.permanences = withRoom(this.permanences, this.blocks.end);
      this.placesInIndex = withRoom(this.placesInIndex, this.blocks.end);
    }
    for (let i = 0; i < size; i++) this.moveSynapse(from + i, to + i);
    this.blocks.release(from, this.capacities[segment]);
    this.capacities[segment] = capacity;
    this.firstSynapse[segment] = to;
    this.synapseEnd[segment] = to + size;
  }

  /** The room must be reserved, and the segment must have no synapse from this source yet. */
  addSynapse(segment: number, source: number, permanence: number): void {
    const synapse = this.synapseEnd[segment]++;
    this.sources[synapse] = source;
    this.permanences[synapse] = permanence;
    this.placesInIndex[synapse] = this.index.add(listOf(source, this.isConnected(synapse)), segment);
    this.synapseCount++;
  }

  setPermanence(segment: number, synapse: number, permanence: number): void {
    const connects = Math.fround(permanence) >= this.connectedPermanence;
    if (connects !== this.isConnected(synapse)) {
      this.removeFromIndex(synapse);
      this.placesInIndex[synapse] = this.index.add(listOf(this.sources[synapse], connects), segment);
    }
    this.permanences[synapse] = permanence;
  }

  removeSynapse(segment: number, synapse: number): void {
    this.removeFromIndex(synapse);
    const end = --this.synapseEnd[segment];
    for (let later = synapse; later < end; later++) this.moveSynapse(later + 1, later);
    this.synapseCount--;
  }

  removeSynapsesBelow(segment: number, minPermanence: number): void {
    const end = this.synapseEnd[segment];
    let kept = this.firstSynapse[segment];
    for (let synapse = kept; synapse < end; synapse++) {
      if (this.permanences[synapse] < minPermanence) this.removeFromIndex(synapse);
      else this.moveSynapse(synapse, kept++);
    }
    this.synapseEnd[segment] = kept;
    this.synapseCount -= end - kept;
  }

  /** Removes the weak synapses, and then the segment if it is left with too few or none. */
  trim(segment: number, minPermanence: number, minSynapses = 1): void {
    this.removeSynapsesBelow(segment, minPermanence);
    if (this.sizeOf(segment) < Math.max(1, minSynapses)) this.destroy(segment);
  }

  private removeFromIndex(synapse: number): void {
    const { sources, placesInIndex } = this;
    const source = sources[synapse];
    const moved = this.index.remove(listOf(source, this.isConnected(synapse)), placesInIndex[synapse]);
    let sibling = this.firstSynapse[moved];
    while (sources[sibling] !== source) sibling++;
    placesInIndex[sibling] = placesInIndex[synapse];
  }

  private moveSynapse(from: number, to: number): void {
    this.sources[to] = this.sources[from];
    this.permanences[to] = this.permanences[from];
    this.placesInIndex[to] = this.placesInIndex[from];
  }

  private addSlot(): number {
    const slots = this.count + 1;
    if (slots > this.cells.length) {
      this.cells = withRoom(this.cells, slots);
      this.nextOnCell = withRoom(this.nextOnCell, slots);
      this.serials = withRoom(this.serials, slots);
      this.isSequence = withRoom(this.isSequence, slots);
      this.firstSynapse = withRoom(this.firstSynapse, slots);
      this.synapseEnd = withRoom(this.synapseEnd, slots);
      this.capacities = withRoom(this.capacities, slots);
    }
    this.index.reserveSegments(slots);
    return slots - 1;
  }
}
