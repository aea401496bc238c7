import type { ChartPanel, Figure } from './panels';

// What the inspector shows of one row, as plain data.

export interface InputField {
  name: string;
  /** What its bits stand for on this row. */
  value: string;
  offset: number;
  width: number;
}

/** An input that the model has met, in the data's own terms. */
export interface Occasion {
  /** Absent when it is not a row of the run. */
  row?: number;
  time?: string;
  text: string;
}

/** An occasion whose active columns resemble some set of columns. */
export interface Lookalike extends Occasion {
  /** How many of its columns are in the set, and how many it has. */
  shared: number;
  of: number;
}

/** A segment as it was before the row, when it did or did not predict. */
export interface SegmentDetail {
  /** `active`: the presynaptic cell was active on the step before. */
  synapses: { presynapticCell: number; permanence: number; connected: boolean; active: boolean }[];
  /** Its synapses that were both connected and active. */
  support: number;
  /** The earlier input whose columns its synapses fit best, apart from the step before. */
  listensFor?: Lookalike;
}

export interface CellDetail {
  predicted: boolean;
  active: boolean;
  /** It stands for the row when the next one is learned. */
  winner: boolean;
  segmentCount: number;
  /** The segment that came nearest to predicting it. */
  segment?: SegmentDetail;
}

/** A pooler's column as it was when it met the row's bits. */
export interface PoolDetail {
  inputs: Uint32Array;
  /** In the order of `inputs`. */
  permanences: Float64Array;
  connectedPermanence: number;
  overlap: number;
  /** The least overlap among the row's active columns. */
  lowestWinningOverlap: number;
  boost: number;
  /** Absent while the pooler has not learned, since only learning keeps it. */
  dutyCycle?: number;
}

interface ColumnDetail {
  index: number;
  cells: CellDetail[];
  /** Absent without a pooler. */
  pool?: PoolDetail;
  /** On how many of the remembered inputs it was active, and the latest of them. */
  activity: { count: number; of: number; latest: Occasion[] };
}

export interface StepDetail {
  inputSize: number;
  bits: Uint32Array;
  columnCount: number;
  /** The active columns are those that were predicted rightly, and the bursting ones. */
  columns: { right: number[]; wrong: number[]; bursting: number[] };
  column: ColumnDetail;
  /** What the predicted columns stood for, likeliest first. */
  expected: Lookalike[];
  memory: { activationThreshold: number; connectedPermanence: number; segments: number; synapses: number };
}

/** What the kind makes of the step. */
export interface Outcome {
  /** Tells it from the frame's other outcomes. */
  label: string;
  title: string;
  help: string;
  figures: Figure[];
  chart?: ChartPanel;
  /** Of a forecast: how many rows ahead it looks, the time there, and how it was put together. */
  horizon?: number;
  targetTime?: string;
  basis?: { text: string; chart?: ChartPanel };
}

/** The row's result in the data's own terms, before any cells. */
interface Explanation {
  text: string;
  /** How the result came about. */
  detail: string;
  charts: ChartPanel[];
}

export interface Frame extends StepDetail {
  row: number;
  /** The row's time, or its place in a sequence. */
  caption: string;
  /** The key of the stream whose model is shown. */
  stream: string;
  fields: InputField[];
  /** The input of the model's step before this one. */
  previous?: Occasion;
  /** Why the model took no step on this row. */
  skipped?: string;
  /** One for each forecast horizon, or else just one. */
  outcomes: Outcome[];
  explanation?: Explanation;
  warnings: string[];
}
