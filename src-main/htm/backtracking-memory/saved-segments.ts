import { assertState, isCount } from '../../common/saved-state';
import type { MemoryKernel } from './kernel';
import { countCells, limitsOf, type Settings } from './options';

export const OWNER = 'backtracking memory';
/** Where a `Segment` of kernel/segments.as.ts has its fields: in 32-bit words, and then in 64-bit ones. */
const [SYNAPSES, WORD_COUNT, IS_SEQUENCE, POSITIVE, TOTAL] = [0, 1, 3, 4, 5];
const [LAST_REINFORCED, DUTY_CYCLE] = [3, 4];

/** Segments by cell, oldest first, and their synapses in the same order. */
export interface SavedSegments {
  learningSteps: number;
  /** Multiplies `unfadedDutyCycles` to give the duty cycles. */
  fade: number;
  cells: Uint32Array;
  isSequence: Uint8Array;
  positiveActivations: Uint32Array;
  totalActivations: Uint32Array;
  lastReinforced: Float64Array;
  unfadedDutyCycles: Float64Array;
  synapseCounts: Uint16Array;
  presynapticCells: Uint32Array;
  permanences: Float32Array;
}

export function check(condition: unknown, part: string): asserts condition {
  assertState(condition, OWNER, `its ${part} cannot be right`);
}

/** The segments of a range of cells, and the kernel's number for each. */
export function saveSegments(
  kernel: MemoryKernel,
  firstCell = 0,
  endCell = countCells(kernel.settings),
): { saved: SavedSegments; ids: number[] } {
  const { run, words } = kernel;
  const ids: number[] = [];
  const cells: number[] = [];
  for (let cell = firstCell; cell < endCell; cell++) {
    const list = run.segmentsOn(cell) >>> 2;
    for (let i = 0; i < words[list + 1]; i++) {
      ids.push(words[(words[list] >>> 2) + i]);
      cells.push(cell);
    }
  }
  const records = ids.map((id) => run.segmentAt(id) >>> 2);
  const synapseCount = records.reduce((sum, record) => sum + words[record + WORD_COUNT] / 2, 0);
  const saved = {
    learningSteps: run.learningSteps.value,
    fade: run.fade.value,
    cells: new Uint32Array(cells),
    isSequence: new Uint8Array(ids.length),
    positiveActivations: new Uint32Array(ids.length),
    totalActivations: new Uint32Array(ids.length),
    lastReinforced: new Float64Array(ids.length),
    unfadedDutyCycles: new Float64Array(ids.length),
    synapseCounts: new Uint16Array(ids.length),
    presynapticCells: new Uint32Array(synapseCount),
    permanences: new Float32Array(synapseCount),
  };
  const [floats, doubles] = [new Float32Array(words.buffer), new Float64Array(words.buffer)];
  let synapse = 0;
  records.forEach((record, i) => {
    saved.isSequence[i] = words[record + IS_SEQUENCE];
    saved.positiveActivations[i] = words[record + POSITIVE];
    saved.totalActivations[i] = words[record + TOTAL];
    saved.lastReinforced[i] = doubles[record / 2 + LAST_REINFORCED];
    saved.unfadedDutyCycles[i] = doubles[record / 2 + DUTY_CYCLE];
    saved.synapseCounts[i] = words[record + WORD_COUNT] / 2;
    const start = words[record + SYNAPSES] >>> 2;
    for (let at = start, end = start + words[record + WORD_COUNT]; at < end; at += 2) {
      saved.presynapticCells[synapse] = words[at];
      saved.permanences[synapse++] = floats[at + 1];
    }
  });
  return { saved, ids };
}

/** Fills an empty kernel, and returns its number for each saved segment. */
export function loadSegments(kernel: MemoryKernel, saved: SavedSegments): Uint32Array {
  const { run, settings } = kernel;
  const { cells, synapseCounts, presynapticCells, permanences, lastReinforced } = saved;
  checkSegments(saved, settings);
  run.learningSteps.value = saved.learningSteps;
  run.fade.value = saved.fade;
  const starts = new Uint32Array(cells.length + 1);
  synapseCounts.forEach((count, i) => (starts[i + 1] = starts[i] + count));
  // Segments that last learned in the same step share their sources. As neighbours, they are counted together.
  const order = cells.map((_, i) => i).sort((a, b) => lastReinforced[a] - lastReinforced[b]);
  const ids = new Uint32Array(cells.length);
  for (const i of order) {
    const id = (ids[i] = run.createSegment(cells[i], saved.isSequence[i] === 1));
    run.reserveSynapses(id, synapseCounts[i]);
    for (let at = starts[i]; at < starts[i + 1]; at++)
      run.addSynapse(id, presynapticCells[at], permanences[at]);
  }
  const { words } = kernel;
  const doubles = new Float64Array(words.buffer);
  const listed = new Uint32Array(countCells(settings));
  ids.forEach((id, i) => {
    const record = run.segmentAt(id) >>> 2;
    words[record + POSITIVE] = saved.positiveActivations[i];
    words[record + TOTAL] = saved.totalActivations[i];
    doubles[record / 2 + LAST_REINFORCED] = lastReinforced[i];
    doubles[record / 2 + DUTY_CYCLE] = saved.unfadedDutyCycles[i];
    // Each cell's list goes back to the order of age.
    words[(words[run.segmentsOn(cells[i]) >>> 2] >>> 2) + listed[cells[i]]++] = id;
  });
  return ids;
}

function checkSegments(saved: SavedSegments, settings: Settings): void {
  const { cells, synapseCounts, presynapticCells, permanences, lastReinforced, unfadedDutyCycles } = saved;
  const cellCount = countCells(settings);
  check(isCount(saved.learningSteps) && saved.fade > 0 && saved.fade <= 1, 'clock');
  const lists = [synapseCounts, lastReinforced, unfadedDutyCycles];
  check(
    cells instanceof Uint32Array &&
      cells.every((cell) => cell < cellCount) &&
      [...lists, saved.isSequence, saved.positiveActivations, saved.totalActivations].every(
        (list) => ArrayBuffer.isView(list) && list.length === cells.length,
      ) &&
      lastReinforced.every((step) => isCount(step, saved.learningSteps + 1)) &&
      unfadedDutyCycles.every((value) => value >= 0 && value < Infinity),
    'segments',
  );
  const { maxSynapsesPerSegment } = limitsOf(settings);
  check(
    synapseCounts instanceof Uint16Array &&
      presynapticCells instanceof Uint32Array &&
      permanences instanceof Float32Array &&
      synapseCounts.every((count) => count <= maxSynapsesPerSegment) &&
      synapseCounts.reduce((sum, count) => sum + count, 0) === presynapticCells.length &&
      permanences.length === presynapticCells.length,
    'synapses',
  );
  const latestTarget = new Int32Array(cellCount).fill(-1);
  for (let segment = 0, synapse = 0; segment < cells.length; segment++) {
    for (const end = synapse + synapseCounts[segment]; synapse < end; synapse++) {
      const source = presynapticCells[synapse];
      const isNew = source < cellCount && latestTarget[source] !== segment;
      if (!(isNew && permanences[synapse] >= 0 && permanences[synapse] <= 1))
        check(false, `synapse ${synapse}`);
      latestTarget[source] = segment;
    }
  }
}
