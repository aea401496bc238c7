import { assertState, isCount, loadState } from '../../common/saved-state';
import { Increments, incrementsOf, isCounter } from '../counter';
import type { Value } from '../stream';
import { MOST_WARM_UP_ROWS } from '../warm-up';
import { Combination } from './combination';
import { standardise, standardScaleOf, tame } from './standard-scale';

/** The square of the distance that alerts. Chance moves a few columns further than it moves many. */
const squaredMark = (columns: number) => 6.75 + 10 / columns;
/** Once reached, the mark is held until the distance has been below this share of it for this many rows. */
const RELEASE = { share: 0.7, rows: 5 };
const MOST_BLAMED = 3;

interface Column {
  /** Its place among a row's values. */
  place: number;
  mean: number;
  deviation: number;
  increments?: Increments;
}

/** Watches the numeric columns of one series together. Its warm-up says which they are, and their scales. */
export class CombinationTrigger {
  /** Both are 0 while it has no view. A distance of 1 is usual, and a strength of 1 alerts. */
  distance = 0;
  strength = 0;
  private rowsToRelease = 0;
  private held?: number[][] = [];
  private columns: Column[] = [];
  private model?: Combination;

  constructor(
    private readonly warmUp: number,
    private readonly history: number,
  ) {}

  /** A value keeps its place from row to row. */
  step(values: readonly Value[]): void {
    if (this.held?.length === Math.min(this.warmUp, MOST_WARM_UP_ROWS)) this.start(this.held);
    this.held?.push(values.map(numberOf));
    if (!this.model) return;
    this.distance = this.model.distance(this.standardised(values)) || 0;
    const strength = this.distance / Math.sqrt(squaredMark(this.columns.length));
    const reaches = strength >= (this.rowsToRelease > 0 ? RELEASE.share : 1);
    this.rowsToRelease = reaches ? RELEASE.rows : Math.max(0, this.rowsToRelease - 1);
    this.strength = this.rowsToRelease > 0 ? Math.max(1, strength) : strength;
  }

  /** The places of the values most to blame, the worst first, and by how much that one exceeds what the rest suggest. */
  blame(): { places: number[]; excess: number } {
    const blames = this.model?.blames() ?? [];
    const order = [...blames.keys()].sort((a, b) => blames[b] - blames[a]);
    const guilty = order.filter((at) => 2 * blames[at] >= blames[order[0]]).slice(0, MOST_BLAMED);
    return {
      places: guilty.map((at) => this.columns[at].place),
      excess: (this.model?.excess(order[0]) ?? NaN) * this.columns[order[0]].deviation,
    };
  }

  save() {
    return structuredClone({
      rowsToRelease: this.rowsToRelease,
      held: this.held?.map((row) => Float64Array.from(row)) ?? null,
      columns: this.columns.map(({ increments, ...column }) => ({
        ...column,
        counter: increments?.state ?? null,
      })),
      model: this.model?.save() ?? null,
    });
  }

  load(saved: ReturnType<CombinationTrigger['save']>): void {
    const { held, columns, model, rowsToRelease } = saved ?? {};
    const isHeld =
      Array.isArray(held) && held.length <= this.warmUp && held.every((row) => row instanceof Float64Array);
    assertState((held === null || isHeld) && Array.isArray(columns) && isCount(rowsToRelease), 'detector');
    this.rowsToRelease = rowsToRelease;
    this.held = held?.map((row) => [...row]);
    this.columns = columns.map((savedColumn) => {
      const column = { place: 0, mean: 0, deviation: 0 };
      loadState(column, savedColumn, 'detector');
      assertState(isCount(column.place) && column.deviation > 0, 'detector');
      const increments = savedColumn.counter ? new Increments() : undefined;
      if (increments) loadState(increments.state, savedColumn.counter, 'detector');
      return { ...column, increments };
    });
    if (columns.length < 2) return;
    this.model = new Combination(columns.length, this.history);
    this.model.load(model as ReturnType<Combination['save']>);
  }

  private start(held: number[][]): void {
    this.held = undefined;
    this.columns = held[held.length - 1].flatMap((_, place) => {
      const readings = held.map((row) => row[place] ?? NaN);
      if (readings.filter(Number.isFinite).length < 2) return [];
      if (!isCounter(readings)) return { place, ...standardScaleOf(readings) };
      return { place, ...standardScaleOf([...incrementsOf(readings)]), increments: new Increments() };
    });
    if (this.columns.length < 2) return;
    this.model = new Combination(this.columns.length, this.history);
    for (const row of held) this.model.distance(this.standardised(row));
  }

  private standardised(values: readonly Value[]): number[] {
    return this.columns.map((column) => {
      const reading = numberOf(values[column.place]);
      return standardise(column.increments?.take(reading) ?? reading, column);
    });
  }
}

const numberOf = (value: Value) => (typeof value === 'number' ? tame(value) : NaN);
