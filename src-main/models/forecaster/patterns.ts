import { assertState } from '../../common/saved-state';
import { hash32 } from '../../htm/random';
import type { Pattern } from '../../htm/soft-classifier/soft-classifier';
import type { Region } from '../region/region';

/** More cells are hashed onto this many inputs. That bounds the weights, and forty cells still name a context well. */
export const CELL_INPUTS = 8192;

export interface InputRates {
  encoderRate: number;
  columnRate: number;
  cellRate: number;
}

/** The soft classifier's inputs for the latest rows: encoder bits, then active columns, then predicted cells. */
export class Patterns {
  readonly rates: Float32Array;
  private readonly ring: Pattern[];
  private readonly firstColumn: number;
  private readonly firstCell: number;

  constructor(
    private readonly region: Region,
    rates: InputRates,
    rows: number,
  ) {
    const { encoding, activeColumns } = region;
    this.firstColumn = encoding.size;
    this.firstCell = encoding.size + activeColumns.size;
    this.rates = new Float32Array(this.firstCell + Math.min(region.memory.cellCount, CELL_INPUTS))
      .fill(rates.encoderRate)
      .fill(rates.columnRate, this.firstColumn)
      .fill(rates.cellRate, this.firstCell);
    this.ring = Array.from({ length: rows }, () => ({ indices: new Uint32Array(0), count: 0 }));
  }

  at(row: number): Pattern {
    return this.ring[row % this.ring.length];
  }

  /** Keeps the region's present activity as this row's. */
  record(row: number): Pattern {
    const { encoding, activeColumns } = this.region;
    const correctCells = this.region.memory.correctlyPredictedCells;
    const pattern = this.at(row);
    pattern.count = encoding.count + activeColumns.count + correctCells.count;
    if (pattern.count > pattern.indices.length)
      pattern.indices = new Uint32Array(pattern.count + activeColumns.count);
    const { indices } = pattern;
    const { firstColumn, firstCell } = this;
    const isHashed = correctCells.size > CELL_INPUTS;
    let end = 0;
    for (let i = 0; i < encoding.count; i++) indices[end++] = encoding.indices[i];
    for (let i = 0; i < activeColumns.count; i++) indices[end++] = firstColumn + activeColumns.indices[i];
    for (let i = 0; i < correctCells.count; i++) {
      const cell = correctCells.indices[i];
      indices[end++] = firstCell + (isHashed ? hash32(cell) & (CELL_INPUTS - 1) : cell);
    }
    return pattern;
  }

  save(): Uint32Array[] {
    return this.ring.map(({ indices, count }) => indices.slice(0, count));
  }

  load(saved: Uint32Array[]): void {
    assertState(Array.isArray(saved) && saved.length === this.ring.length, 'forecaster');
    saved.forEach((indices, at) => {
      assertState(
        indices instanceof Uint32Array && indices.every((input) => input < this.rates.length),
        'forecaster',
      );
      this.ring[at] = { indices: indices.slice(), count: indices.length };
    });
  }
}
