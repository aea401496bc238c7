import { assertState, isCount } from '../../../common/saved-state';
import { type Tally, tallyAlerts } from './nab-score';
import { extendWindows } from './windows';

interface ScorecardState {
  rows: number;
  probation: number;
  alerts: number[];
  windows: { first: number; last: number; number: number }[];
}

/** The alerts and labelled windows of one id's rows, gathered as they come. */
export class Scorecard {
  constructor(private readonly state: ScorecardState = { rows: 0, probation: 0, alerts: [], windows: [] }) {
    assertState(Array.isArray(state?.alerts) && Array.isArray(state.windows), 'scorecard');
    const bounds = state.windows.flatMap((window) => [window?.first, window?.last, window?.number]);
    assertState(
      [state.rows, state.probation, ...bounds].concat(state.alerts).every((each) => isCount(each)),
      'scorecard',
    );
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

  save(): ScorecardState {
    return structuredClone(this.state);
  }
}
