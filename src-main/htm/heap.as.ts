// A kernel's allocator. Kernels share a memory (see arena.ts), so they have no static data and never grow it themselves:
// all that they store comes from here, or from a top-level `claim`. Reading up to 4 KB past a block is safe, and
// address 0 reads as zeros.

/** A zeroed block of whole cache lines, straight from the arena. It throws if there is no room. */
// @external('arena', 'claim')
export declare function claimBlock(bytes: usize): usize;
// @external('arena', 'free')
export declare function freeBlock(block: usize): void;

const CACHE_LINE: usize = 64;
/** From this size a request gets a block of its own. Smaller ones are cut from a chunk. */
const LARGE: usize = 16_384;
const LARGEST_CHUNK: usize = 262_144;

let top: usize = 0;
let chunkEnd: usize = 0;
let chunkBytes: usize = LARGE;
/** Per power of two, the first released piece. Each starts with the address of the next. */
const released = claim(ctz(LARGE) << 2);

/** Zeroed memory of any size. */
export function claim(bytes: usize): usize {
  if (bytes >= LARGE) return claimBlock(bytes);
  let start = bytes < CACHE_LINE ? top : (top + CACHE_LINE - 1) & ~(CACHE_LINE - 1);
  if (start + bytes > chunkEnd) {
    start = claimBlock(chunkBytes);
    chunkEnd = start + chunkBytes;
    chunkBytes = min(LARGEST_CHUNK, chunkBytes + LARGE);
  }
  top = (start + bytes + 15) & ~15;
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

/** Memory of undefined content. The size is a power of two from 16. */
export function allocate(bytes: usize): usize {
  const head = releasedOfSize(bytes);
  const block = bytes < LARGE ? load<usize>(head) : 0;
  if (!block) return claim(bytes);
  store<usize>(head, load<usize>(block));
  return block;
}

/** Takes back what `allocate` gave, or `claim` if the size is one that `allocate` takes. */
export function release(block: usize, bytes: usize): void {
  if (bytes >= LARGE) return freeBlock(block);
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

/**
 * WebAssembly has no prefetch. So a loop reads a word of each cache line that will be needed, which lets the misses
 * overlap, and gives the result to this, which keeps the compiler from dropping the reads.
 */
// @inline
export function keepReads(result: u32): void {
  // No piece has a size of 1, so that entry is spare.
  store<u32>(releasedOfSize(1), result);
}

// @inline
export function get(array: usize, index: u32): u32 {
  return load<u32>(array + (index << 2));
}

// @inline
export function set(array: usize, index: u32, value: u32): void {
  store<u32>(array + (index << 2), value);
}
