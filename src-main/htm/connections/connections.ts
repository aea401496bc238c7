import { InputError, assertInput, assertInteger, assertNumber } from '../../common/errors';
import { assertState, isCount, savedOptions } from '../../common/saved-state';
import { type Global, type Kernel, kernelFactory } from '../kernel';
import { Random } from '../random';
import { SDR } from '../sdr';
import { PERMANENCE_STEPS } from '../temporal-memory/options';
import {
  CONNECTIONS_DEFAULTS,
  type ConnectionsOptions,
  type LearningRule,
  type SegmentActivity,
  assertSize,
  resolveOptions,
  toSteps,
} from './options';
import { type ConnectionsState, OWNER, validateState } from './state';
import code from './kernel/connections.as.ts?kernel';

interface Exports extends Record<'activeInputs' | 'candidates' | 'found' | 'randomWords', Global> {
  synapseCount: Global;
  initialize(inputCount: number, fullSteps: number, connectedSteps: number): void;
  reserve(slot: number): void;
  inputsOf(slot: number): number;
  permanencesOf(slot: number): number;
  outgoingOf(input: number): number;
  find(slot: number, input: number): number;
  addSynapse(slot: number, input: number, permanence: number): void;
  removeSynapse(slot: number, index: number): void;
  setPermanence(slot: number, index: number, permanence: number): void;
  computeActivity(activeCount: number, slots: number, least: number): number;
  markActive(count: number, value: number): void;
  adapt(slot: number, gain: number, loss: number): number;
  grow(slot: number, candidateCount: number, wanted: number, permanence: number): void;
}

const createKernel = kernelFactory<Exports>(code);

/**
 * The segments and synapses of a layer of cells, for building learners of your own. A segment or a synapse is known
 * by a number, which holds until it is destroyed, also across `save` and `restore`, and never comes to mean another.
 * Computing activity costs time in proportion to the synapses that leave the active cells, plus a little for each
 * segment. Nothing limits their number. `reference.ts` is the same in plain code.
 *
 * @example
 * ```js
 * import { Connections, SDR } from 'htm-lab';
 *
 * const connections = new Connections({ cellCount: 100 });
 * const segment = connections.createSegment(7);
 * connections.createSynapse(segment, 20, 0.6);
 * const weak = connections.createSynapse(segment, 21, 0.3);
 * console.log(connections.synapsesForPresynapticCell(21)[0] === weak); // true
 * const [{ cell, potential, connected }] = connections.computeActivity(new SDR(100, [20, 21]));
 * console.log(cell, potential, connected); // 7 2 1
 * ```
 */
export class Connections {
  readonly options: Readonly<Required<ConnectionsOptions>>;

  private readonly kernel: Kernel<Exports> = createKernel();
  /** The kernel reuses the slots of destroyed segments. Their numbers only count up, and so tell their age. */
  private readonly slots = new Map<number, number>();
  private readonly freeSlots: number[] = [];
  private readonly bySlot: { segment: number; cell: number }[] = [];
  private readonly byCell = new Map<number, number[]>();
  /** A byte per cell, for sorting. Blank between calls. */
  private readonly isListed: Uint8Array;
  private nextSegment = 0;

  constructor(options: ConnectionsOptions = {}) {
    this.options = resolveOptions(options);
    const { inputSize, connectedPermanence, seed } = this.options;
    this.isListed = new Uint8Array(this.options.cellCount);
    this.kernel.run.initialize(inputSize, PERMANENCE_STEPS, toSteps(connectedPermanence));
    this.randomWords().set(new Random(seed).save());
  }

  get segmentCount(): number {
    return this.slots.size;
  }

  get synapseCount(): number {
    return this.kernel.run.synapseCount.value;
  }

  createSegment(cell: number): number {
    assertInteger('A cell', cell, 0, this.options.cellCount - 1);
    const segment = this.nextSegment++;
    assertInput(Number.isSafeInteger(this.synapseOf(segment + 1, 0)), 'Segments have run out of numbers.');
    const slot = this.freeSlots.pop() ?? this.bySlot.length;
    this.kernel.makeRoom();
    this.kernel.run.reserve(slot);
    this.slots.set(segment, slot);
    this.bySlot[slot] = { segment, cell };
    if (!this.byCell.get(cell)?.push(segment)) this.byCell.set(cell, [segment]);
    return segment;
  }

  /** With all its synapses. */
  destroySegment(segment: number): void {
    const slot = this.slotOf(segment);
    const { run } = this.kernel;
    for (let index = this.list(run.inputsOf(slot)).length; index--;) run.removeSynapse(slot, index);
    const siblings = this.byCell.get(this.bySlot[slot].cell);
    siblings?.splice(siblings.indexOf(segment), 1);
    this.slots.delete(segment);
    this.freeSlots.push(slot);
  }

  /** A segment has at most one synapse from each cell. */
  createSynapse(segment: number, presynapticCell: number, permanence: number): number {
    const slot = this.slotOf(segment);
    assertInteger('A presynaptic cell', presynapticCell, 0, this.options.inputSize - 1);
    assertNumber('A permanence', permanence, 0, 1);
    if (this.kernel.run.find(slot, presynapticCell) >= 0) {
      throw new InputError(`Segment ${segment} already has a synapse from cell ${presynapticCell}.`);
    }
    this.kernel.run.addSynapse(slot, presynapticCell, toSteps(permanence));
    return this.synapseOf(segment, presynapticCell);
  }

  destroySynapse(synapse: number): void {
    const { slot, index } = this.locate(synapse);
    this.kernel.run.removeSynapse(slot, index);
  }

  updateSynapsePermanence(synapse: number, permanence: number): void {
    const { slot, index } = this.locate(synapse);
    assertNumber('A permanence', permanence, 0, 1);
    this.kernel.run.setPermanence(slot, index, toSteps(permanence));
  }

  cellForSegment(segment: number): number {
    return this.bySlot[this.slotOf(segment)].cell;
  }

  /** Oldest first. */
  segmentsForCell(cell: number): number[] {
    assertInteger('A cell', cell, 0, this.options.cellCount - 1);
    return [...(this.byCell.get(cell) ?? [])];
  }

  /** @internal */
  segmentCountOf(cell: number): number {
    return this.byCell.get(cell)?.length ?? 0;
  }

  /** Oldest first. */
  synapsesForSegment(segment: number): number[] {
    const inputs = this.list(this.kernel.run.inputsOf(this.slotOf(segment)));
    return Array.from(inputs, (input) => this.synapseOf(segment, input));
  }

  /** By the age of their segments. */
  synapsesForPresynapticCell(cell: number): number[] {
    assertInteger('A presynaptic cell', cell, 0, this.options.inputSize - 1);
    const entries = this.list(this.kernel.run.outgoingOf(cell));
    return Array.from(entries, (entry) => this.synapseOf(this.bySlot[entry >>> 1].segment, cell)).sort(
      (a, b) => a - b,
    );
  }

  dataForSynapse(synapse: number): { segment: number; presynapticCell: number; permanence: number } {
    const { segment, presynapticCell, slot, index } = this.locate(synapse);
    const permanence = this.list(this.kernel.run.permanencesOf(slot))[index] / PERMANENCE_STEPS;
    return { segment, presynapticCell, permanence };
  }

  /** The segments with at least `minThreshold` synapses from active inputs, by cell and then by age. */
  computeActivity(activeInputs: SDR, minThreshold = 1): SegmentActivity[] {
    const found = this.count(activeInputs, minThreshold);
    const activity: SegmentActivity[] = [];
    for (let at = 0; at < found.length; at += 3) {
      const { segment, cell } = this.bySlot[found[at]];
      activity.push({ segment, cell, potential: found[at + 1], connected: found[at + 2] });
    }
    return activity.sort((a, b) => a.cell - b.cell || a.segment - b.segment);
  }

  /** The cells that have a segment with at least so many active connected synapses. Faster than `computeActivity`. */
  cellsWithActiveSegments(activeInputs: SDR, activationThreshold: number): SDR {
    const found = this.count(activeInputs, activationThreshold);
    const { isListed, bySlot } = this;
    const cells = new SDR(this.options.cellCount);
    if (found.length === 0) return cells;
    for (let at = 0; at < found.length; at += 3) {
      if (found[at + 2] >= activationThreshold) isListed[bySlot[found[at]].cell] = 1;
    }
    cells.reserve(Math.min(cells.size, found.length / 3));
    for (let cell = 0; cell < isListed.length; cell++) if (isListed[cell]) cells.push(cell);
    isListed.fill(0);
    return cells;
  }

  /**
   * Each segment strengthens its synapses from active inputs and weakens the others, of which those at 0 are
   * destroyed. Then it grows to random candidates, as far as the rule's sample is short.
   */
  trainSegments(
    segments: readonly number[],
    activeInputs: SDR,
    rule: LearningRule,
    growthCandidates = activeInputs,
  ): void {
    const { sampleSize, initialPermanence, permanenceIncrement, permanenceDecrement } = rule;
    assertInteger('sampleSize', sampleSize, 0);
    assertNumber('initialPermanence', initialPermanence, 0, 1);
    assertNumber('permanenceIncrement', permanenceIncrement, 0, 1);
    assertNumber('permanenceDecrement', permanenceDecrement, 0, 1);
    assertSize('The input', activeInputs, this.options.inputSize);
    assertSize('The growth candidates', growthCandidates, this.options.inputSize);
    const slots = segments.map((segment) => this.slotOf(segment));
    const [initial, gain, loss] = [initialPermanence, permanenceIncrement, permanenceDecrement].map(toSteps);
    const { kernel } = this;
    kernel.makeRoom();
    const { run } = kernel;
    kernel.write(run.activeInputs.value, activeInputs.indices, activeInputs.count);
    kernel.write(run.candidates.value, growthCandidates.indices, growthCandidates.count);
    run.markActive(activeInputs.count, -1);
    for (const slot of slots) {
      const wanted = sampleSize - run.adapt(slot, gain, loss);
      if (wanted > 0 && growthCandidates.count > 0) run.grow(slot, growthCandidates.count, wanted, initial);
    }
    run.markActive(activeInputs.count, 0);
  }

  save(): ConnectionsState {
    const slots = [...this.slots.values()];
    const presynapticCells = new Uint32Array(this.synapseCount);
    const permanences = new Uint16Array(this.synapseCount);
    let filled = 0;
    const synapseCounts = Uint32Array.from(slots, (slot) => {
      const inputs = this.list(this.kernel.run.inputsOf(slot));
      presynapticCells.set(inputs, filled);
      permanences.set(this.list(this.kernel.run.permanencesOf(slot)), filled);
      filled += inputs.length;
      return inputs.length;
    });
    return {
      options: { ...this.options },
      random: [...this.randomWords()],
      nextSegment: this.nextSegment,
      segments: Float64Array.from(this.slots.keys()),
      cells: Uint32Array.from(slots, (slot) => this.bySlot[slot].cell),
      ...{ synapseCounts, presynapticCells, permanences },
    };
  }

  static restore(state: ConnectionsState): Connections {
    const connections = new Connections(
      savedOptions(state, { ...CONNECTIONS_DEFAULTS, inputSize: 0 }, OWNER),
    );
    connections.load(state);
    return connections;
  }

  /** @internal Fills empty connections from the state of ones that had the same sizes. */
  load(state: ConnectionsState): void {
    assertState(isCount(state?.nextSegment), OWNER, 'it has no count of segments');
    validateState(state, this.options);
    let synapse = 0;
    state.segments.forEach((segment, slot) => {
      this.nextSegment = segment;
      this.createSegment(state.cells[slot]);
      const { run } = this.kernel;
      for (const end = synapse + state.synapseCounts[slot]; synapse < end; synapse++) {
        run.addSynapse(slot, state.presynapticCells[synapse], state.permanences[synapse]);
      }
    });
    this.nextSegment = state.nextSegment;
    this.randomWords().set(Random.restore(state.random).save());
  }

  /** Three numbers for each segment that reaches the threshold, as in the kernel's `found`. */
  private count(activeInputs: SDR, threshold: number): Uint32Array {
    assertSize('The input', activeInputs, this.options.inputSize);
    assertInteger('The threshold', threshold, 1, 2 ** 31 - 1);
    const { kernel } = this;
    kernel.write(kernel.run.activeInputs.value, activeInputs.indices, activeInputs.count);
    const count = kernel.run.computeActivity(activeInputs.count, this.bySlot.length, threshold);
    return kernel.view(Uint32Array, kernel.run.found, 3 * count);
  }

  private randomWords(): Int32Array {
    return this.kernel.view(Int32Array, this.kernel.run.randomWords, 4);
  }

  private list(address: number): Uint32Array {
    return this.kernel.view(Uint32Array, address + 8, this.kernel.words[address >>> 2]);
  }

  /** A synapse's number is made of its two ends, so it needs no table. */
  private synapseOf(segment: number, presynapticCell: number): number {
    return segment * this.options.inputSize + presynapticCell;
  }

  private slotOf(segment: number): number {
    const slot = this.slots.get(segment);
    if (slot === undefined)
      throw new InputError(`There is no segment ${segment}. It may have been destroyed.`);
    return slot;
  }

  private locate(synapse: number) {
    const presynapticCell = synapse % this.options.inputSize;
    const segment = (synapse - presynapticCell) / this.options.inputSize;
    const slot = this.slots.get(segment) ?? -1;
    const index = slot >= 0 && isCount(synapse) ? this.kernel.run.find(slot, presynapticCell) : -1;
    if (index < 0) throw new InputError(`There is no synapse ${synapse}. It may have been destroyed.`);
    return { segment, presynapticCell, slot, index };
  }
}
