import { loadState } from '../../common/saved-state';
import { Increments } from '../counter';
import { Pauses } from './silence';

/** Resets are part of the routine when the time between them changes by less than this share. */
const REGULAR = 0.15;

/** Turns a counter's readings into increments, and notes when it stands still or starts again. */
export class CounterWatch {
  /** Per row. NaN for the first reading and for a reset. */
  increment = NaN;
  /** Whether it fell or started again, other than by routine. */
  fell = false;
  /** Above 1 once it has stood still for longer than is allowed. */
  stall = 0;
  private before = NaN;
  private rows = 1;
  private readonly increments = new Increments();
  private readonly pauses = new Pauses();
  private readonly state = {
    ...{ stillRows: 0, sinceReset: NaN, betweenResets: NaN },
    ...{ increments: this.increments.state, pauses: this.pauses.state },
  };

  get stillRows(): number {
    return this.state.stillRows;
  }

  /** `rows` is how many rows' time has passed since the reading before. */
  step(reading: number, rows: number, isWarmingUp: boolean): void {
    const { state, increments, pauses } = this;
    [this.before, this.rows] = [increments.state.reading, rows];
    this.increment = increments.take(reading, rows);
    this.fell = this.increment < 0;
    state.sinceReset += rows;
    if (increments.wasReset) {
      this.fell = !(Math.abs(state.sinceReset - state.betweenResets) <= REGULAR * state.betweenResets);
      [state.betweenResets, state.sinceReset] = [state.sinceReset, 0];
    }
    if (this.increment === 0) state.stillRows++;
    else {
      pauses.add(state.stillRows + 1, isWarmingUp);
      state.stillRows = 0;
    }
    this.stall = state.stillRows / pauses.allowed(1);
  }

  /** What the latest reading would have been with this increment. */
  readingAfter(increment: number): number {
    return this.before + Math.max(0, increment) * this.rows;
  }

  save() {
    return structuredClone(this.state);
  }

  load(saved: unknown): void {
    loadState(this.state, saved, 'detector');
  }
}
