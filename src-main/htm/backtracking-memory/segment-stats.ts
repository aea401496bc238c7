import type { SDR } from '../sdr';
import type { Segment } from '../temporal-memory/temporal-memory';
import { countCells, type Settings } from './options';
import type { SavedSegments } from './saved-segments';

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

export function describeSegments(
  saved: SavedSegments,
  activeCells: SDR,
  settings: Settings,
): (Segment & SegmentHistory)[] {
  const synapses = Array.from(saved.presynapticCells, (presynapticCell, i) => ({
    presynapticCell,
    permanence: saved.permanences[i],
    connected: saved.permanences[i] >= Math.fround(settings.connectedPermanence),
    active: activeCells.has(presynapticCell),
  }));
  let end = 0;
  return Array.from(saved.synapseCounts, (count, i) => {
    const own = synapses.slice(end, (end += count));
    const active = own.filter((synapse) => synapse.active);
    return {
      cell: saved.cells[i],
      synapses: own,
      active: active.filter((synapse) => synapse.connected).length >= settings.activationThreshold,
      matching: active.length >= settings.minThreshold,
      sequence: saved.isSequence[i] === 1,
      positiveActivations: saved.positiveActivations[i],
      totalActivations: saved.totalActivations[i],
      dutyCycle: saved.unfadedDutyCycles[i] * saved.fade,
    };
  });
}

function tally(histogram: number[], bin: number): void {
  while (histogram.length <= bin) histogram.push(0);
  histogram[bin]++;
}

export function measureSegments(saved: SavedSegments, activeCells: SDR, settings: Settings): SegmentStats {
  const { cells, presynapticCells, permanences, learningSteps } = saved;
  const stats: SegmentStats = {
    segmentCount: cells.length,
    synapseCount: permanences.length,
    activeSegmentCount: 0,
    activeSynapseCount: 0,
    segmentsBySize: [],
    cellsBySegmentCount: [],
    synapsesByPermanence: new Array<number>(PERMANENCE_BINS + 1).fill(0),
    segmentsByAge: new Array<number>(AGE_BINS).fill(0),
    ageBinWidth: Math.floor(learningSteps / AGE_BINS) + 1,
  };
  const isActive = activeCells.toDense();
  const countOnCell = new Uint32Array(countCells(settings));
  let synapse = 0;
  saved.synapseCounts.forEach((size, i) => {
    countOnCell[cells[i]]++;
    tally(stats.segmentsBySize, size);
    tally(stats.segmentsByAge, Math.floor((learningSteps - saved.lastReinforced[i]) / stats.ageBinWidth));
    let connectedAndActive = 0;
    for (const end = synapse + size; synapse < end; synapse++) {
      // Single precision stores 0.7 as a little less, and rounding the product puts it back in its own bin.
      tally(stats.synapsesByPermanence, Math.floor(Math.fround(permanences[synapse] * PERMANENCE_BINS)));
      if (!isActive[presynapticCells[synapse]]) continue;
      stats.activeSynapseCount++;
      if (permanences[synapse] >= Math.fround(settings.connectedPermanence)) connectedAndActive++;
    }
    if (connectedAndActive >= settings.activationThreshold) stats.activeSegmentCount++;
  });
  for (const count of countOnCell) tally(stats.cellsBySegmentCount, count);
  return stats;
}
