/** One row of a stream. The object is reused for the next row, so copy what you keep. */
export interface StreamRow {
  /** Counted from 0. */
  index: number;
  /** The instant in milliseconds. NaN without a timestamp. */
  time: number;
  /** What the local clock showed, in milliseconds, to be read with UTC arithmetic. NaN without a timestamp. */
  wallClock: number;
  /** The stamp's offset from UTC. NaN when it has no zone. */
  zoneMinutes: number;
  /** In the order of the stream's `fields`. A missing number is NaN, and missing text is null. */
  values: (number | string | null)[];
}
