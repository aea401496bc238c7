// A window is the stretch of one axis around a position: see `Window` in `../topology.ts`.
import { columnWidth } from './state.as';

const WINDOW_BYTES: usize = 8;

// @inline
export function xWindow(windows: usize, x: usize): usize {
  return windows + x * WINDOW_BYTES;
}

// @inline
export function yWindow(windows: usize, y: usize): usize {
  return windows + (columnWidth + y) * WINDOW_BYTES;
}

// @inline
export function startOf(window: usize): usize {
  return load<u32>(window);
}

// @inline
export function lengthOf(window: usize): usize {
  return load<u32>(window, 4);
}

/** Brings a position that has run over the end, by less than one lap, back to the start. */
// @inline
export function wrap(position: usize, size: usize): usize {
  return select<usize>(position - size, position, position >= size);
}
