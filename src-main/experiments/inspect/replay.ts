/** A run's model, which can be brought to any row. */
export interface Replay {
  rows: number;
}
