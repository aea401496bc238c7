import { bandStartOf, connectedBitsOf } from './bands.as';
import { WORD, bandLength, columnCount, inputHeight, inputWidth, paddedInputs } from './state.as';
import { wrap } from './windows.as';

/** The width plus the height of the box around a column's connected inputs. It ignores wrapping, as NuPIC does. */
function connectedSpan(column: usize, countHeight: bool): usize {
  const width = inputWidth;
  let left = width;
  let right: usize = 0;
  let top = inputHeight;
  let bottom: usize = 0;
  for (let offset: usize = 0; offset < bandLength; offset += WORD) {
    const first = wrap(bandStartOf(column) + offset, paddedInputs);
    let bits = load<u32>(connectedBitsOf(column) + offset / 8);
    // Each turn takes the word's bits that lie in one row of the input.
    while (bits != 0) {
      const lowest = <usize>ctz(bits);
      const y = (first + lowest) / width;
      const x = first + lowest - y * width;
      const rowEnd = lowest + width - x;
      const inRow = rowEnd >= WORD ? bits : bits & ((1 << (<u32>rowEnd)) - 1);
      left = min(left, x);
      right = max(right, x + <usize>(31 - clz(inRow)) - lowest);
      top = min(top, y);
      bottom = max(bottom, y);
      bits ^= inRow;
    }
  }
  if (left > right) return 0;
  return right - left + 1 + (countHeight ? bottom - top + 1 : 0);
}

export function meanConnectedSpan(dimensions: i32): f64 {
  let total: f64 = 0;
  for (let column: usize = 0; column < columnCount; column++)
    total += <f64>connectedSpan(column, dimensions > 1);
  return total / <f64>dimensions / <f64>columnCount;
}
