import type { SDR } from '../../htm/sdr';

export interface Outcome {
  value: number;
  probability: number;
}

/** Turns the network's activity into forecasts. Horizons are positions in the config's `steps`. */
export interface Readout {
  /** How many forecasts it offers for each horizon. They are blended into the HTM forecast. */
  readonly answerCount: number;
  /** Learns that the row's value, unless it is NaN, followed the earlier rows. Then looks ahead from this one. */
  step(row: number, value: number, cells: SDR): void;
  answer(horizon: number, into: Float64Array, at: number): void;
  /** How far the 80% interval of the last answer reaches down and up, if the readout can tell. */
  readonly reach?: { below: number; above: number };
  /** The probabilities behind one of the answers. */
  outcomes(horizon: number, answer: number): Outcome[];
  save(): unknown;
  load(state: unknown): void;
}
