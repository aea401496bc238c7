import { formatCount, formatNumber, quote } from '../common/format';
import type { ReadOptions } from '../data/table/read-options';
import { readRows } from '../data/table/table-rows';
import { profileData } from '../runner/stream/profile-data';
import { spikeKeepingPositions } from '../views/charts/reduce';
import { groupBy } from '../views/samples';

const MOST_COLUMNS = 60;
const MOST_CELLS = 1_000_000;
/** A line of charts shares this many stretches, each drawn by its extremes. */
const BUCKETS = 360;
const MOST_IN_A_LINE = 4;
const MOST_BARS = 12;

/** A column's small chart. Its heights run from 0 to 1. */
export interface ColumnSketch {
  name: string;
  /** Such as "4 to 95". */
  caption: string;
  /** Of numbers: each point's place from 0 to 1, and its height. */
  line?: [number, number][];
  /** Of text: how common its commonest values are. */
  bars?: number[];
}

function sketchNumbers(values: number[], buckets: number): Omit<ColumnSketch, 'name'> {
  const places = spikeKeepingPositions([values], 0, values.length, buckets).filter((at) =>
    Number.isFinite(values[at]),
  );
  if (places.length === 0) return { caption: 'no values' };
  const [low, high] = [Math.min, Math.max].map((end) => end(...places.map((at) => values[at])));
  return {
    caption:
      low === high ? `always ${formatNumber(low)}` : `${formatNumber(low, 3)} to ${formatNumber(high, 3)}`,
    line: places.map((at) => [
      at / (values.length - 1 || 1),
      high > low ? (values[at] - low) / (high - low) : 0.5,
    ]),
  };
}

function sketchTexts(values: unknown[]): Omit<ColumnSketch, 'name'> {
  const counts = groupBy(
    values.filter((value) => value !== null),
    String,
  )
    .map(({ length }) => length)
    .sort((a, b) => b - a);
  return {
    caption: counts.length > 0 ? formatCount(counts.length, 'category', 'categories') : 'no values',
    bars: counts.slice(0, MOST_BARS).map((count) => count / counts[0]),
  };
}

/** The columns as a run would read them. Of a split table it takes the first series, and of a long one the start. */
export async function sketchColumns(file: string, read: ReadOptions, splitBy?: string) {
  const { profile } = await profileData(file, read, splitBy);
  const columns = profile.columns
    .filter(
      ({ name, type, firstUnreadable }) => type !== 'time' && !firstUnreadable && name !== profile.splitBy,
    )
    .slice(0, MOST_COLUMNS);
  const names = [...columns.map(({ name }) => name), ...(profile.splitBy ? [profile.splitBy] : [])];
  const cells = columns.map((): unknown[] => []);
  let rows = 0;
  let firstId: unknown;
  for await (const batch of readRows(file, profile, names)) {
    for (let row = 0; row < batch.length; row++) {
      const id = batch.columns.at(columns.length)?.[row];
      if (Object.is(id, (firstId ??= id))) cells.forEach((column, at) => column.push(batch.columns[at][row]));
    }
    if ((rows += batch.length) * names.length >= MOST_CELLS) break;
  }
  const buckets = BUCKETS / Math.min(columns.length, MOST_IN_A_LINE);
  const extent = [
    profile.splitBy && `the series ${quote(String(firstId))}`,
    rows < profile.rows && `the first ${formatCount(rows, 'row')}`,
  ].filter(Boolean);
  return {
    columns: columns.map(({ name, type }, at): ColumnSketch => ({
      name,
      ...(type === 'number' ? sketchNumbers(cells[at] as number[], buckets) : sketchTexts(cells[at])),
    })),
    note: extent.length > 0 ? `The charts show ${extent.join(' in ')}.` : undefined,
  };
}
