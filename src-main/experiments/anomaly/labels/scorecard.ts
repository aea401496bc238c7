import { z } from 'zod';
import { count, parseState } from '../saved-state';
import { type Tally, tallyAlerts } from './nab-score';
import { extendWindows } from './windows';

const stateSchema = z.object({
  rows: count,
  probation: count,
  alerts: z.array(count),
  windows: z.array(z.object({ first: count, last: count, number: count })),
});

/** The alerts and labelled windows of one id's rows, gathered as they come. */
export class Scorecard {
  private readonly state: z.infer<typeof stateSchema>;

  constructor(state: unknown = { rows: 0, probation: 0, alerts: [], windows: [] }) {
    this.state = parseState(stateSchema, state);
  }

  /** `window` is 0 outside all windows, and NaN on a row that has no label. */
  add(window: number, isAlert: boolean, isWarmUp: boolean): void {
    const { state } = this;
    const row = state.rows++;
    extendWindows(state.windows, row, window);
    if (isWarmUp) state.probation = state.rows;
    if (isAlert && window >= 0) state.alerts.push(row);
  }

  tally(): Tally {
    return tallyAlerts(this.state.alerts, this.state);
  }

  save(): unknown {
    return structuredClone(this.state);
  }
}
