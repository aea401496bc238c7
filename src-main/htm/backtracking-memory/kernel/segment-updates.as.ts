// Predictions that wait to come true before they are reinforced. Most never do, so only their context is noted, and
// the synapses are worked out when one does.

import { List, listAt, newQueue } from './lists.as';

/** As a list, it holds the context: the learning cells that the prediction came from. ../state.ts reads it. */
@unmanaged
export class SegmentUpdate extends List {
  private targetItems: usize;
  private targetCount: u32;
  private targetBytes: u32;
  step: f64;

  /** Pairs of a cell and its segment, or NONE for a segment yet to be made. */
  get targets(): List {
    return listAt(this, 1);
  }
}

export const updates = newQueue<SegmentUpdate>();

/** Returns the new update's list of targets. */
export function addUpdate(context: List, step: f64): List {
  const update = updates.add();
  update.assign(context);
  update.step = step;
  update.targets.count = 0;
  return update.targets;
}

export function cancelUpdates(segment: u32): void {
  for (let i: u32 = 0; i < updates.count; i++) {
    const targets = updates.at(i).targets;
    for (let end = targets.count; end; end -= 2)
      if (targets.at(end - 1) == segment) targets.remove(end - 2, 2);
  }
}
