import { get, release, resize, set } from '../../heap.as';

const HEADER_BYTES: usize = 8;

/**
 * Whole numbers in a block that grows and shrinks with them, after this header. Lists are reached through a table of
 * addresses, one per cell. An empty list has address 0, which is never written and so reads as one.
 */
@unmanaged
export class List {
  count: u32;
  bytes: usize;

  // @inline
  get items(): usize {
    return changetype<usize>(this) + HEADER_BYTES;
  }
}

// @inline
export function listAt(table: usize, cell: u32): List {
  return changetype<List>(get(table, cell));
}

function resizeList(table: usize, cell: u32, bytes: usize): List {
  const old = listAt(table, cell);
  const count = old.count;
  const list = changetype<List>(resize(changetype<usize>(old), old.bytes, bytes));
  list.count = count;
  list.bytes = bytes;
  set(table, cell, changetype<u32>(list));
  return list;
}

/** Returns the item's index. */
// @inline
export function append(table: usize, cell: u32, item: u32, leastBytes: usize): u32 {
  let list = listAt(table, cell);
  const index = list.count;
  if (HEADER_BYTES + (index << 2) >= list.bytes)
    list = resizeList(table, cell, max(leastBytes, list.bytes * 2));
  set(list.items, index, item);
  list.count = index + 1;
  return index;
}

// @inline
export function dropLast(table: usize, cell: u32, leastBytes: usize): void {
  const list = listAt(table, cell);
  if (!--list.count) {
    release(changetype<usize>(list), list.bytes);
    set(table, cell, 0);
  } else if (list.count << 4 < list.bytes && list.bytes > leastBytes) resizeList(table, cell, list.bytes / 2);
}
