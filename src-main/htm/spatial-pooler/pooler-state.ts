import { assertState } from '../../common/saved-state';
import type { PoolerKernel } from './pooler-kernel';
import type { FilledPoolerOptions } from './pooler-options';

/** See kernel/pools.as.ts. The columns follow one another, and each one's bits start on a byte. */
interface LearnedPermanences {
  losses: Int16Array;
  exceptionBits: Uint8Array;
  exceptions: Int16Array;
}

export interface SpatialPoolerState {
  options: FilledPoolerOptions;
  /** Calls of `compute` so far, learning or not. */
  steps: number;
  /** False once boosting and bumping have been stopped. */
  homeostasis: boolean;
  inhibitionRadius: number;
  /** The permanence that stands for 1. */
  fullPermanence: number;
  /** The permanences, as far as they differ from those that the seed draws. */
  learned?: LearnedPermanences;
  /**
   * In place of `learned`, as release 1.0.0 saved them. For each column in turn, a value for every input within its
   * potential radius: row by row, from the top left of that box. An axis that the box covers in full is listed from 0.
   * Inputs outside the pool have -1.
   */
  permanences?: Int16Array;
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

const MISFIT = 'its permanences do not fit its options';

function sumOverColumns({ run, columnCount }: PoolerKernel, measure: (inputs: number) => number): number {
  let sum = 0;
  for (let column = 0; column < columnCount; column++) sum += measure(run.neighbourhoodSize(column));
  return sum;
}

const bytesOfBits = (count: number) => Math.ceil(count / 8);

const exceptionBitsOf = ({ kernel, addresses, run }: PoolerKernel, column: number) =>
  kernel.view(Uint8Array, addresses.exceptionBits, bytesOfBits(run.neighbourhoodSize(column)));

export function savePermanences(tables: PoolerKernel): LearnedPermanences {
  const { run, columnCount, options } = tables;
  const losses = new Int16Array(columnCount);
  const exceptionBits = new Uint8Array(sumOverColumns(tables, bytesOfBits));
  // Room for the worst case costs nothing until it is written.
  const exceptions = new Int16Array(8 * exceptionBits.length);
  let [bitsEnd, count] = [0, 0];
  tables.seedPools();
  for (let column = 0; column < columnCount; column++) {
    losses[column] = run.packPool(column, options.potentialPct);
    const bits = exceptionBitsOf(tables, column);
    const values = tables.kernel.view(Int16Array, tables.addresses.exceptions, run.exceptionCount.value);
    exceptionBits.set(bits, bitsEnd);
    exceptions.set(values, count);
    bitsEnd += bits.length;
    count += values.length;
  }
  return { losses, exceptionBits, exceptions: exceptions.slice(0, count) };
}

/** Each of these two readers calls `place` with every column, once the column's permanences are in `pool`. */
function readLearned(
  tables: PoolerKernel,
  learned: LearnedPermanences | undefined,
  place: (column: number) => void,
): void {
  const { run, columnCount, options } = tables;
  const { losses, exceptionBits, exceptions } = learned ?? {};
  assertState(losses instanceof Int16Array && losses.length === columnCount, 'pooler', MISFIT);
  assertState(exceptionBits instanceof Uint8Array && exceptions instanceof Int16Array, 'pooler', MISFIT);
  let [bitsEnd, count] = [0, 0];
  tables.seedPools();
  for (let column = 0; column < columnCount; column++) {
    const [bits, values] = [exceptionBitsOf(tables, column), tables.permanenceList('exceptions', column)];
    bits.set(exceptionBits.subarray(bitsEnd, (bitsEnd += bits.length)));
    values.set(exceptions.subarray(count, count + values.length));
    run.unpackPool(column, options.potentialPct, losses[column]);
    count += run.exceptionCount.value;
    place(column);
  }
  assertState(bitsEnd === exceptionBits.length && count === exceptions.length, 'pooler', MISFIT);
}

function readInFull(tables: PoolerKernel, permanences: Int16Array, place: (column: number) => void): void {
  const fits = permanences instanceof Int16Array && permanences.length === sumOverColumns(tables, Number);
  assertState(fits, 'pooler', MISFIT);
  for (let column = 0, end = 0; column < tables.columnCount; column++) {
    const pool = tables.permanenceList('pool', column);
    pool.set(permanences.subarray(end, (end += pool.length)));
    place(column);
  }
}

/** Checks what is saved for each column, and puts it in a new kernel. */
export function loadColumns(tables: PoolerKernel, state: SpatialPoolerState): void {
  const { run, columnCount, options } = tables;
  assertState(state.fullPermanence === tables.fullPermanence, 'pooler', MISFIT);
  const place = (column: number) =>
    assertState(
      run.writePool(column) >= options.stimulusThreshold,
      'pooler',
      'a column has impossible permanences',
    );
  if (state.permanences) readInFull(tables, state.permanences, place);
  else readLearned(tables, state.learned, place);
  run.indexInputs();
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
    tables.statistic(name).set(values.map(Math.abs));
  }
}
