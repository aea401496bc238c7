import type { ColumnProfile } from '../table/column-survey';
import type { RowBatch } from '../table/typed-rows';
import { isSeriesLabel, isSeriesName } from './column-roles';

// Finds the columns that tell the series of a table apart, from a sample of its rows.

/** A number for each row of the sample, from 0 up to `count`. */
interface Grouping {
  of: number[];
  count: number;
}

/** How the time behaves inside the groups. */
interface Verdict {
  groups: number;
  /** Rows whose stamp their group already has, and rows that step against the main direction. */
  repeats: number;
  restarts: number;
  /** How often a row's group is another than that of the row before. */
  switches: number;
  /** How many groups run side by side, on average. */
  overlap: number;
}

const SAMPLE_ROWS = 50_000;
const MOST_KEYS = 6;
const FEWEST_ROWS = 3;
/** Series that share no stamps and never restart are told apart by name alone, which takes this many rows each. */
const FEWEST_NAMED_ROWS = 10;
const SIDE_BY_SIDE = 1.2;

function numbering() {
  const numbers = new Map<unknown, number>();
  const grouping: Grouping = { of: [], count: 0 };
  const add = (value: unknown) => {
    if (!numbers.has(value)) numbers.set(value, grouping.count++);
    grouping.of.push(numbers.get(value) as number);
  };
  return { grouping, add };
}

/** From 0 to 1, and the same for the same stamp. */
function hashOf(time: number): number {
  const mixed = Math.imul((time % 2 ** 32) ^ Math.floor(time / 2 ** 32), 0x9e3779b1);
  return (Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 0) / 2 ** 32;
}

export class KeySample {
  private readonly byTime: number[];
  readonly stamps: number;

  private constructor(
    private readonly times: number[],
    private readonly groupings: Map<ColumnProfile, Grouping>,
    private readonly tableRows: number,
  ) {
    this.byTime = times.map((_, at) => at).sort((a, b) => times[a] - times[b]);
    this.stamps = new Set(times).size;
  }

  /** Takes all the rows of some stamps, so that each repeat of those is seen. */
  static async read(
    batches: AsyncIterable<RowBatch>,
    columns: ColumnProfile[],
    rows: number,
  ): Promise<KeySample> {
    const times: number[] = [];
    const numberings = columns.map(numbering);
    for await (const batch of batches) {
      batch.time.forEach((time, row) => {
        const isTaken = times.length === 0 || time === times[0] || hashOf(time) * rows < SAMPLE_ROWS;
        if (!isTaken || Number.isNaN(time)) return;
        times.push(time);
        // A copy, since a cell is a slice that would keep its whole chunk of the file alive.
        numberings.forEach(({ add }, at) => add(JSON.stringify(batch.columns[at][row])));
      });
      if (times.length > 4 * SAMPLE_ROWS) break;
    }
    return new KeySample(
      times,
      new Map(columns.map((column, at) => [column, numberings[at].grouping])),
      rows,
    );
  }

  get rows(): number {
    return this.times.length;
  }

  judge(keys: ColumnProfile[]): Verdict {
    const { times, byTime } = this;
    const { of, count } = this.groupBy(keys);
    const last = new Float64Array(count).fill(NaN);
    let [repeats, spans, rising, falling, switches] = [0, 0, 0, 0, 0];
    for (const row of byTime) {
      const step = times[row] - last[of[row]];
      if (step === 0) repeats++;
      spans += step || 0;
      last[of[row]] = times[row];
    }
    last.fill(NaN);
    times.forEach((time, row) => {
      if (time > last[of[row]]) rising++;
      if (time < last[of[row]]) falling++;
      if (row > 0 && of[row] !== of[row - 1]) switches++;
      last[of[row]] = time;
    });
    const overlap = spans / (times[byTime[byTime.length - 1]] - times[byTime[0]]);
    return { groups: count, repeats, restarts: Math.min(rising, falling), switches, overlap };
  }

  /** The fewest columns for each of whose values the time repeats or restarts. None for one series. */
  findKeys(isTimeless: boolean): ColumnProfile[] {
    const whole = this.judge([]);
    const fair = [...this.groupings.keys()].filter((column) => this.isFairKey(column, whole));
    // Names make better ids than numbers do.
    const texts = fair.filter(({ type }) => type === 'text');
    const best = (fault: 'repeats' | 'restarts', start: ColumnProfile[]) => {
      const [named, any] = [texts, fair].map((columns) => this.reduce(fault, start, columns));
      const keys = this.judge(named)[fault] <= this.judge(any)[fault] ? named : any;
      const after = this.judge(keys);
      const isMended = after[fault] * 10 <= this.judge(start)[fault];
      return isMended && (fault === 'repeats' || after.overlap >= SIDE_BY_SIDE) ? keys : start;
    };
    const labels: ColumnProfile[] = [];
    for (const column of fair.filter(({ name }) => isSeriesLabel(name))) {
      const { count } = this.groupBy([...labels, column]);
      if (count > this.groupBy(labels).count && this.tableRows >= count * FEWEST_ROWS) labels.push(column);
    }
    const keys = best('restarts', best('repeats', labels));
    if (keys.length > 0) return keys;
    const runsSideBySide = (column: ColumnProfile) => {
      const { groups, overlap } = this.judge([column]);
      return (isTimeless || overlap >= SIDE_BY_SIDE) && this.tableRows >= groups * FEWEST_NAMED_ROWS;
    };
    return fair.filter((column) => isSeriesName(column.name) && runsSideBySide(column)).slice(0, 1);
  }

  /** The columns that never change within a series, such as its place. */
  attributesOf(keys: ColumnProfile[]): ColumnProfile[] {
    if (!keys.every((key) => this.groupings.has(key))) return [];
    const { count } = this.groupBy(keys);
    if (this.rows < count * FEWEST_ROWS) return [];
    return [...this.groupings.keys()].filter((column) => this.groupBy([...keys, column]).count === count);
  }

  private groupBy(keys: ColumnProfile[]): Grouping {
    const [first, ...others] = keys.map((key) => this.groupings.get(key) as Grouping);
    return others.reduce(
      (sofar, next) => {
        const { grouping, add } = numbering();
        sofar.of.forEach((group, row) => add(group * next.count + next.of[row]));
        return grouping;
      },
      first ?? { of: this.times.map(() => 0), count: 1 },
    );
  }

  /** Any column with many values tells rows apart by chance. The values of a key each run through much of the time. */
  private isFairKey(column: ColumnProfile, whole: Verdict): boolean {
    if (isSeriesName(column.name) || column.role === 'id') return true;
    const { groups, repeats, switches } = this.judge([column]);
    const filled = (this.rows - repeats) / (groups * this.stamps);
    if (switches < groups && (column.type === 'text' || groups <= whole.restarts + 1)) return true;
    return filled >= (column.type === 'text' ? 0.25 : 0.6);
  }

  /** Adds the column that mends most of the fault for as long as one does, then drops those that are not needed. */
  private reduce(
    fault: 'repeats' | 'restarts',
    start: ColumnProfile[],
    columns: ColumnProfile[],
  ): ColumnProfile[] {
    let keys = start;
    let left = this.judge(keys)[fault];
    const rank = ({ name, missing }: ColumnProfile) => Number(missing > 0) * 2 + Number(!isSeriesName(name));
    while (left > 0 && keys.length < MOST_KEYS) {
      const [best] = columns
        .map((column) => ({ column, after: this.judge([...keys, column]) }))
        .filter(({ column, after }) => {
          // A zone or a status may part a few repeated stamps, and is no series for that.
          const isFew = fault === 'repeats' && !isSeriesName(column.name);
          const enough = isFew ? Math.max(2, this.rows / after.groups / 10) : Math.max(1, left / 10);
          return (
            left - after[fault] >= (fault === 'repeats' && !isFew ? 1 : enough) &&
            this.tableRows >= after.groups * FEWEST_ROWS
          );
        })
        .sort(
          (a, b) =>
            a.after[fault] - b.after[fault] ||
            a.after.groups - b.after.groups ||
            rank(a.column) - rank(b.column),
        );
      if (!best) break;
      [keys, left] = [[...keys, best.column], best.after[fault]];
    }
    for (const key of keys.slice(start.length)) {
      const fewer = keys.filter((other) => other !== key);
      if (this.judge(fewer)[fault] <= left) keys = fewer;
    }
    return keys;
  }
}
