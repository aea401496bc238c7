import { isCount } from '../../common/saved-state';
import type { PredictionStatsState } from '../prediction-stats';
import { Random } from '../random';
import { SDR } from '../sdr';
import type { MemoryKernel, QueueName } from './kernel';
import { countCells, type Settings } from './options';
import { check, type SavedSegments } from './saved-segments';

const NEW_SEGMENT = -1;
/** Where a `SegmentUpdate` of kernel/segment-updates.as.ts has its fields, in bytes. */
const [TARGETS, STEP] = [12, 24];

export interface BacktrackingMemoryState {
  options: Settings;
  startsSequence: boolean;
  averageInputSize: number | null;
  segments: SavedSegments;
  inference: SavedInference;
  learning: SavedLearning;
  stats: PredictionStatsState;
}

interface SavedInference extends SavedPredictions {
  correctlyPredictedCells: number[];
  anomaly: number;
  history: number[][];
}

interface SavedPredictions {
  activeCells: number[];
  predictiveCells: number[];
  /** The cells with any confidence, and a weight in proportion to it for each. */
  weightedCells: number[];
  weights: number[];
}

interface SavedLearning {
  cells: number[];
  predictedCells: number[];
  /** The pending segment updates, under the key that release 1.0.0 gave them. */
  lessons: SavedUpdate[];
  history: number[][];
  attentionLeft: number;
  sequenceLength: number;
  averageSequenceLength: number;
  random: number[];
}

interface SavedUpdate {
  step: number;
  context: number[];
  cells: number[];
  /** For each cell, an index into the saved segments, or -1 for a segment yet to be made. */
  segments: number[];
}

/** Checks a saved list of cells or columns, and writes it in order. */
function loadBits(kernel: MemoryKernel, list: number, bits: number[], size: number, part: string): void {
  check(Array.isArray(bits) && bits.every((bit) => isCount(bit, size)), part);
  kernel.write(list, new SDR(size, bits).indices);
}

const saveHistory = (kernel: MemoryKernel, name: QueueName) =>
  kernel.queue(name).map((input) => kernel.items(input));

function loadHistory(kernel: MemoryKernel, name: QueueName, inputs: number[][], depth: number): void {
  const { run, settings } = kernel;
  const columnCount = countCells(settings) / settings.cellsPerColumn;
  check(Array.isArray(inputs) && inputs.length <= (depth && depth + 1), 'input history');
  for (const input of inputs)
    loadBits(kernel, run.addInput(run[name].value), input, columnCount, 'input history');
}

/** All that looking ahead changes. */
export function savePredictions(kernel: MemoryKernel): SavedPredictions {
  const weightedCells = kernel.list('weightedCells');
  const weights = kernel.weights('cellWeights');
  return {
    activeCells: kernel.list('activeCells'),
    predictiveCells: kernel.list('predictiveCells'),
    weightedCells,
    weights: weightedCells.map((cell) => weights[cell]),
  };
}

export function loadPredictions(kernel: MemoryKernel, saved: SavedPredictions): void {
  const { run } = kernel;
  const { weightedCells, weights } = saved;
  run.clearWeights();
  for (const name of ['activeCells', 'predictiveCells', 'weightedCells'] as const)
    loadBits(kernel, run[name].value, saved[name], countCells(kernel.settings), 'cell states');
  check(
    Array.isArray(weights) &&
      [weightedCells, kernel.list('weightedCells')].every(({ length }) => length === weights.length) &&
      weights.every((weight) => Number.isFinite(weight) && weight >= 0),
    'confidences',
  );
  weightedCells.forEach((cell, i) => run.addWeight(cell, weights[i]));
  run.listWeightedCells();
  run.listPredictedColumns();
}

export const saveInference = (kernel: MemoryKernel): SavedInference => ({
  ...savePredictions(kernel),
  correctlyPredictedCells: kernel.list('correctlyPredictedCells'),
  anomaly: kernel.run.anomaly.value,
  history: saveHistory(kernel, 'inferenceHistory'),
});

export function loadInference(kernel: MemoryKernel, saved: SavedInference): void {
  const { run, settings } = kernel;
  const { anomaly, correctlyPredictedCells: cells } = saved;
  check(Number.isFinite(anomaly) && anomaly >= 0 && anomaly <= 1, 'anomaly score');
  run.anomaly.value = anomaly;
  loadPredictions(kernel, saved);
  loadBits(kernel, run.correctlyPredictedCells.value, cells, countCells(settings), 'cell states');
  loadHistory(kernel, 'inferenceHistory', saved.history, settings.maxInfBacktrack);
}

/** `ids` are the kernel's numbers of the saved segments. */
export function saveLearning(kernel: MemoryKernel, ids: number[]): SavedLearning {
  const { run } = kernel;
  const indexOf = new Int32Array(ids.reduce((end, id) => Math.max(end, id + 1), 0));
  ids.forEach((id, index) => (indexOf[id] = index));
  const saveUpdate = (update: number): SavedUpdate => {
    const targets = kernel.items(update + TARGETS).map((word) => word | 0);
    return {
      step: new DataView(kernel.words.buffer).getFloat64((update >>> 0) + STEP, true),
      context: kernel.items(update),
      cells: targets.filter((_, i) => i % 2 === 0),
      segments: targets.filter((_, i) => i % 2 === 1).map((id) => (id === NEW_SEGMENT ? id : indexOf[id])),
    };
  };
  return {
    cells: kernel.list('winnerCells'),
    predictedCells: kernel.list('predictedWinners'),
    lessons: kernel.queue('updates').map(saveUpdate),
    history: saveHistory(kernel, 'learningHistory'),
    attentionLeft: run.attentionLeft.value,
    sequenceLength: run.sequenceLength.value,
    averageSequenceLength: run.averageSequenceLength.value,
    random: [...kernel.randomWords],
  };
}

/** `ids` and `owners` are the kernel's numbers of the saved segments, and their cells. */
export function loadLearning(
  kernel: MemoryKernel,
  saved: SavedLearning,
  ids: Uint32Array,
  owners: Uint32Array,
): void {
  const { run, settings } = kernel;
  const cellCount = countCells(settings);
  check(
    isCount(saved.attentionLeft - 1, settings.pamLength) &&
      isCount(saved.sequenceLength) &&
      Number.isFinite(saved.averageSequenceLength),
    'place in the sequence',
  );
  for (const name of ['attentionLeft', 'sequenceLength', 'averageSequenceLength'] as const)
    run[name].value = saved[name];

  check(Array.isArray(saved.lessons), 'segment updates');
  for (const update of saved.lessons) {
    check(Array.isArray(update?.cells) && Array.isArray(update.segments), 'segment updates');
    const { step, context, cells, segments } = update;
    const fits = (cell: number, i: number) =>
      isCount(cell, cellCount) &&
      (segments[i] === NEW_SEGMENT || (isCount(segments[i]) && owners[segments[i]] === cell));
    check(isCount(step) && cells.every(fits), 'segment updates');
    loadBits(kernel, run.winnerCells.value, context, cellCount, 'segment updates');
    const targets = cells.flatMap((cell, i) => [cell, ids[segments[i]] ?? NEW_SEGMENT]);
    kernel.write(run.addUpdate(run.winnerCells.value, step), Uint32Array.from(targets));
  }

  loadBits(kernel, run.winnerCells.value, saved.cells, cellCount, 'learning cells');
  loadBits(kernel, run.predictedWinners.value, saved.predictedCells, cellCount, 'predicted learning cells');
  const columns = new Set(saved.predictedCells.map((cell) => Math.floor(cell / settings.cellsPerColumn)));
  check(columns.size === saved.predictedCells.length, 'predicted learning cells');
  loadHistory(kernel, 'learningHistory', saved.history, settings.maxLrnBacktrack);
  kernel.randomWords.set(Random.restore(saved.random).save());
  run.findMatches();
}
