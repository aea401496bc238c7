// Synapses, listed from both ends. A segment is known here by its slot, and permanences are in whole steps.
//
//   inputs, permanences   per slot, two lists in step with each other, oldest synapse first
//   outgoing              per input, one entry for each of its synapses: twice the slot, plus 1 if connected
//   counts                per entry, how many such synapses are active. Blank between calls.

import { claim, claimTable, get, resize, set } from '../../heap.as';
import { randomBelow } from '../../random.as';
import { List, append, dropLast, listAt } from '../../temporal-memory/kernel/list.as';

export { randomWords } from '../../random.as';

const LEAST_LIST_BYTES: usize = 32;
const FIRST_CAPACITY: u32 = 256;

/** Written from outside: the active inputs, and those that synapses may grow to. */
export let activeInputs: usize = 0;
export let candidates: usize = 0;
/** Slot, active synapses and active connected synapses of each segment that `computeActivity` found. */
export let found: usize = 0;
export let synapseCount: u32 = 0;

let full: i32 = 0;
let connectedFrom: i32 = 0;
let capacity: u32 = 0;
let inputs: usize = 0;
let permanences: usize = 0;
let outgoing: usize = 0;
let counts: usize = 0;
/** A byte per input: -1 while it is marked, else 0. */
let isActive: usize = 0;
let isKnown: usize = 0;
let unknown: usize = 0;

export function initialize(inputCount: u32, fullSteps: i32, connectedSteps: i32): void {
  full = fullSteps;
  connectedFrom = connectedSteps;
  activeInputs = claim(inputCount << 2);
  candidates = claim(inputCount << 2);
  unknown = claim(inputCount << 2);
  outgoing = claimTable(inputCount << 2);
  isActive = claim(inputCount);
  isKnown = claim(inputCount);
}

function enlarged(table: usize, shift: u32, slots: u32): usize {
  const larger = resize(table, capacity << shift, slots << shift);
  memory.fill(larger + (capacity << shift), 0, (slots - capacity) << shift);
  return larger;
}

/** Slots are taken in order. */
export function reserve(slot: u32): void {
  if (slot < capacity) return;
  const slots = max(FIRST_CAPACITY, capacity * 2);
  inputs = enlarged(inputs, 2, slots);
  permanences = enlarged(permanences, 2, slots);
  counts = enlarged(counts, 3, slots);
  found = enlarged(found, 4, slots);
  capacity = slots;
}

/** The address of a list: its length, a word of its own, then its items. */
export function inputsOf(slot: u32): List {
  return listAt(inputs, slot);
}

export function permanencesOf(slot: u32): List {
  return listAt(permanences, slot);
}

export function outgoingOf(input: u32): List {
  return listAt(outgoing, input);
}

function indexIn(list: List, item: u32): i32 {
  for (let i: u32 = 0; i < list.count; i += 4) {
    const hits = i32x4.bitmask(i32x4.eq(v128.load(list.items + (i << 2)), i32x4.splat(item)));
    if (hits) return i + ctz(hits) < list.count ? i + ctz(hits) : -1;
  }
  return -1;
}

/** Where a segment has its synapse from an input, or -1. */
export function find(slot: u32, input: u32): i32 {
  return indexIn(inputsOf(slot), input);
}

// @inline
function entryOf(slot: u32, permanence: i32): u32 {
  return (slot << 1) | (<u32>(permanence >= connectedFrom));
}

export function addSynapse(slot: u32, input: u32, permanence: i32): void {
  append(inputs, slot, input, LEAST_LIST_BYTES);
  append(permanences, slot, permanence, LEAST_LIST_BYTES);
  append(outgoing, input, entryOf(slot, permanence), LEAST_LIST_BYTES);
  synapseCount++;
}

function closeGap(table: usize, slot: u32, index: u32): void {
  const list = listAt(table, slot);
  const gap = list.items + (index << 2);
  memory.copy(gap, gap + 4, (list.count - index - 1) << 2);
  dropLast(table, slot, LEAST_LIST_BYTES);
}

export function removeSynapse(slot: u32, index: u32): void {
  const input = get(inputsOf(slot).items, index);
  const entry = entryOf(slot, get(permanencesOf(slot).items, index));
  closeGap(outgoing, input, indexIn(outgoingOf(input), entry));
  closeGap(inputs, slot, index);
  closeGap(permanences, slot, index);
  synapseCount--;
}

export function setPermanence(slot: u32, index: u32, permanence: i32): void {
  const before = entryOf(slot, get(permanencesOf(slot).items, index));
  set(permanencesOf(slot).items, index, permanence);
  if (before == entryOf(slot, permanence)) return;
  const list = outgoingOf(get(inputsOf(slot).items, index));
  set(list.items, indexIn(list, before), before ^ 1);
}

/** Returns how many of the first `slots` segments have at least `least` active synapses, and lists them in `found`. */
export function computeActivity(activeCount: u32, slots: u32, least: u32): u32 {
  if (activeCount < least) return 0;
  const tally = counts;
  let synapses: u32 = 0;
  for (let i: u32 = 0; i < activeCount; i++) {
    const list = outgoingOf(get(activeInputs, i));
    synapses += list.count;
    for (let at = list.items, end = at + (list.count << 2); at < end; at += 4) {
      const entry = load<u32>(at);
      set(tally, entry, get(tally, entry) + 1);
    }
  }
  return synapses < slots >> 1 ? collectReached(activeCount, least) : collectAll(slots, least);
}

// @inline
function report(index: u32, slot: u32): void {
  const connected = get(counts, 2 * slot + 1);
  set(found, 3 * index, slot);
  set(found, 3 * index + 1, get(counts, 2 * slot) + connected);
  set(found, 3 * index + 2, connected);
}

/** Follows the active synapses again, where they are few beside the segments. */
function collectReached(activeCount: u32, least: u32): u32 {
  const tally = counts;
  let count: u32 = 0;
  for (let i: u32 = 0; i < activeCount; i++) {
    const list = outgoingOf(get(activeInputs, i));
    for (let at = list.items, end = at + (list.count << 2); at < end; at += 4) {
      const slot = load<u32>(at) >> 1;
      const pair = tally + (slot << 3);
      if (load<u32>(pair) + load<u32>(pair, 4) >= least) report(count++, slot);
      store<u64>(pair, 0);
    }
  }
  return count;
}

function collectAll(slots: u32, least: u32): u32 {
  const tally = counts;
  let count: u32 = 0;
  for (let first: u32 = 0; first < slots; first += 4) {
    const low = v128.load(tally + (first << 3));
    const high = v128.load(tally + (first << 3), 16);
    const totals = i32x4.add(
      v128.shuffle<u32>(low, high, 0, 2, 4, 6),
      v128.shuffle<u32>(low, high, 1, 3, 5, 7),
    );
    for (let hits = i32x4.bitmask(i32x4.ge_u(totals, i32x4.splat(least))); hits; hits &= hits - 1) {
      report(count++, first + ctz(hits));
    }
  }
  memory.fill(tally, 0, slots << 3);
  return count;
}

function mark(marks: usize, list: usize, count: u32, value: i32): void {
  for (let i: u32 = 0; i < count; i++) store<i8>(marks + get(list, i), value);
}

/** Call it with -1 before `adapt`, and with 0 afterwards. */
export function markActive(count: u32, value: i32): void {
  mark(isActive, activeInputs, count, value);
}

/** Changes one synapse, and returns 1 if its input is active. */
function adaptOne(slot: u32, index: u32, gain: i32, loss: i32): u32 {
  const active = load<i8>(isActive + get(inputsOf(slot).items, index)) != 0;
  const permanence = min(full, <i32>get(permanencesOf(slot).items, index) + (active ? gain : -loss));
  if (permanence > 0) setPermanence(slot, index, permanence);
  else removeSynapse(slot, index);
  return <u32>active;
}

/** Returns how many synapses have an active input. It goes backwards, so that a removal moves only finished ones. */
export function adapt(slot: u32, gain: i32, loss: i32): u32 {
  const marks = isActive;
  let index = inputsOf(slot).count;
  let activeCount: u32 = 0;
  while (index & 3) activeCount += adaptOne(slot, --index, gain, loss);
  while (index) {
    index -= 4;
    const from = inputsOf(slot).items + (index << 2);
    const at = permanencesOf(slot).items + (index << 2);
    const active = i32x4(
      load<i8>(marks + load<u32>(from)),
      load<i8>(marks + load<u32>(from, 4)),
      load<i8>(marks + load<u32>(from, 8)),
      load<i8>(marks + load<u32>(from, 12)),
    );
    const before = v128.load(at);
    const change = v128.bitselect(i32x4.splat(gain), i32x4.splat(-loss), active);
    const after = i32x4.min_s(i32x4.splat(full), i32x4.add(before, change));
    const threshold = i32x4.splat(connectedFrom);
    const crosses = v128.xor(i32x4.ge_s(before, threshold), i32x4.ge_s(after, threshold));
    activeCount += popcnt(i32x4.bitmask(active));
    if (v128.any_true(v128.or(crosses, i32x4.le_s(after, i32x4.splat(0))))) {
      for (let lane: u32 = 4; lane--;) adaptOne(slot, index + lane, gain, loss);
    } else v128.store(at, after);
  }
  return activeCount;
}

/** Connects a segment to up to `wanted` candidates that it does not listen to yet, chosen at random. */
export function grow(slot: u32, candidateCount: u32, wanted: u32, permanence: i32): void {
  const known = inputsOf(slot);
  mark(isKnown, candidates, candidateCount, 0);
  mark(isKnown, known.items, known.count, -1);
  let count: u32 = 0;
  for (let i: u32 = 0; i < candidateCount; i++) {
    if (!load<i8>(isKnown + get(candidates, i))) set(unknown, count++, get(candidates, i));
  }
  for (let i: u32 = 0; i < min(wanted, count); i++) {
    const other = i + randomBelow(count - i);
    addSynapse(slot, get(unknown, other), permanence);
    set(unknown, other, get(unknown, i));
  }
}
