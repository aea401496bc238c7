import { Random } from '../../random';
import { countCells, limitsOf, type Settings } from '../options';

export interface Segment {
  cell: number;
  /** Whether it predicts the very next step. One that pooling made looks further ahead. */
  isSequence: boolean;
  /** Oldest first. Permanences have single precision, as in NuPIC. */
  synapses: { source: number; permanence: number }[];
  positiveActivations: number;
  totalActivations: number;
  lastReinforced: number;
  /** Times `Segments.fade`, this is the duty cycle: the recent share of learning steps that reinforced it. */
  unfadedDutyCycle: number;
}

/** Up to this learning step, a duty cycle is a plain average. */
const AVERAGED_STEPS = 100;
/** After it, a moving average whose rate falls as the memory ages. */
const RATES = [
  { until: 320, rate: 0.0032 },
  { until: 1000, rate: 0.001 },
  { until: 3200, rate: 0.00032 },
  { until: 10_000, rate: 0.0001 },
  { until: 32_000, rate: 0.000032 },
  { until: 100_000, rate: 0.00001 },
  { until: 320_000, rate: 0.0000032 },
  { until: Infinity, rate: 0.000001 },
];
const SMALLEST_FADE = 1e-30;
/** Once a synapse of a segment has fallen to 0, all of its synapses below this go. */
const NEGLIGIBLE_PERMANENCE = 0.00001;

const { fround } = Math;

/** All segments, and the ways in which they learn a context: the learning cells of an earlier step. */
export class Segments {
  /** Each cell's segments, oldest first. */
  readonly byCell: Segment[][];
  learningSteps = 0;
  /** The factor by which all duty cycles have faded. */
  fade = 1;
  private reward = 0;
  /** Segments with a synapse at 0. */
  private worn: Segment[] = [];
  private readonly random: Random;

  constructor(private readonly settings: Settings) {
    this.byCell = Array.from({ length: countCells(settings) }, () => []);
    this.random = new Random(settings.seed);
  }

  all(): Segment[] {
    return this.byCell.flat();
  }

  columnOf(cell: number): number {
    return Math.floor(cell / this.settings.cellsPerColumn);
  }

  cellsOf(column: number): number[] {
    const { cellsPerColumn } = this.settings;
    return Array.from({ length: cellsPerColumn }, (_, i) => column * cellsPerColumn + i);
  }

  /** Cell 0 of each column, which stands for "a sequence begins here". */
  startCells(columns: number[]): number[] {
    return columns.map((column) => column * this.settings.cellsPerColumn);
  }

  /** How many of a segment's synapses come from these cells. */
  activity({ synapses }: Segment, cells: number[], minPermanence = 0): number {
    return synapses.filter(
      ({ source, permanence }) => permanence >= fround(minPermanence) && cells.includes(source),
    ).length;
  }

  fadeDutyCycles(): void {
    if (++this.learningSteps <= AVERAGED_STEPS) {
      this.fade = 1 / this.learningSteps;
      this.reward = 1;
      return;
    }
    if (this.fade < SMALLEST_FADE) {
      for (const segment of this.all()) segment.unfadedDutyCycle *= this.fade;
      this.fade = 1;
    }
    const [{ rate }] = RATES.filter(({ until }) => this.learningSteps <= until);
    this.fade *= 1 - rate;
    this.reward = rate / this.fade;
  }

  /** Strengthens the synapses from the context, weakens the others, and grows more. Follow with `removeWorn`. */
  reinforce(segment: Segment, context: number[]): void {
    const { permanenceIncrement, permanenceDecrement, permanenceMax } = this.settings;
    for (const synapse of segment.synapses) {
      const isActive = context.includes(synapse.source);
      const change = fround(isActive ? permanenceIncrement : -permanenceDecrement);
      synapse.permanence = fround(Math.min(permanenceMax, Math.max(0, synapse.permanence + change)));
      if (!isActive && synapse.permanence === 0) this.worn.push(segment);
    }
    segment.unfadedDutyCycle += this.reward;
    segment.positiveActivations++;
    segment.lastReinforced = this.learningSteps;
    this.grow(segment, context);
  }

  /** A cell that is full gets nothing. */
  add(cell: number, context: number[], isSequence: boolean): void {
    if (!this.hasRoom(cell)) return;
    const segment = {
      cell,
      isSequence,
      synapses: [],
      positiveActivations: 1,
      totalActivations: 1,
      lastReinforced: this.learningSteps,
      unfadedDutyCycle: 1 / this.learningSteps / this.fade,
    };
    this.byCell[cell].push(segment);
    this.grow(segment, context);
  }

  /** A random cell with room, never the start cell unless it is alone. A full column loses its least used segment. */
  cellForNewSegment(column: number): number {
    const cells = this.cellsOf(column).slice(this.settings.cellsPerColumn > 1 ? 1 : 0);
    const withRoom = cells.filter((cell) => this.hasRoom(cell));
    if (withRoom.length > 0) return withRoom[this.random.below(withRoom.length)];
    const [leastUsed] = cells
      .flatMap((cell) => this.byCell[cell])
      .sort((a, b) => a.unfadedDutyCycle - b.unfadedDutyCycle);
    this.destroy(leastUsed);
    return leastUsed.cell;
  }

  removeWorn(): void {
    for (const segment of this.worn) this.trim(segment, NEGLIGIBLE_PERMANENCE);
    this.worn = [];
  }

  /** Weakens every segment that has not been reinforced for over `maxAge` steps. */
  decayIdle(): void {
    for (const segment of this.all()) {
      if (this.learningSteps - segment.lastReinforced <= this.settings.maxAge) continue;
      for (const synapse of segment.synapses)
        synapse.permanence = fround(synapse.permanence - fround(this.settings.globalDecay));
      this.trim(segment, Number.MIN_VALUE);
    }
  }

  /** Removes the weak synapses, and then the segment if it is left with too few or none. */
  trim(segment: Segment, minPermanence: number, minSynapses = 1): void {
    segment.synapses = segment.synapses.filter(({ permanence }) => permanence >= minPermanence);
    if (segment.synapses.length < Math.max(1, minSynapses)) this.destroy(segment);
  }

  private destroy(segment: Segment): void {
    this.byCell[segment.cell] = this.byCell[segment.cell].filter((other) => other !== segment);
  }

  private hasRoom(cell: number): boolean {
    return this.byCell[cell].length < limitsOf(this.settings).maxSegmentsPerCell;
  }

  /** Adds synapses from random cells of the context that the segment lacks, until enough of its synapses are active. */
  private grow(segment: Segment, context: number[]): void {
    const { maxNewSynapseCount, initialPermanence } = this.settings;
    const { synapses } = segment;
    const candidates = context.filter((cell) => !synapses.some(({ source }) => source === cell));
    const wanted = Math.min(candidates.length, maxNewSynapseCount - this.activity(segment, context));
    if (wanted <= 0) return;
    while (synapses.length + wanted > limitsOf(this.settings).maxSynapsesPerSegment) {
      const [weakestInactive] = synapses
        .filter(({ source }) => !context.includes(source))
        .sort((a, b) => a.permanence - b.permanence);
      synapses.splice(synapses.indexOf(weakestInactive), 1);
    }
    if (wanted < candidates.length) this.random.shuffle(candidates, wanted);
    for (const source of candidates.slice(0, wanted))
      synapses.push({ source, permanence: fround(initialPermanence) });
  }
}
