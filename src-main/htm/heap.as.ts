// A small allocator. A block's size is a power of two from 16 bytes, and a released block waits for the next request of its size.

const PAGE_BITS = 16;
const MAX_PAGES: u64 = 0xffff;
/**
 * Growing empties every view of the memory, which makes the engine recompile its callers, so it is kept rare. But V8
 * counts untouched pages too, and collects all garbage once a model's kernels have asked for 32 MB.
 */
const LEAST_GROWTH_PAGES = 128;
const CACHE_LINE: usize = 64;
/** Reading this far past any block is safe. */
const OVERREAD: u64 = 256;
const SIZE_CLASSES = 32;

/** Per size class, the first released block. Each released block starts with the address of the next. */
const released = memory.data(SIZE_CLASSES * 4, 4);
let top: usize = (__heap_base + CACHE_LINE - 1) & ~(CACHE_LINE - 1);

/** Grows the memory to reach this address, or traps. Pages cost nothing until they are touched. */
export function reserveUpTo(end: u64): void {
  const pages = ((end + OVERREAD) >> PAGE_BITS) + 1;
  if (pages > MAX_PAGES) unreachable();
  const missing = <i32>pages - memory.size();
  if (missing <= 0) return;
  const plenty = max(missing, max(memory.size(), LEAST_GROWTH_PAGES));
  if (memory.grow(plenty) < 0 && memory.grow(missing) < 0) unreachable();
}

/** Zeroed memory of any size that is never released. */
export function claim(bytes: usize): usize {
  const start = bytes < CACHE_LINE ? top : (top + CACHE_LINE - 1) & ~(CACHE_LINE - 1);
  const end = (<u64>start + <u64>bytes + 15) & ~15;
  reserveUpTo(end);
  top = <usize>end;
  return start;
}

/** As `claim`, for a table that is read all over before it is written: each page would otherwise fault twice. */
export function claimTable(bytes: usize): usize {
  const table = claim(bytes);
  memory.fill(table, 0, bytes);
  return table;
}

// @inline
function releasedOfSize(bytes: usize): usize {
  return released + (ctz(bytes) << 2);
}

/** The block's content is undefined. */
export function allocate(bytes: usize): usize {
  const head = releasedOfSize(bytes);
  const block = load<usize>(head);
  if (!block) return claim(bytes);
  store<usize>(head, load<usize>(block));
  return block;
}

export function release(block: usize, bytes: usize): void {
  if (!bytes) return;
  const head = releasedOfSize(bytes);
  store<usize>(block, load<usize>(head));
  store<usize>(head, block);
}

/** Moves a block's content, or as much as fits, to a block of another size. */
export function resize(block: usize, bytes: usize, newBytes: usize): usize {
  const moved = allocate(newBytes);
  const kept = min(bytes, newBytes);
  for (let at: usize = 0; at < kept; at += 16) v128.store(moved + at, v128.load(block + at));
  release(block, bytes);
  return moved;
}

// @inline
export function get(array: usize, index: u32): u32 {
  return load<u32>(array + (index << 2));
}

// @inline
export function set(array: usize, index: u32, value: u32): void {
  store<u32>(array + (index << 2), value);
}
