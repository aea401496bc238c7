import { countColumns } from '../options';
import { SDR } from '../sdr';
import { type Settings } from './options';
import type { Segments } from './segments';
import { BitSet } from './storage';

/** Each column's segment with the most active synapses, connected or not. Ties go to the highest cell, then the oldest. */
export class BestMatches {
  /** The columns with a match at the lower of the two thresholds. */
  readonly columns: SDR;
  /** By column. The activity is 0 where there is no match. */
  readonly segments: Int32Array;
  readonly activities: Uint16Array;
  private readonly found: BitSet;

  constructor(
    private readonly store: Segments,
    private readonly settings: Settings,
  ) {
    const columnCount = countColumns(settings);
    this.columns = new SDR(columnCount);
    this.segments = new Int32Array(columnCount);
    this.activities = new Uint16Array(columnCount);
    this.found = new BitSet(columnCount);
  }

  find(activeCells: SDR): void {
    const { columns, segments, activities, found } = this;
    const { index, cells } = this.store;
    const { minThreshold, activationThreshold, cellsPerColumn } = this.settings;
    for (let i = 0; i < columns.count; i++) activities[columns.indices[i]] = 0;
    found.clear();
    index.beginCount(Math.min(minThreshold, activationThreshold));
    index.count(activeCells, true);
    index.count(activeCells, false);
    for (let i = 0; i < index.excitedCount; i++) {
      const segment = index.excited[i];
      const column = (cells[segment] / cellsPerColumn) | 0;
      const lead = index.activity[segment] - activities[column];
      if (lead < 0 || (lead === 0 && !this.winsTie(segment, segments[column]))) continue;
      found.add(column);
      segments[column] = segment;
      activities[column] = index.activity[segment];
    }
    index.endCount();
    found.writeTo(columns);
  }

  private winsTie(segment: number, rival: number): boolean {
    const { cells, serials } = this.store;
    return cells[segment] === cells[rival]
      ? serials[segment] < serials[rival]
      : cells[segment] > cells[rival];
  }
}
