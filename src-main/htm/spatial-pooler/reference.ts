import { meanOf, product } from '../../common/statistics';
import { SDR } from '../sdr';
import { type PermanenceGrid, permanenceGrid } from './permanence-grid';
import type { FilledPoolerOptions, SpatialPoolerOptions } from './pooler-options';
import { SpatialPooler } from './spatial-pooler';

const { fround } = Math;
const range = (length: number) => Array.from({ length }, (_, i) => i);

/** The coordinates of a bit, in a list of one or two dimensions. */
const coordinates = (index: number, dimensions: readonly number[]) =>
  dimensions.length === 1 ? [index] : [Math.floor(index / dimensions[1]), index % dimensions[1]];

/**
 * The spatial pooler, written to be read. It starts from the synapses that `SpatialPooler` draws for the same
 * options. Like that one, it keeps permanences in whole steps and duty cycles in single precision.
 */
export class ReferencePooler {
  readonly options: FilledPoolerOptions;
  inhibitionRadius = 0;
  // By column.
  readonly pools: number[][];
  readonly permanences: number[][];
  readonly boostFactors: Float32Array;
  readonly minOverlapDutyCycles: Float32Array;
  activeDutyCycles: Float32Array;
  overlapDutyCycles: Float32Array;
  overlaps: number[] = [];
  private neighbours: number[][] = [];
  private readonly columns: number[];
  private readonly grid: PermanenceGrid;
  private steps = 0;
  private homeostasis = true;

  constructor(options: SpatialPoolerOptions) {
    const drawn = new SpatialPooler(options);
    this.options = drawn.options;
    this.grid = permanenceGrid(drawn.options);
    this.columns = range(drawn.columnCount);
    this.pools = this.columns.map((column) => drawn.potentialPool(column));
    this.permanences = this.columns.map((column) =>
      drawn.permanences(column).map((permanence) => Math.round(permanence * this.grid.fullPermanence)),
    );
    this.boostFactors = new Float32Array(drawn.columnCount).fill(1);
    this.activeDutyCycles = new Float32Array(drawn.columnCount);
    this.overlapDutyCycles = new Float32Array(drawn.columnCount);
    this.minOverlapDutyCycles = new Float32Array(drawn.columnCount);
    this.updateInhibitionRadius();
  }

  compute(input: SDR, learn = true): SDR {
    this.steps++;
    const bits = input.toDense();
    this.overlaps = this.columns.map((column) => this.overlap(column, bits));
    const scores = this.overlaps.map((overlap, column) =>
      learn || this.options.keepBoosts ? fround(overlap * this.boostFactors[column]) : overlap,
    );
    const { globalInhibition, columnDimensions } = this.options;
    const isGlobal = globalInhibition || this.inhibitionRadius > Math.max(...columnDimensions);
    const winners = isGlobal ? this.inhibitGlobally(scores) : this.inhibitLocally(scores);
    if (learn) {
      for (const column of winners) this.adapt(column, bits);
      this.updateDutyCycles(winners);
      if (this.homeostasis) this.bumpAndBoost();
      if (this.steps % 50 === 0) {
        this.updateInhibitionRadius();
        if (this.homeostasis) this.updateMinDutyCycles();
      }
    }
    return new SDR(this.columns.length, winners);
  }

  stopHomeostasis(): void {
    this.homeostasis = false;
    this.boostFactors.fill(1);
    this.minOverlapDutyCycles.fill(0);
  }

  private overlap(column: number, bits: Uint8Array): number {
    const [pool, permanences] = [this.pools[column], this.permanences[column]];
    let overlap = 0;
    for (let i = 0; i < pool.length; i++)
      if (bits[pool[i]] && permanences[i] >= this.grid.connectedPermanence) overlap++;
    return overlap;
  }

  connectedInputs(column: number): number[] {
    return this.pools[column].filter((_, i) => this.permanences[column][i] >= this.grid.connectedPermanence);
  }

  private density(): number {
    const { localAreaDensity, numActiveColumnsPerInhArea, columnDimensions } = this.options;
    if (localAreaDensity > 0) return localAreaDensity;
    const area = Math.min(this.columns.length, (2 * this.inhibitionRadius + 1) ** columnDimensions.length);
    return Math.min(0.5, numActiveColumnsPerInhArea / area);
  }

  private inhibitGlobally(scores: number[]): number[] {
    return this.columns
      .toSorted((a, b) => scores[b] - scores[a] || b - a)
      .slice(0, Math.max(1, Math.floor(this.density() * this.columns.length + 1e-6)))
      .filter((column) => scores[column] >= this.options.stimulusThreshold);
  }

  private inhibitLocally(scores: number[]): number[] {
    const density = this.density();
    const winners = new Set<number>();
    for (const column of this.columns) {
      const [score, neighbours] = [scores[column], this.neighbours[column]];
      let stronger = 0;
      for (const other of neighbours)
        if (scores[other] > score || (scores[other] === score && winners.has(other))) stronger++;
      const allowed = Math.floor(0.5 + density * neighbours.length);
      if (score >= this.options.stimulusThreshold && stronger < allowed) winners.add(column);
    }
    return [...winners];
  }

  private adapt(column: number, bits: Uint8Array): void {
    const { increment, decrement, bump } = this.grid;
    const { stimulusThreshold } = this.options;
    this.add(column, (input) => (bits[input] ? increment : -decrement));
    while (stimulusThreshold > 0 && this.connectedInputs(column).length < stimulusThreshold)
      this.add(column, () => bump);
    this.trim(column);
  }

  private add(column: number, changeOf: (input: number) => number): void {
    this.permanences[column] = this.permanences[column].map((permanence, i) =>
      Math.max(0, Math.min(this.grid.fullPermanence, permanence + changeOf(this.pools[column][i]))),
    );
  }

  private trim(column: number): void {
    this.permanences[column] = this.permanences[column].map((value) =>
      value < this.grid.trimThreshold ? 0 : value,
    );
  }

  private updateDutyCycles(winners: number[]): void {
    const rate = fround(1 / Math.min(this.options.dutyCyclePeriod, this.steps));
    const decay = (duty: number) => (duty > fround(1e-20) ? fround(duty - fround(duty * rate)) : 0);
    this.activeDutyCycles = this.activeDutyCycles.map(decay);
    for (const column of winners) this.activeDutyCycles[column] += rate;
    this.overlapDutyCycles = this.overlapDutyCycles.map(
      (duty, column) => decay(duty) + (this.overlaps[column] ? rate : 0),
    );
  }

  private bumpAndBoost(): void {
    const { globalInhibition, boostStrength } = this.options;
    const density = this.density();
    const duties = this.activeDutyCycles;
    for (const column of this.columns) {
      if (this.overlapDutyCycles[column] < this.minOverlapDutyCycles[column]) {
        this.add(column, () => this.grid.bump);
        this.trim(column);
      }
      const target = globalInhibition
        ? density
        : meanOf(this.neighbours[column].map((other) => duties[other]));
      this.boostFactors[column] = Math.exp(boostStrength * (target - duties[column]));
    }
  }

  private updateMinDutyCycles(): void {
    const { globalInhibition, inputDimensions, minPctOverlapDutyCycle } = this.options;
    const leastAmong = (columns: number[]) =>
      fround(minPctOverlapDutyCycle) * Math.max(...columns.map((column) => this.overlapDutyCycles[column]));
    if (globalInhibition || this.inhibitionRadius > product(inputDimensions)) {
      this.minOverlapDutyCycles.fill(leastAmong(this.columns));
    } else this.minOverlapDutyCycles.set(this.neighbours.map(leastAmong));
  }

  private updateInhibitionRadius(): void {
    const { globalInhibition, inputDimensions, columnDimensions } = this.options;
    if (globalInhibition) {
      this.inhibitionRadius = Math.max(...columnDimensions);
      return;
    }
    const span = meanOf(this.columns.map((column) => this.connectedSpan(column)));
    const diameter = span * meanOf(columnDimensions.map((size, axis) => size / inputDimensions[axis]));
    const radius = Math.max(1, Math.round((diameter - 1) / 2));
    if (radius === this.inhibitionRadius) return;
    this.inhibitionRadius = radius;
    this.neighbours = this.columns.map((column) =>
      neighbourhood(column, columnDimensions, radius, this.options.wrapAround),
    );
  }

  private connectedSpan(column: number): number {
    const { inputDimensions } = this.options;
    const points = this.connectedInputs(column).map((input) => coordinates(input, inputDimensions));
    if (points.length === 0) return 0;
    const along = inputDimensions.map((_, axis) => points.map((point) => point[axis]));
    return meanOf(along.map((values) => Math.max(...values) - Math.min(...values) + 1));
  }
}

/** Every index within `radius` of `centre` along each dimension, ascending. */
export function neighbourhood(
  centre: number,
  dimensions: readonly number[],
  radius: number,
  wrapAround: boolean,
): number[] {
  const [first, second] = coordinates(centre, dimensions).map((at, axis) =>
    range(dimensions[axis]).filter((other) => {
      const distance = Math.abs(other - at);
      return distance <= radius || (wrapAround && dimensions[axis] - distance <= radius);
    }),
  );
  return second ? first.flatMap((y) => second.map((x) => y * dimensions[1] + x)) : first;
}
