import { loadState } from '../../common/saved-state';
import { DAY, HOUR, WEEK } from '../../common/time';

/** A pause is allowed this many times the longest usual one, and this many typical steps more. */
const [USUAL_PAUSES, SPARE_STEPS] = [2, 3];
/** The usual pause is halved when none like it has come for this many times its length. */
const FORGOTTEN_AFTER = 200;
/** A stream that pauses this long at times keeps office hours, and may rest at the weekend too. */
const NIGHT = 6 * HOUR;
const STEP_RATE = 1 / 16;
/** 1970 began on a Thursday. */
const FIRST_SATURDAY = 2 * DAY;

const sinceSaturday = (wallClock: number) =>
  wallClock - FIRST_SATURDAY - WEEK * Math.floor((wallClock - FIRST_SATURDAY) / WEEK);

/** Knows how long a stream's pauses may be. A pause is usual if the warm-up had one as long, or two have come since. */
export class Pauses {
  readonly state = { usual: 0, longest: 0, sinceUsual: 0 };

  /** `unit` is the typical step. */
  allowed(unit: number): number {
    return USUAL_PAUSES * this.state.usual + SPARE_STEPS * unit;
  }

  add(pause: number, isWarmingUp: boolean): void {
    const { state } = this;
    state.usual = Math.max(state.usual, isWarmingUp ? pause : Math.min(pause, state.longest));
    state.longest = Math.max(state.longest, pause);
    state.sinceUsual = 2 * pause >= state.usual ? 0 : state.sinceUsual + pause;
    if (state.sinceUsual <= FORGOTTEN_AFTER * state.usual) return;
    state.longest = state.usual /= 2;
    state.sinceUsual = 0;
  }
}

/** Follows the time between a stream's values. */
export class Silence {
  /** The time before the latest value, in milliseconds. */
  gap = 0;
  private readonly pauses = new Pauses();
  private readonly state = {
    latest: NaN,
    wallClock: NaN,
    step: 0,
    steps: 0,
    weekendRows: 0,
    pauses: this.pauses.state,
  };

  /** The typical time between values. 0 until it is known. */
  get step(): number {
    return this.state.step;
  }

  /** How long after the latest value the next may come without an alert, in milliseconds. */
  allowed(): number {
    const { state } = this;
    if (state.steps === 0) return Infinity;
    const allowed = this.pauses.allowed(state.step);
    const intoWeek = sinceSaturday(state.wallClock);
    const meetsWeekend = intoWeek + allowed >= WEEK;
    if (state.weekendRows === 0 && state.pauses.usual >= NIGHT && meetsWeekend) return allowed + 2 * DAY;
    // Clocks go forward by an hour early on a Sunday of spring, which stamps without a zone show as a gap.
    const toHour = HOUR - (intoWeek % HOUR);
    const isSundayNight = intoWeek > DAY && intoWeek < DAY + 3 * HOUR && toHour <= state.step;
    const isMarch = isSundayNight && new Date(state.wallClock).getUTCMonth() === 2;
    return isMarch ? allowed + HOUR : allowed;
  }

  /** Of the gap before a value at this time: above 1 if it is longer than allowed. */
  strength(time: number, wallClock: number, isWarmingUp: boolean): number {
    const { state } = this;
    const gap = (this.gap = Math.max(0, time - state.latest) || 0);
    const strength = gap / this.allowed();
    if (Number.isNaN(time)) return 0;
    if (gap > 0) {
      this.pauses.add(gap, isWarmingUp);
      // Longer gaps are cut, so that the step stays near the median.
      const cut = state.steps === 0 ? gap : Math.min(gap, 1.5 * state.step);
      state.step += (cut - state.step) * Math.max(1 / ++state.steps, STEP_RATE);
    }
    if (sinceSaturday(wallClock) < 2 * DAY) state.weekendRows++;
    // After a stray stamp from the past, the next would else follow a long gap.
    if (time < state.latest) return strength;
    state.latest = time;
    state.wallClock = wallClock;
    return strength;
  }

  save() {
    return structuredClone(this.state);
  }

  load(saved: unknown): void {
    loadState(this.state, saved, 'detector');
  }
}
