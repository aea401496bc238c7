import { claim, get, resize, set } from '../../heap.as';
import { cellsPerColumn, columnCount } from './settings.as';

export const NONE: u32 = 0xffffffff;

/** A growing list of 32-bit words. Zeroed memory is an empty list. ../kernel.ts reads these fields. */
@unmanaged
export class List {
  items: usize;
  count: u32;
  bytes: u32;

  // @inline
  at(index: u32): u32 {
    return get(this.items, index);
  }

  // @inline
  push(item: u32): void {
    store<u32>(this.extend(1), item);
  }

  // @inline
  pushPair(first: u32, second: u32): void {
    store<u64>(this.extend(2), ((<u64>second) << 32) | first);
  }

  /** Adds words of undefined content, and returns the address of the first. */
  // @inline
  extend(words: u32): usize {
    const count = this.count;
    if ((count + words) << 2 > this.bytes) this.reserve(count + words);
    this.count = count + words;
    return this.items + (count << 2);
  }

  reserve(words: u32): void {
    if (words << 2 <= this.bytes) return;
    const bytes: u32 = 1 << (32 - clz(max(32, words << 2) - 1));
    this.items = resize(this.items, this.bytes, bytes);
    this.bytes = bytes;
  }

  remove(index: u32, words: u32): void {
    this.count -= words;
    const end = this.items + (this.count << 2);
    for (let at = this.items + (index << 2); at < end; at += 4) store<u32>(at, get(at, words));
  }

  assign(other: List): void {
    this.count = 0;
    memory.copy(this.extend(other.count), other.items, other.count << 2);
  }

  /** Sets the byte of each item in a table. */
  flag(table: usize, value: u8): void {
    for (let at = this.items, end = at + (this.count << 2); at < end; at += 4)
      store<u8>(table + load<u32>(at), value);
  }

  /** In an ascending list, the index of the first item that is at least `key`. */
  // @inline
  search(key: u32): u32 {
    const items = this.items;
    let low: u32 = 0;
    for (let size = this.count; size; size >>= 1)
      low += select(size - (size >> 1), 0, get(items, low + (size >> 1)) < key);
    return low;
  }

  /** For an ascending list. */
  has(item: u32): bool {
    const index = this.search(item);
    return index < this.count && this.at(index) == item;
  }
}

export function newLists(count: u32 = 1): List {
  return changetype<List>(claim(count * offsetof<List>()));
}

// @inline
export function listAt(lists: List, index: u32): List {
  return changetype<List>(changetype<usize>(lists) + index * offsetof<List>());
}

/** Records, oldest first. A removed record keeps the room of its lists, and `add` hands it out again. */
@unmanaged
export class Queue<Item> {
  count: u32;
  private records: List;

  at(index: u32): Item {
    return changetype<Item>(this.records.at(index));
  }

  add(): Item {
    if (!this.records) this.records = newLists();
    if (this.count == this.records.count) this.records.push(<u32>claim(offsetof<Item>()));
    return this.at(this.count++);
  }

  remove(index: u32, count: u32): void {
    for (this.count -= count; index < this.count; index++) {
      const spare = this.records.at(index);
      set(this.records.items, index, this.records.at(index + count));
      set(this.records.items, index + count, spare);
    }
  }
}

export function newQueue<Item>(): Queue<Item> {
  return changetype<Queue<Item>>(claim(offsetof<Queue<Item>>()));
}

/** Keeps the current input and `depth` before it, or nothing at all when `depth` is 0. */
export function remember(history: Queue<List>, input: List, depth: f64): void {
  if (depth == 0) return;
  if (<f64>history.count > depth) history.remove(0, 1);
  history.add().assign(input);
}

/** Cell 0 of each column, which stands for "a sequence begins here". */
export function listStartCells(columns: List, cells: List): void {
  cells.count = 0;
  for (let i: u32 = 0; i < columns.count; i++) cells.push(columns.at(i) * cellsPerColumn);
}

// Cells or columns are sorted by marking them in a bit set. A second bit set tells which of its words are in use.

let marks: usize = 0;
let usedWords: usize = 0;
let groupCount: u32 = 0;

export function initializeMarks(): void {
  groupCount = (columnCount * cellsPerColumn + 4095) >> 12;
  marks = claim(groupCount << 9);
  usedWords = claim(groupCount << 3);
}

// @inline
function setBit(words: usize, bit: u32): void {
  const word = words + ((bit >> 6) << 3);
  store<u64>(word, load<u64>(word) | ((<u64>1) << bit));
}

// @inline
export function mark(bit: u32): void {
  setBit(marks, bit);
  setBit(usedWords, bit >> 6);
}

/** Lists what was marked, ascending, and clears the marks. */
export function listMarked(list: List): void {
  list.count = 0;
  for (let group: u32 = 0; group < groupCount; group++) {
    for (let used = load<u64>(usedWords + (group << 3)); used; used &= used - 1) {
      const word = (group << 6) + <u32>ctz(used);
      let bits = load<u64>(marks + (word << 3));
      for (let at = list.extend(<u32>popcnt(bits)); bits; bits &= bits - 1, at += 4)
        store<u32>(at, (word << 6) + <u32>ctz(bits));
      store<u64>(marks + (word << 3), 0);
    }
    store<u64>(usedWords + (group << 3), 0);
  }
}
