import type { SDR } from '../sdr';
import type { Segment } from '../temporal-memory/temporal-memory';
import type { Settings } from './options';
import type { Segments } from './segments';

const PERMANENCE_BINS = 10;
const AGE_BINS = 20;

/** What a backtracking memory has learned, in figures. Each list is a histogram. */
export interface SegmentStats {
  segmentCount: number;
  synapseCount: number;
  /** Segments with enough connected synapses from the active cells to predict. */
  activeSegmentCount: number;
  /** Synapses from the active cells, connected or not. */
  activeSynapseCount: number;
  /** Entry n counts the segments with n synapses. */
  segmentsBySize: number[];
  /** Entry n counts the cells with n segments. */
  cellsBySegmentCount: number[];
  /** Entry n counts the permanences from n tenths up to the next tenth; the last, those at 1. */
  synapsesByPermanence: number[];
  /** Entry n counts the segments last reinforced from n to n + 1 times `ageBinWidth` learning steps ago. */
  segmentsByAge: number[];
  ageBinWidth: number;
}

/** What a backtracking memory keeps about a segment besides its synapses. */
export interface SegmentHistory {
  /** Whether it predicts the very next step. One that pooling made looks further ahead. */
  sequence: boolean;
  /** Times that it was reinforced, counting its creation. */
  positiveActivations: number;
  /** Times that it was chosen for learning, rightly or not, counting its creation. */
  totalActivations: number;
  /** The recent share of learning steps that reinforced it, which is its weight in the confidences. */
  dutyCycle: number;
}

export function describeSegment(
  segments: Segments,
  segment: number,
  activeCells: SDR,
  settings: Settings,
): Segment & SegmentHistory {
  const { usage, sources, permanences } = segments;
  const synapses = Array.from({ length: segments.sizeOf(segment) }, (_, i) => {
    const synapse = segments.firstSynapse[segment] + i;
    return {
      presynapticCell: sources[synapse],
      permanence: permanences[synapse],
      connected: segments.isConnected(synapse),
      active: activeCells.has(sources[synapse]),
    };
  });
  const activeSynapses = synapses.filter(({ active }) => active);
  return {
    cell: segments.cells[segment],
    synapses,
    active: activeSynapses.filter(({ connected }) => connected).length >= settings.activationThreshold,
    matching: activeSynapses.length >= settings.minThreshold,
    sequence: segments.isSequence[segment] === 1,
    positiveActivations: usage.positiveActivations[segment],
    totalActivations: usage.totalActivations[segment],
    dutyCycle: usage.dutyCycle(segment),
  };
}

function tally(histogram: number[], bin: number): void {
  while (histogram.length <= bin) histogram.push(0);
  histogram[bin]++;
}

export function measureSegments(
  segments: Segments,
  activeCells: SDR,
  activationThreshold: number,
): SegmentStats {
  const stats: SegmentStats = {
    segmentCount: segments.count,
    synapseCount: segments.synapseCount,
    activeSegmentCount: 0,
    activeSynapseCount: 0,
    segmentsBySize: [],
    cellsBySegmentCount: [],
    synapsesByPermanence: new Array<number>(PERMANENCE_BINS + 1).fill(0),
    segmentsByAge: new Array<number>(AGE_BINS).fill(0),
    ageBinWidth: Math.floor(segments.usage.step / AGE_BINS) + 1,
  };
  const isActive = activeCells.toDense();
  for (const count of segments.countOnCell) tally(stats.cellsBySegmentCount, count);
  for (const segment of segments.all()) {
    tally(stats.segmentsBySize, segments.sizeOf(segment));
    tally(stats.segmentsByAge, Math.floor(segments.usage.age(segment) / stats.ageBinWidth));
    let connectedAndActive = 0;
    for (let synapse = segments.firstSynapse[segment]; synapse < segments.synapseEnd[segment]; synapse++) {
      // Single precision stores 0.7 as a little less, and rounding the product puts it back in its own bin.
      tally(
        stats.synapsesByPermanence,
        Math.floor(Math.fround(segments.permanences[synapse] * PERMANENCE_BINS)),
      );
      if (!isActive[segments.sources[synapse]]) continue;
      stats.activeSynapseCount++;
      if (segments.isConnected(synapse)) connectedAndActive++;
    }
    if (connectedAndActive >= activationThreshold) stats.activeSegmentCount++;
  }
  return stats;
}
