import { assertState } from '../../common/saved-state';
import type { PoolerKernel } from './pooler-kernel';
import type { FilledPoolerOptions } from './pooler-options';

export interface SpatialPoolerState {
  options: FilledPoolerOptions;
  /** Calls of `compute` so far, learning or not. */
  steps: number;
  /** False once boosting and bumping have been stopped. */
  homeostasis: boolean;
  inhibitionRadius: number;
  /** The value in `permanences` that stands for 1. */
  fullPermanence: number;
  /**
   * For each column in turn, a value for every input within its potential radius: row by row, from the top left
   * of that box. An axis that the box covers in full is listed from 0. Inputs outside the pool have -1.
   */
  permanences: Int16Array;
  boostFactors: Float32Array;
  activeDutyCycles: Float32Array;
  overlapDutyCycles: Float32Array;
  minOverlapDutyCycles: Float32Array;
}

/** Rounding can leave a duty cycle a little above 1. */
const MAX_DUTY = 1.01;
const STATISTIC_LIMITS = [
  ['boostFactors', Number.MAX_VALUE],
  ['activeDutyCycles', MAX_DUTY],
  ['overlapDutyCycles', MAX_DUTY],
  ['minOverlapDutyCycles', MAX_DUTY],
] as const;

function countPermanences({ run }: PoolerKernel, columnCount: number): number {
  let count = 0;
  for (let column = 0; column < columnCount; column++) count += run.neighbourhoodSize(column);
  return count;
}

export function savePermanences(kernel: PoolerKernel, columnCount: number): Int16Array {
  const permanences = new Int16Array(countPermanences(kernel, columnCount));
  for (let column = 0, start = 0; column < columnCount; column++) {
    const size = kernel.run.neighbourhoodSize(column);
    kernel.run.readPool(column);
    permanences.set(kernel.pool.subarray(0, size), start);
    start += size;
  }
  return permanences;
}

/** Checks what is saved for each column, and puts it in a new kernel. */
export function loadColumns(
  kernel: PoolerKernel,
  columnCount: number,
  leastPool: number,
  state: SpatialPoolerState,
): void {
  const { permanences } = state;
  assertState(
    permanences instanceof Int16Array &&
      permanences.length === countPermanences(kernel, columnCount) &&
      state.fullPermanence === kernel.fullPermanence,
    'pooler',
    `its permanences do not fit its options`,
  );
  for (let column = 0, start = 0; column < columnCount; column++) {
    const end = start + kernel.run.neighbourhoodSize(column);
    kernel.pool.set(permanences.subarray(start, end));
    assertState(kernel.run.writePool(column) >= leastPool, 'pooler', 'a column has impossible permanences');
    start = end;
  }
  for (const [name, limit] of STATISTIC_LIMITS) {
    const values = state[name];
    assertState(
      values instanceof Float32Array &&
        values.length === columnCount &&
        values.every((value) => value >= 0 && value <= limit),
      'pooler',
      `its ${name} are missing or out of range`,
    );
    // The kernel compares floats by their bits, which -0 would upset.
    kernel[name].set(values.map(Math.abs));
  }
}
