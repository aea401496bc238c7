import type { EChartsOption } from 'echarts';

// What a run shows, as plain data. The window draws it, and the reports render the same thing.

export type Tone = 'good' | 'neutral' | 'bad';

export interface Verdict {
  /** What the user came to learn, such as what comes next. It stands first, and `text` then says how far to trust it. */
  answer?: string;
  /** One sentence that a newcomer understands. */
  text: string;
  tone: Tone;
  /** A button beside it in the window, which opens a run's config as a new experiment. */
  action?: { label: string; copyOfRun: string };
}

/** A headline number. */
export interface Figure {
  label: string;
  value: string;
  /** What to compare it with, in a few words. */
  note?: string;
  /** One line that explains the term. */
  help?: string;
}

interface PanelBase {
  /** Stable within a kind. Also the name of the panel's exported files. */
  id: string;
  title: string;
  /** One line on how to read it. */
  help?: string;
  /** The share of the page's width. The default is `full`. */
  width?: 'full' | 'half' | 'third';
}

export interface ChartPanel extends PanelBase {
  type: 'chart';
  /** Plain data: no functions, and only the colours of `palette.ts`. */
  option: EChartsOption;
  height?: number;
  /** The x axis is the stream's time or row. Such charts zoom together, and a click picks that row. */
  followsStream?: boolean;
  /** A click picks a point of it, though it zooms alone. The points after this row are of the future. */
  futureAfter?: number;
  /** A low chart under it in the window, which shows where in the whole it lies. */
  strip?: EChartsOption;
}

export type TableCell = string | number | null;

/** Makes a cell of a matrix a button that sets controls. */
interface CellLink {
  /** For a screen reader. */
  label: string;
  controls: ControlValues;
  tone: Tone;
  /** How strongly the tone colours the cell, from 0 to 1. */
  shade: number;
  picked: boolean;
}

export type AlertMark = 'real' | 'false';

/** A small chart without axes. */
export interface Sparkline {
  /** The low and the high of each part in turn, from 1 to 255. 0 is a gap. */
  heights: Uint8Array;
  /** The parts that get a dot. */
  marked: number[];
}

/** A row as the window shows it in a table that has a `layout`. */
interface RowCard {
  title: string;
  /** Beside the title. */
  note: string;
  lines?: string[];
  mark?: AlertMark;
  sparkline?: Sparkline;
  /** A click sets these. */
  controls?: ControlValues;
  picked?: boolean;
}

export interface TableRow {
  card?: RowCard;
  cells: TableCell[];
  cellLinks?: (CellLink | null)[];
  tone?: Tone;
  /** A click zooms the stream's charts to this stretch of their x axis, and sets these controls. */
  focus?: { range: [number, number]; row: number; controls?: ControlValues };
  /** A click opens this run. */
  runId?: string;
}

export interface TablePanel extends PanelBase {
  type: 'table';
  /** Numbers have four significant `digits`, unless those or the `decimals` are given. A terminal has no room for prose. */
  columns: { title: string; numeric?: boolean; decimals?: number; digits?: number; isProse?: boolean }[];
  rows: TableRow[];
  /** Shown in place of the rows when there are none. */
  empty?: string;
  /** The window shows the rows' cards: alerts beside the two charts before them, or streams as an overview. */
  layout?: 'alerts' | 'streams';
  /** How the cards can be sorted. The first is the default. Without a `column`, they stay as the rows are. */
  orders?: { label: string; column?: number; descending?: boolean }[];
}

/** Colours spread evenly from `min` to `max`. With `labels`, the values are indices of the colours instead. */
export interface ColourScale {
  colours: string[];
  min: number;
  max: number;
  unit?: string;
  labels?: string[];
}

/** A matrix of coloured cells, row by row, drawn on a canvas. NaN is an empty cell. */
export interface Grid {
  caption?: string;
  columns: number;
  values: Float32Array | Uint8Array;
  rowNames?: string[];
  columnNames?: string[];
}

export interface GridPanel extends PanelBase {
  type: 'grids';
  grids: Grid[];
  scale: ColourScale;
}

export type Panel = ChartPanel | TablePanel | GridPanel;

interface ControlBase {
  id: string;
  label: string;
  help?: string;
}

/** Something the user turns. Its value comes back in `ViewRequest.controls`, and the view is made again. */
export type Control = ControlBase &
  (
    | {
        type: 'slider';
        value: number;
        min: number;
        max: number;
        step: number;
        /** Where it stands when the run is opened. With this, the user can keep another value. */
        kept?: number;
        suggestion?: { value: number; text: string };
      }
    | { type: 'choice'; value: string; choices: { value: string; label: string }[] }
    | { type: 'text'; value: string; placeholder?: string }
    | { type: 'player'; value: number; frames: number; caption: string; frameMs?: number }
  );

export type ControlValues = Record<string, string | number>;

export interface Section {
  id: string;
  title?: string;
  controls?: Control[];
  /** The window shows only its title, until that is pressed. */
  folded?: boolean;
  panels: Panel[];
}

export interface RunView {
  verdict?: Verdict;
  figures: Figure[];
  sections: Section[];
  /** What the charts along the stream show, for the inspector. `horizon` counts rows, and the future is made from `lastRow`. */
  subject?: { stream?: string; horizon?: number; lastRow?: number };
}

export interface ViewRequest {
  /** A control that is absent stands at its default. */
  controls: ControlValues;
  /** The stretch of the stream's x axis that the user zoomed to. */
  range?: [number, number];
}
