// Segments to and from flat arrays, for saving, restoring and inspecting. Segments go by cell and then by age,
// and each one's synapses by age. All five arrays lie in one block:
//
//   | cell, u32 per segment | last use, u32 per segment | presynaptic cell, u32 per synapse |
//   | synapse count, u16 per segment | permanence, u16 per synapse |

import { claimBlock, freeBlock, get, set } from '../../heap.as';
import { createSegment, maskShift, reserveSegments, segmentAt, segmentsOn, usedMasks } from './segments.as';
import { fullPermanence } from './settings.as';
import {
  BLOCK_BYTES,
  addSynapses,
  permanenceAt,
  presynapticCellAt,
  rankAt,
  setPermanences,
} from './synapses.as';

let cells: usize = 0;
let lastUses: usize = 0;
let presynapticCells: usize = 0;
let synapseCounts: usize = 0;
let permanences: usize = 0;

/** Lays the arrays out for this many segments and synapses, and returns the block's address. */
export function openTransfer(segments: u32, synapses: u32): usize {
  cells = claimBlock(10 * segments + 6 * synapses);
  lastUses = cells + (segments << 2);
  presynapticCells = lastUses + (segments << 2);
  synapseCounts = presynapticCells + (synapses << 2);
  permanences = synapseCounts + (segments << 1);
  return cells;
}

export function closeTransfer(): void {
  freeBlock(cells);
}

/** How many segments, or synapses, a cell has. */
export function measureSegments(cell: u32, synapses: bool): u32 {
  const ids = segmentsOn(cell);
  if (!synapses) return ids.count;
  let count: u32 = 0;
  for (let i: u32 = 0; i < ids.count; i++) count += segmentAt(get(ids.items, i)).synapseCount;
  return count;
}

function exportSynapses(id: u32, first: u32): void {
  const segment = segmentAt(id);
  for (let i: u32 = 0; i < segment.blockCount; i++) {
    const block = segment.blocks + i * BLOCK_BYTES;
    for (let used = get(usedMasks, (id << maskShift) + i); used; used &= used - 1) {
      const slot = ctz(used);
      const index = first + rankAt(block, slot);
      set(presynapticCells, index, presynapticCellAt(block, slot));
      store<u16>(permanences + (index << 1), permanenceAt(block, slot));
    }
  }
}

export function exportSegments(firstCell: u32, endCell: u32): void {
  let segments: u32 = 0;
  let synapses: u32 = 0;
  for (let cell = firstCell; cell < endCell; cell++) {
    const ids = segmentsOn(cell);
    for (let i: u32 = 0; i < ids.count; i++, segments++) {
      const id = get(ids.items, i);
      set(cells, segments, cell);
      set(lastUses, segments, segmentAt(id).lastUsed);
      store<u16>(synapseCounts + (segments << 1), segmentAt(id).synapseCount);
      exportSynapses(id, synapses);
      synapses += segmentAt(id).synapseCount;
    }
  }
}

/** Divides the exported permanences by the greatest divisor that they and 1.0 have in common, and returns it. */
export function reducePermanences(synapses: u32): u32 {
  const end = permanences + (synapses << 1);
  let unit = fullPermanence;
  for (let at = permanences; at < end; at += 2) {
    for (let rest = <u32>load<u16>(at) % unit; rest;) {
      const next = unit % rest;
      unit = rest;
      rest = next;
    }
  }
  for (let at = permanences; at < end; at += 2) store<u16>(at, <u32>load<u16>(at) / unit);
  return unit;
}

/** Into an empty memory. */
export function importSegments(segments: u32): void {
  reserveSegments(segments);
  let synapses: u32 = 0;
  for (let i: u32 = 0; i < segments; i++) {
    const id = createSegment(get(cells, i), get(lastUses, i));
    const count: u32 = load<u16>(synapseCounts + (i << 1));
    addSynapses(id, presynapticCells + (synapses << 2), count, 0);
    setPermanences(id, permanences + (synapses << 1));
    synapses += count;
  }
}
