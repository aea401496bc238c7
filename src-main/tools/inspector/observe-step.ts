import { assertInteger } from '../../common/errors';
import { SDR } from '../../htm/sdr';
import type { SpatialPooler } from '../../htm/spatial-pooler/spatial-pooler';
import type { Segment } from '../../htm/temporal-memory/temporal-memory';
import type { Memory } from '../../models/region/memories';
import type { PoolDetail, SegmentDetail, StepDetail } from '../../views/frame';
import { findLookalikes, type Observation } from './lookalikes';

const MOST_EXPECTED = 3;
const MOST_OCCASIONS = 3;

export interface ObservedStep {
  memory: Memory;
  pooler?: SpatialPooler;
  poolerLearns: boolean;
  inputSize: number;
  column: number;
  /** The inputs by which columns are put into the data's terms, oldest first. */
  observations: readonly Observation[];
  /** The one among them that the memory saw last. */
  previous?: Observation;
  /** Takes the step. Gives nothing if the model passed over the row. */
  step(): { bits: SDR; columns: SDR } | undefined;
}

/** Reads a model on both sides of one step. Synapses are read before it, since the step's learning changes them. */
export function observeStep(observed: ObservedStep): StepDetail {
  const { memory, pooler, inputSize, column, observations } = observed;
  const { columnCount } = memory;
  const { cellsPerColumn, activationThreshold, connectedPermanence } = memory.options;
  assertInteger('The column', column, 0, columnCount - 1);
  const cells = Array.from({ length: cellsPerColumn }, (_, place) => column * cellsPerColumn + place);

  const segments: Segment[][] = cells.map((cell) => memory.segmentsOf(cell));
  const predictiveCells = memory.predictiveCells.clone();
  const predictedColumns = memory.predictedColumns.clone();
  const pool = pooler && readPool(pooler, column, observed.poolerLearns);

  const taken = observed.step();

  const active = taken?.columns ?? new SDR(columnCount);
  const predicted = taken ? predictedColumns.toArray() : [];
  const occasions = observations.filter((observation) => observation.columns.includes(column));
  const earlier = observations.filter((observation) => observation !== observed.previous);
  return {
    inputSize,
    bits: taken?.bits.clone().indices ?? new Uint32Array(),
    columnCount,
    columns: {
      right: predicted.filter((each) => active.has(each)),
      wrong: predicted.filter((each) => !active.has(each)),
      bursting: active.toArray().filter((each) => !predictedColumns.has(each)),
    },
    column: {
      index: column,
      cells: cells.map((cell, place) => ({
        predicted: Boolean(taken) && predictiveCells.has(cell),
        active: Boolean(taken) && memory.activeCells.has(cell),
        winner: Boolean(taken) && memory.winnerCells.has(cell),
        segmentCount: segments[place].length,
        segment: nearestSegment(segments[place], memory, earlier),
      })),
      pool: pool && { ...pool, ...readOverlaps(pooler, column, active) },
      activity: {
        count: occasions.length,
        of: observations.length,
        latest: occasions
          .slice(-MOST_OCCASIONS)
          .map((observation) => observation.describe())
          .reverse(),
      },
    },
    expected: findLookalikes(predicted, columnCount, observations, MOST_EXPECTED),
    memory: {
      activationThreshold,
      connectedPermanence,
      segments: memory.segmentCount,
      synapses: memory.synapseCount,
    },
  };
}

/** The column that best tells the story of the step just taken: a predicted one, unless most of them burst. */
export function tellingColumn(memory: Memory, active: SDR): number {
  const { cellsPerColumn } = memory.options;
  const right = new Set(
    memory.correctlyPredictedCells.toArray().map((cell) => Math.floor(cell / cellsPerColumn)),
  );
  const mostlyRight = 2 * right.size >= active.count;
  const candidates = active.toArray().filter((column) => right.has(column) === mostlyRight);
  return candidates[candidates.length >> 1] ?? 0;
}

function readPool(pooler: SpatialPooler, column: number, learns: boolean) {
  const dutyCycles = pooler.activeDutyCycles();
  return {
    inputs: Uint32Array.from(pooler.potentialPool(column)),
    permanences: Float64Array.from(pooler.permanences(column)),
    connectedPermanence: pooler.options.synPermConnected,
    boost: learns ? pooler.boostFactors()[column] : 1,
    dutyCycle: dutyCycles.some(Boolean) ? dutyCycles[column] : undefined,
  } satisfies Partial<PoolDetail>;
}

function readOverlaps(pooler: SpatialPooler, column: number, active: SDR) {
  // Without active columns the pooler was not asked, and still holds an earlier row's overlaps.
  if (active.count === 0) return { overlap: 0, lowestWinningOverlap: 0 };
  const overlaps = pooler.overlaps();
  const lowestWinningOverlap = active
    .toArray()
    .reduce((least, each) => Math.min(least, overlaps[each]), Infinity);
  return { overlap: overlaps[column], lowestWinningOverlap };
}

function nearestSegment(
  segments: Segment[],
  memory: Memory,
  observations: Observation[],
): SegmentDetail | undefined {
  const ranked = segments.map(({ synapses }) => {
    const active = synapses.filter((synapse) => synapse.active);
    return { synapses, active: active.length, support: active.filter((synapse) => synapse.connected).length };
  });
  const nearest = ranked.sort((a, b) => b.support - a.support || b.active - a.active).at(0);
  if (!nearest) return undefined;
  const { synapses, support } = nearest;
  const sources = synapses.map((synapse) =>
    Math.floor(synapse.presynapticCell / memory.options.cellsPerColumn),
  );
  return {
    synapses,
    support,
    listensFor: findLookalikes(sources, memory.columnCount, observations, 1).at(0),
  };
}
