// The SDR classifier's weights, for inputs that are the cells of columns. Most cells are only ever active in a burst,
// and so keep equal weights: they have the column's shared row. A cell gets its own row when it first learns alone.
//
//                          a cell's weights            a bursting column's sum
//   few own rows           own, or else shared         the own rows + shared for each other cell
//   many own rows          own + shared                a further row, the total, which is kept up to date
//
// So a burst costs a few rows, not one per cell. A pattern is a list of terms: a cell, or ~column for a burst.
//
//   | terms | own row, per cell | shared row, per column | total row, per column | rows.as.ts ...     0 is no row

import {
  addEntry,
  addRow,
  addToEntries,
  clearEntries,
  error,
  initializeRows,
  probabilities,
  rowAt,
  rowBytes,
  stripBytes,
  sumEntries,
} from './rows.as';
import { softmax } from './softmax.as';

export { addRow, error, firstRow, probabilities, widen } from './rows.as';

const FEW_OWN_ROWS: u32 = 4;

export const terms: usize = (__heap_base + 3) & ~3;
export let ownRows: usize = 0;
export let sharedRows: usize = 0;
export let totalRows: usize = 0;
let cellsPerColumn: u32 = 0;

/** Follow it with `widen`. */
export function initialize(horizons: u32, columns: u32, cells: u32, termCapacity: u32): void {
  cellsPerColumn = cells;
  ownRows = terms + (termCapacity << 2);
  sharedRows = ownRows + ((columns * cells) << 2);
  totalRows = sharedRows + (columns << 2);
  initializeRows(totalRows + (columns << 2), 2 * columns * cells, horizons);
}

// @inline
function rowIn(table: usize, index: u32): u32 {
  return load<u32>(table + (index << 2));
}

/** Lists a column's own rows, and returns how many there are. */
function listOwnRows(column: u32, factor: f32): u32 {
  let count: u32 = 0;
  for (let cell = column * cellsPerColumn, end = cell + cellsPerColumn; cell < end; cell++) {
    const own = rowIn(ownRows, cell);
    if (!own) continue;
    addEntry(own, factor);
    count++;
  }
  return count;
}

function listSumOfColumn(column: u32): void {
  const total = rowIn(totalRows, column);
  if (total) addEntry(total, 1);
  else addEntry(rowIn(sharedRows, column), <f32>(cellsPerColumn - listOwnRows(column, 1)));
}

// @inline
function listWeightsOfCell(cell: u32): void {
  const column = cell / cellsPerColumn;
  const own = rowIn(ownRows, cell);
  addEntry(own, 1);
  if (!own || rowIn(totalRows, column)) addEntry(rowIn(sharedRows, column), 1);
}

function distribute(target: usize, horizon: u32, bucketCount: u32): u32 {
  sumEntries(target, stripBytes * horizon, bucketCount << 2);
  return softmax(target, bucketCount);
}

/** Gets ready to infer from the terms. */
export function listWeights(termCount: u32): void {
  clearEntries();
  for (let i: u32 = 0; i < termCount; i++) {
    const term = load<i32>(terms + (i << 2));
    if (term < 0) listSumOfColumn(~term);
    else listWeightsOfCell(term);
  }
}

/** Fills the horizon's probabilities for the listed weights, and returns the most likely bucket. */
export function infer(horizon: u32, bucketCount: u32): u32 {
  return distribute(probabilities + stripBytes * horizon, horizon, bucketCount);
}

/** Starts a lesson: `error` becomes the predicted distribution. The caller then subtracts the true one. */
export function predict(horizon: u32, termCount: u32, bucketCount: u32): void {
  for (let i: u32 = 0; i < termCount; i++) {
    const term = load<i32>(terms + (i << 2));
    if (term >= 0 && !rowIn(ownRows, term)) addOwnRow(term);
  }
  listWeights(termCount);
  distribute(error, horizon, bucketCount);
}

function addOwnRow(cell: u32): void {
  const column = cell / cellsPerColumn;
  clearEntries();
  if (!rowIn(totalRows, column) && listOwnRows(column, 1) >= FEW_OWN_ROWS) addTotalRow(column);
  store<u32>(ownRows + (cell << 2), addRow(rowIn(totalRows, column) ? 0 : rowIn(sharedRows, column)));
}

/** From now on the column's own rows hold only their difference from the shared one. */
function addTotalRow(column: u32): void {
  const total = addRow(0);
  clearEntries();
  listSumOfColumn(column);
  sumEntries(rowAt(total), 0, rowBytes);
  clearEntries();
  listOwnRows(column, -1);
  addToEntries(rowAt(rowIn(sharedRows, column)), 0, rowBytes);
  store<u32>(totalRows + (column << 2), total);
}

// @inline
function listChangesOfColumn(column: u32, rate: f32): void {
  if (!rowIn(sharedRows, column)) store<u32>(sharedRows + (column << 2), addRow(0));
  addEntry(rowIn(sharedRows, column), rate);
  const total = rowIn(totalRows, column);
  if (total) addEntry(total, rate * <f32>cellsPerColumn);
  else listOwnRows(column, rate);
}

// @inline
function listChangesOfCell(cell: u32, rate: f32): void {
  addEntry(rowIn(ownRows, cell), rate);
  addEntry(rowIn(totalRows, cell / cellsPerColumn), rate);
}

/** Ends a lesson: moves the weights of every input in the terms against the error. */
export function correct(horizon: u32, termCount: u32, bucketCount: u32, alpha: f32): void {
  clearEntries();
  for (let i: u32 = 0; i < termCount; i++) {
    const term = load<i32>(terms + (i << 2));
    if (term < 0) listChangesOfColumn(~term, -alpha);
    else listChangesOfCell(term, -alpha);
  }
  addToEntries(error, stripBytes * horizon, bucketCount << 2);
}
