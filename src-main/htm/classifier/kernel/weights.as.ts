// The SDR classifier's weights, for inputs that are the cells of columns. Most cells are only ever active in a burst,
// and so keep equal weights: they have the column's shared row. A cell gets its own row when it first learns alone.
//
//                          a cell's weights            a bursting column's sum
//   few own rows           own, or else shared         the own rows + shared for each other cell
//   many own rows          own + shared                a further row, the total, which is kept up to date
//
// So a burst costs a few rows, not one per cell. A pattern is a list of terms: a cell, or ~column for a burst.
//
// Row number 0 is no row.

import { claim, get, set } from '../../heap.as';
import {
  addRow,
  addToWrites,
  addEntry,
  closeLists,
  reads,
  writes,
  error,
  initializeRows,
  prefetchReads,
  probabilities,
  rowAt,
  rowBytes,
  stripBytes,
  sumReads,
} from './rows.as';
import { softmax } from './softmax.as';

export { addRow, probabilities, rowAt, widen } from './rows.as';

const FEW_OWN_ROWS: u32 = 4;

/** Per horizon. */
export let mostLikely: usize = 0;
export let truth: usize = 0;
export let terms: usize = 0;
// The number of each cell's own row, and of each column's shared and total row.
export let ownRows: usize = 0;
export let sharedRows: usize = 0;
export let totalRows: usize = 0;
/** A column's own rows again, side by side, while they are few. */
let fewRows: usize = 0;
const oneTerm = claim(4);
let cellsPerColumn: u32 = 0;
let horizonCount: u32 = 0;

/** Follow it with `widen`. */
export function initialize(horizons: u32, columns: u32, cells: u32, truthCapacity: u32): void {
  horizonCount = horizons;
  cellsPerColumn = cells;
  mostLikely = claim(horizons << 2);
  truth = claim(truthCapacity << 2);
  terms = claim((columns * cells) << 2);
  ownRows = claim((columns * cells) << 2);
  sharedRows = claim(columns << 2);
  totalRows = claim(columns << 2);
  fewRows = claim((columns * FEW_OWN_ROWS) << 2);
  initializeRows(2 * columns * cells, horizons);
}

/** Call it when a column's own rows have changed. Returns false if it has many, but no total. */
export function gatherOwnRows(column: u32): bool {
  if (get(totalRows, column)) return true;
  let count: u32 = 0;
  for (let cell = column * cellsPerColumn, end = cell + cellsPerColumn; cell < end; cell++) {
    if (!get(ownRows, cell)) continue;
    if (count == FEW_OWN_ROWS) return false;
    set(fewRows, column * FEW_OWN_ROWS + count++, get(ownRows, cell));
  }
  return true;
}

/** Lists the rows that give the sum of the terms' cells, and those that change when all of them learn. */
function listTerms(list: usize, termCount: u32, rate: f32): void {
  const size = cellsPerColumn;
  let read = reads;
  let write = writes;
  for (let i: u32 = 0; i < termCount; i++) {
    const term = <i32>get(list, i);
    const column = term < 0 ? <u32>~term : <u32>term / size;
    const shared = get(sharedRows, column);
    const total = get(totalRows, column);
    if (term >= 0) {
      const own = get(ownRows, term);
      read = addEntry(addEntry(read, own, 1), shared & -u32(u32(own == 0) | u32(total != 0)), 1);
      write = addEntry(addEntry(write, own, rate), total, rate);
    } else if (total) {
      read = addEntry(read, total, 1);
      write = addEntry(addEntry(write, shared, rate), total, rate * <f32>size);
    } else {
      write = addEntry(write, shared, rate);
      let others = size;
      for (let few: u32 = 0; few < FEW_OWN_ROWS; few++) {
        const own = get(fewRows, column * FEW_OWN_ROWS + few);
        read = addEntry(read, own, 1);
        write = addEntry(write, own, rate);
        others -= <u32>(own != 0);
      }
      read = addEntry(read, shared, <f32>others);
    }
  }
  closeLists(read, rate == 0 ? writes : write);
}

function distribute(target: usize, horizon: u32, bucketCount: u32): u32 {
  sumReads(target, stripBytes * horizon, bucketCount << 2);
  return softmax(target, bucketCount);
}

/** Fills every horizon's probabilities for the terms, and its entry in `mostLikely`. */
export function infer(termCount: u32, bucketCount: u32): void {
  listTerms(terms, termCount, 0);
  for (let horizon: u32 = 0; horizon < horizonCount; horizon++) {
    prefetchReads(stripBytes * horizon, bucketCount << 2);
    set(mostLikely, horizon, distribute(probabilities + stripBytes * horizon, horizon, bucketCount));
  }
}

/** One step of gradient descent towards equal probabilities on the buckets in `truth`. */
export function learn(horizon: u32, termCount: u32, bucketCount: u32, truthCount: u32, alpha: f32): void {
  addMissingRows(termCount);
  listTerms(terms, termCount, -alpha);
  distribute(error, horizon, bucketCount);
  for (let i: u32 = 0; i < truthCount; i++) {
    const at = error + (get(truth, i) << 2);
    store<f32>(at, load<f32>(at) - 1 / <f32>truthCount);
  }
  addToWrites(error, stripBytes * horizon, bucketCount << 2);
}

// @inline
function addMissingRows(termCount: u32): void {
  for (let i: u32 = 0; i < termCount; i++) {
    const term = <i32>get(terms, i);
    if (get(select(ownRows, sharedRows, term >= 0), select(term, ~term, term >= 0))) continue;
    if (term >= 0) addOwnRow(term);
    else set(sharedRows, ~term, addRow(0));
  }
}

function addOwnRow(cell: u32): void {
  const column = cell / cellsPerColumn;
  const isFull = get(fewRows, (column + 1) * FEW_OWN_ROWS - 1) != 0;
  if (isFull && !get(totalRows, column)) addTotalRow(column);
  set(ownRows, cell, addRow(get(totalRows, column) ? 0 : get(sharedRows, column)));
  gatherOwnRows(column);
}

/** From now on the column's own rows hold only their difference from the shared one. */
function addTotalRow(column: u32): void {
  const total = addRow(0);
  store<u32>(oneTerm, ~column);
  listTerms(oneTerm, 1, 0);
  sumReads(rowAt(total), 0, rowBytes);
  let write = writes;
  for (let i: u32 = 0; i < FEW_OWN_ROWS; i++)
    write = addEntry(write, get(fewRows, column * FEW_OWN_ROWS + i), -1);
  closeLists(reads, write);
  addToWrites(rowAt(get(sharedRows, column)), 0, rowBytes);
  set(totalRows, column, total);
}
