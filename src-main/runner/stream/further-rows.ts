import { InputError } from '../../common/errors';
import { formatCount } from '../../common/format';
import { formatTime } from '../../common/time';
import type { RowBatch } from '../../data/table/table-rows';
import type { StreamRow } from '../../models/stream';
import { typicalStep } from '../../models/warm-up';
import type { InputStore } from './input-store';

/** The usual step is that of this many of the run's last rows, and a gap is this many steps. */
const STEP_ROWS = 100;
const GAP_STEPS = 1.5;

interface Overlap {
  /** The run's last row of this series. */
  last: StreamRow;
  /** Whether the file's rows are still among those that the run has covered. Unknown until its first. */
  goesOn?: boolean;
}

interface Shape {
  /** The rows are aggregated, and a period is never taken twice. */
  arePeriods: boolean;
  /** The field that tells series apart, each with a clock of its own. */
  idAt?: number;
}

export const holdsRow = (batch: RowBatch, at: number, { time, values }: StreamRow) =>
  Object.is(time, batch.time[at]) &&
  values.every((value, field) => Object.is(value, batch.columns[field][at]));

export function rowsWhere(batch: RowBatch, isKept: (at: number) => boolean): RowBatch {
  const kept = Array.from({ length: batch.length }, (_, at) => isKept(at));
  const keep = (_: unknown, at: number) => kept[at];
  const time = batch.time.filter(keep);
  const columns = batch.columns.map((column) => column.filter(keep));
  return { length: time.length, time, zoneMinutes: batch.zoneMinutes.filter(keep), columns };
}

/** Picks from a file the rows that a run has not covered, and notes what its user should know about the join. */
export class FurtherRows {
  /** How many rows have been left out so far. */
  covered = 0;
  private hasGrown = false;
  private firstNew?: number;
  private splitsPeriod = false;
  private differsInZone = false;
  private readonly last: StreamRow;
  private readonly step: number;

  constructor(
    private readonly input: InputStore,
    private readonly read: () => AsyncIterable<RowBatch>,
    private readonly shape: Shape,
  ) {
    const rowAt = input.reader();
    const length = Math.min(STEP_ROWS, input.rows);
    this.step = typicalStep(Array.from({ length }, (_, at) => rowAt(input.rows - length + at).time));
    this.last = structuredClone(rowAt(Math.max(0, input.rows - 1)));
  }

  /** Throws, at the end, if there were none. */
  async *newRows(): AsyncGenerator<RowBatch> {
    this.hasGrown = await this.startsWithStoredRows();
    const isCovered = this.hasGrown ? () => this.covered < this.input.rows : this.coveredByTime();
    for await (const batch of this.read()) {
      yield rowsWhere(batch, (at) => {
        const isOld = isCovered(batch, at);
        if (!Number.isNaN(batch.time[at] + this.last.time))
          this.differsInZone ||= Number.isNaN(batch.zoneMinutes[at]) !== Number.isNaN(this.last.zoneMinutes);
        if (isOld) this.covered++;
        else this.firstNew ??= batch.time[at];
        return !isOld;
      });
    }
    if (this.firstNew === undefined && this.covered > 0) {
      throw new InputError(`It has no rows after the run's last${this.lastTime && `, ${this.lastTime}`}.`);
    }
  }

  warnings(name: string): string[] {
    const { covered, firstNew = NaN, step, lastTime } = this;
    const notes: [boolean, string][] = [
      [
        covered > 0,
        `${name} ${this.shape.idAt === undefined ? 'begins with' : 'has'} ${formatCount(covered, 'row')} that the run has covered already.` +
          (this.hasGrown ? '' : ' They are known by their time, and left out even if their values differ.'),
      ],
      [
        this.differsInZone,
        `Of the run's stamps and those of ${name}, only some have a zone. The others are read as UTC.`,
      ],
      [
        this.splitsPeriod,
        `The run has learned the period of ${lastTime} as it was then. What ${name} adds to it is left out.`,
      ],
      [
        step > 0 && firstNew - this.last.time > GAP_STEPS * step,
        `There is a gap between the run's last row, ${lastTime}, and ${name}. Nothing is filled in.`,
      ],
    ];
    return notes.filter(([applies]) => applies).map(([, text]) => text);
  }

  private get lastTime(): string {
    return formatTime(this.last.time, this.last.zoneMinutes);
  }

  private async startsWithStoredRows(): Promise<boolean> {
    const rowAt = this.input.reader();
    let row = 0;
    for await (const batch of this.read()) {
      for (let at = 0; at < batch.length; at++, row++) {
        if (row === this.input.rows) return true;
        if (!holdsRow(batch, at, rowAt(row))) return false;
      }
    }
    return row === this.input.rows;
  }

  /** In each series, the rows that come before the first one that is later than the run's last. */
  private coveredByTime(): (batch: RowBatch, at: number) => boolean {
    const { arePeriods, idAt } = this.shape;
    const overlaps = this.lastRows();
    return (batch, at) => {
      const overlap = overlaps.get(idAt === undefined ? null : batch.columns[idAt][at]);
      if (!overlap) return false;
      const { last } = overlap;
      const time = batch.time[at];
      const isSame = holdsRow(batch, at, last);
      // A first row with the last stamp and other values is a further reading at that time.
      overlap.goesOn ??= time < last.time || (time === last.time && (arePeriods || isSame));
      overlap.goesOn &&= !(time > last.time);
      this.splitsPeriod ||= arePeriods && overlap.goesOn && time === last.time && !isSame;
      return overlap.goesOn;
    };
  }

  private lastRows(): Map<unknown, Overlap> {
    const { idAt } = this.shape;
    if (idAt === undefined) return new Map([[null, { last: this.last }]]);
    const rowAt = this.input.reader();
    const positions = new Map<unknown, number>();
    for (let row = 0; row < this.input.rows; row++) positions.set(rowAt(row).values[idAt], row);
    return new Map([...positions].map(([id, row]) => [id, { last: structuredClone(rowAt(row)) }]));
  }
}
