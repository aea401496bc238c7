import type { FilledPoolerOptions } from './pooler-options';

/** A stretch of one axis. With wrap-around it may run over the end, and continues from 0. */
export interface Window {
  start: number;
  length: number;
}

/** A sheet of inputs or columns, numbered row by row. One dimension makes a single row. */
export interface Sheet {
  width: number;
  height: number;
  size: number;
}

/** A window for each x and for each y of the sheet of columns. */
export interface Windows {
  across: Window[];
  down: Window[];
}

function sheetOf(dimensions: readonly number[]): Sheet {
  const [height, width] = dimensions.length === 1 ? [1, dimensions[0]] : dimensions;
  return { width, height, size: width * height };
}

/** Where columns lie over the input, and which inputs and columns are near each. */
export class Topology {
  readonly inputs: Sheet;
  readonly columns: Sheet;

  constructor(private readonly options: FilledPoolerOptions) {
    this.inputs = sheetOf(options.inputDimensions);
    this.columns = sheetOf(options.columnDimensions);
  }

  /** The columns within `radius` of each column. */
  columnWindows(radius: number): Windows {
    return this.windowsOver(this.columns, radius);
  }

  /** The inputs within the potential radius of each column's centre. */
  inputWindows(): Windows {
    return this.windowsOver(this.inputs, this.options.potentialRadius);
  }

  /** The inputs that a column's pool is drawn from: row by row, each from the start of its window. */
  neighbourhood(column: number): number[] {
    const { inputs, columns } = this;
    const radius = this.options.potentialRadius;
    const across = this.window(column % columns.width, columns.width, inputs.width, radius);
    const down = this.window(Math.floor(column / columns.width), columns.height, inputs.height, radius);
    const found = [];
    for (let y = down.start; y < down.start + down.length; y++) {
      for (let x = across.start; x < across.start + across.length; x++) {
        found.push((y % inputs.height) * inputs.width + (x % inputs.width));
      }
    }
    return found;
  }

  /** The size of the smallest neighbourhood, which is in a corner. */
  fewestNeighbours(): number {
    const { inputs, columns } = this;
    const shortest = (count: number, size: number): number =>
      Math.min(
        ...[0, count - 1].map((end) => this.window(end, count, size, this.options.potentialRadius).length),
      );
    return shortest(columns.width, inputs.width) * shortest(columns.height, inputs.height);
  }

  private windowsOver(sheet: Sheet, radius: number): Windows {
    const along = (count: number, size: number): Window[] =>
      radius >= size
        ? new Array<Window>(count).fill({ start: 0, length: size })
        : Array.from({ length: count }, (_, position) => this.window(position, count, size, radius));
    return { across: along(this.columns.width, sheet.width), down: along(this.columns.height, sheet.height) };
  }

  /** The window around one of `count` positions that are spread evenly over an axis of `size`. */
  private window(position: number, count: number, size: number, radius: number): Window {
    const centre = Math.floor(((2 * position + 1) * size) / (2 * count));
    if (this.options.wrapAround) {
      const length = 2 * radius + 1;
      return length >= size ? { start: 0, length: size } : { start: (centre - radius + size) % size, length };
    }
    const start = Math.max(0, centre - radius);
    return { start, length: Math.min(size, centre + radius + 1) - start };
  }
}
