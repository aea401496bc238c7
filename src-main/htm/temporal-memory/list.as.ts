import { get, resize, set } from './heap.as';

const MIN_CAPACITY: u32 = 16;
export const LIST_BYTES: usize = 12;

/** Whole numbers in a block that grows and shrinks with them. Zeroed memory is an empty list. */
@unmanaged
export class List {
  items: usize;
  count: u32;
  capacity: u32;

  // @inline
  push(item: u32): u32 {
    const index = this.count;
    if (index == this.capacity) this.setCapacity(max(MIN_CAPACITY, 2 * index));
    set(this.items, index, item);
    this.count = index + 1;
    return index;
  }

  /** Fills the gap with the last item, and returns that item. */
  // @inline
  removeAt(index: u32): u32 {
    const last = get(this.items, --this.count);
    set(this.items, index, last);
    if (this.count * 4 < this.capacity && this.capacity > MIN_CAPACITY) this.setCapacity(this.capacity / 2);
    return last;
  }

  /** Keeps the order of the others. */
  remove(item: u32): void {
    const items = this.items;
    const last = --this.count;
    let index: u32 = 0;
    while (get(items, index) != item) index++;
    for (; index < last; index++) set(items, index, get(items, index + 1));
  }

  setCapacity(capacity: u32): void {
    this.items = resize(this.items, this.capacity << 2, capacity << 2);
    this.capacity = capacity;
  }
}
