// Where a column's data lies: see `permanences` in `state.as.ts`.
import { bandLength, bandStarts, bandStride, connectedInputs, paddedInputs, permanences } from './state.as';
import { wrap } from './windows.as';

// @inline
export function bandOf(column: usize): usize {
  return permanences + column * bandStride;
}

// @inline
export function bandStartOf(column: usize): usize {
  return load<u32>(bandStarts + 4 * column);
}

// @inline
export function connectedBitsOf(column: usize): usize {
  return connectedInputs + column * (bandLength / 8);
}

/** How far into a column's band an input is. Inputs outside it give `bandLength` or more. */
// @inline
export function placeInBand(column: usize, input: usize): usize {
  return wrap(input + paddedInputs - bandStartOf(column), paddedInputs);
}
