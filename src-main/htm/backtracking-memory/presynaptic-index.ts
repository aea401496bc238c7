import type { SDR } from '../sdr';
import { Blocks, withRoom } from './storage';

const SMALLEST_LIST = 4;
/** Zeroing a run of counts is about this many times quicker, per count, than zeroing scattered ones. */
const FILL_ADVANTAGE = 24;

/** Each cell has two lists: the segments that it reaches through connected synapses, and through the others. */
export const listOf = (cell: number, isConnected: boolean): number => 2 * cell + (isConnected ? 0 : 1);

/**
 * Finds the segments that some cells excite by following only those cells' synapses. Connected synapses are listed
 * apart because a backtrack needs no others, and they are usually the smaller part.
 */
export class PresynapticIndex {
  /** The first `excitedCount` entries are the segments that have reached the threshold, in no fixed order. */
  excited = new Int32Array(0);
  excitedCount = 0;
  /** By segment, the active synapses counted so far. */
  activity = new Uint16Array(0);

  private targets = new Int32Array(0);
  private readonly blocks = new Blocks();
  private readonly starts: Int32Array;
  private readonly lengths: Int32Array;
  private readonly capacities: Int32Array;
  private segmentEnd = 0;
  private threshold = 0;
  /** The runs of `targets` behind the present count, as pairs of start and end. */
  private countedRuns = new Int32Array(0);
  private countedRunsEnd = 0;
  private countedSynapses = 0;

  constructor(cellCount: number) {
    this.starts = new Int32Array(2 * cellCount);
    this.lengths = new Int32Array(2 * cellCount);
    this.capacities = new Int32Array(2 * cellCount);
  }

  reserveSegments(count: number): void {
    this.segmentEnd = count;
    if (count <= this.activity.length) return;
    this.activity = withRoom(this.activity, count);
    this.excited = withRoom(this.excited, count);
  }

  /** Returns the segment's place in the list. */
  add(list: number, segment: number): number {
    const place = this.lengths[list]++;
    if (place === this.capacities[list]) this.enlarge(list);
    this.targets[this.starts[list] + place] = segment;
    return place;
  }

  /** Fills the place with the list's last segment and returns that one, whose owner must note the move. */
  remove(list: number, place: number): number {
    const start = this.starts[list];
    return (this.targets[start + place] = this.targets[start + --this.lengths[list]]);
  }

  /** Begins a count. Call `endCount` before any synapse changes. */
  beginCount(threshold: number): void {
    this.threshold = threshold;
    this.excitedCount = 0;
  }

  /** Adds either the connected or the unconnected synapses from these cells to the count. */
  count(cells: SDR, connected: boolean): void {
    const runsEnd = this.countedRunsEnd + 2 * cells.count;
    if (runsEnd > this.countedRuns.length) this.countedRuns = withRoom(this.countedRuns, runsEnd);
    const { starts, lengths, countedRuns } = this;
    const firstRun = this.countedRunsEnd;
    let synapses = 0;
    for (let i = 0; i < cells.count; i++) {
      const list = listOf(cells.indices[i], connected);
      if (lengths[list] === 0) continue;
      countedRuns[this.countedRunsEnd++] = starts[list];
      countedRuns[this.countedRunsEnd++] = starts[list] + lengths[list];
      synapses += lengths[list];
    }
    this.countedSynapses += synapses;
    this.countRuns(firstRun);
  }

  endCount(): void {
    const { targets, activity, countedRuns } = this;
    if (this.countedSynapses * FILL_ADVANTAGE > this.segmentEnd) {
      activity.fill(0, 0, this.segmentEnd);
    } else {
      for (let run = 0; run < this.countedRunsEnd; run += 2) {
        for (let at = countedRuns[run], end = countedRuns[run + 1]; at < end; at++) activity[targets[at]] = 0;
      }
    }
    this.countedRunsEnd = 0;
    this.countedSynapses = 0;
  }

  /** Most of the memory's time goes here, hence four synapses to a turn. */
  private countRuns(firstRun: number): void {
    const { targets, activity, excited, countedRuns, countedRunsEnd } = this;
    const threshold = this.threshold | 0;
    let found = this.excitedCount | 0;
    for (let run = firstRun; run < countedRunsEnd; run += 2) {
      const end = countedRuns[run + 1];
      let at = countedRuns[run];
      for (; at < end - 3; at += 4) {
        const a = targets[at];
        const b = targets[at + 1];
        const c = targets[at + 2];
        const d = targets[at + 3];
        if (++activity[a] === threshold) excited[found++] = a;
        if (++activity[b] === threshold) excited[found++] = b;
        if (++activity[c] === threshold) excited[found++] = c;
        if (++activity[d] === threshold) excited[found++] = d;
      }
      for (; at < end; at++) if (++activity[targets[at]] === threshold) excited[found++] = targets[at];
    }
    this.excitedCount = found;
  }

  private enlarge(list: number): void {
    const oldStart = this.starts[list];
    const oldCapacity = this.capacities[list];
    this.capacities[list] = Math.max(SMALLEST_LIST, 2 * oldCapacity);
    this.starts[list] = this.blocks.take(this.capacities[list]);
    if (this.blocks.end > this.targets.length) this.targets = withRoom(this.targets, this.blocks.end);
    this.targets.copyWithin(this.starts[list], oldStart, oldStart + oldCapacity);
    this.blocks.release(oldStart, oldCapacity);
  }
}
