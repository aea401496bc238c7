import type { ChartPanel, ControlValues } from '../views/panels';
import type { Frame } from '../views/frame';

/** What to look at. Without a stream or a column, the replay chooses the most telling one. */
export interface Place {
  row: number;
  stream?: string;
  column?: number;
  /** For the explanation: which forecast, and where the dashboard's controls stand. */
  horizon?: number;
  controls?: ControlValues;
}

export interface Outline {
  /** How many rows have results so far. */
  rows: number;
  streams: { key: string; name: string }[];
  /** The rows of the stream that was asked for, when it has only some of them. */
  ownRows?: Uint32Array;
  /** For a kind whose dashboard has no chart along its rows. */
  timeline?: ChartPanel;
}

/** The time ran out on the way to a frame. Asking again goes on from the row that was reached. */
export interface UnderWay {
  reached: number;
}

/** A run's model, which can be brought to any row. Deadlines are on the clock of `performance.now`. */
export interface Replay {
  outline(stream?: string): Promise<Outline>;
  frame(place: Place, deadline: number): Promise<Frame | UnderWay>;
  /** Works ahead, so that the rows around a place come at once. Returns whether that is done. */
  prepareAround?(place: Place, deadline: number): boolean;
}

export const DIFFERS_FROM_RESULTS =
  'The replay differs from the saved results here. The run was made by another version, or its files were changed.';
