import type { ColumnActivity } from '../../../models/object-learner/recogniser';
import { foldedWidth, labelledScale } from '../../../views/charts/bit-grid';
import { COLOURS } from '../../../views/charts/palette';
import type { Grid, GridPanel } from '../../../views/panels';

const INPUT_SCALE = labelledScale({ Predicted: COLOURS.blue, Bursting: COLOURS.orange });

function sheetGrid({ active, own }: ColumnActivity['sheets'][number], caption: string): Grid {
  const values = active.toDense();
  for (const cell of own) values[cell] = values[cell] ? 2 : 3;
  const side = Math.sqrt(active.size);
  return { caption, columns: Number.isInteger(side) ? side : foldedWidth(active.size), values };
}

/** A minicolumn's cells stand one above the other. */
function inputGrid({ active, predicted, cellsPerColumn }: ColumnActivity['input'], caption: string): Grid {
  const columns = active.size / cellsPerColumn;
  const values = new Uint8Array(active.size);
  for (const cell of active.toArray()) {
    values[(cell % cellsPerColumn) * columns + Math.floor(cell / cellsPerColumn)] = predicted.has(cell)
      ? 1
      : 2;
  }
  return { caption, columns, values };
}

export function cellPanels(columns: ColumnActivity[], usesGrid: boolean): GridPanel[] {
  const whose = usesGrid ? "This point's" : "This object's";
  const scale = labelledScale({
    'Other active cells': COLOURS.blue,
    [`${whose}, active`]: COLOURS.red,
    [`${whose}, silent`]: COLOURS.faint,
  });
  const modules = columns.map(({ sheets }, at): GridPanel => ({
    ...{ type: 'grids', id: `grid-cells-${at + 1}`, title: `Grid cells of column ${at + 1}`, scale },
    help: 'Each bump is a place where the sensor may be. They all move with it, and those that do not fit the next feature go out.',
    grids: sheets.map((sheet, module) => sheetGrid(sheet, `Module ${module + 1}`)),
  }));
  const outputs = (): GridPanel => ({
    ...{ type: 'grids', id: 'output-layers', title: 'Output layer', scale },
    help: 'The cells of all the objects that still fit are active together.',
    grids: columns.map(({ sheets: [sheet] }, at) =>
      sheetGrid(sheet, `Column ${at + 1}: ${sheet.active.count} active cells`),
    ),
  });
  const inputs: GridPanel = {
    ...{ type: 'grids', id: 'input-layers', title: 'Input layer', scale: INPUT_SCALE },
    help: 'The feature picks the minicolumns, and the location a cell in each. Where no location predicts one, all fire.',
    grids: columns.map(({ input }, at) => inputGrid(input, `Column ${at + 1}`)),
  };
  return [...(usesGrid ? modules : [outputs()]), inputs];
}
