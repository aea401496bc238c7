import { quantile } from '../../common/statistics';
import { DAY, HOUR, WEEK } from '../../common/time';
import { History } from './history';

/** Dates that share an effect, such as each year's Easter Monday. */
export interface Holiday {
  name: string;
  /** As 2025-04-21. */
  dates: string[];
  /** Until it has come once, a public holiday is taken to be like the others. */
  public?: boolean;
}

const USUAL_WEEKS = [1, 2, 3, 4, 5];
const WEEKS_AROUND = [-4, -3, -2, -1, 1, 2, 3, 4];
const YEARS_BACK = [1, 2, 3, 4];
/** A date stands out if it lay this many usual departures from the weeks around it, in most years and at least two. */
const STANDS_OUT = 4;
const SPREAD_ROWS = 100;
/** For each holiday, the hours of a working day and of a weekend's. */
const CELLS = 48;

export function monthAndDay(wallClock: number): number {
  const date = new Date(wallClock);
  return 100 * date.getUTCMonth() + date.getUTCDate();
}

/**
 * What holidays do to a series, and in daily data what dates do that stand out year after year. Both are measured
 * against the usual value: the median of that time of the week, over five weeks. Times are on the local clock.
 */
export class SpecialDays {
  readonly state;
  /** A holiday's effect on the latest row, before and after learning from that row. */
  expectedEffect = 0;
  takenEffect = 0;
  /** Without the effects of holidays. */
  private readonly history: History;
  /** By day since 1970, its place in `holidays`. */
  private readonly holidayOn = new Map<number, number>();
  private readonly week: number;

  constructor(
    private readonly holidays: readonly Holiday[],
    private readonly step: number,
    private readonly learnsDates: boolean,
  ) {
    this.week = Math.round(WEEK / step);
    this.history = new History([learnsDates ? 400 : 2 * this.week], step, 1);
    holidays.forEach(({ dates }, at) =>
      dates.forEach((date) => this.holidayOn.set(Date.parse(date) / DAY, at)),
    );
    // The cells after the last holiday's are those of all public holidays together.
    const byCell = () => new Float64Array((holidays.length + 1) * CELLS);
    const tallies = { actual: byCell(), usual: byCell(), rows: byCell() };
    this.state = { history: this.history.state, ...tallies, spread: 0, seen: 0, lowest: 0 };
  }

  /** Learns from a row, and gives its value as it would have been on an ordinary day. */
  take(value: number, wallClock: number): number {
    const { state } = this;
    const cells = this.cellsAt(wallClock);
    const usual = cells.length > 0 || this.learnsDates ? this.usualAt(wallClock) : NaN;
    const departure = Math.abs(value - usual);
    this.expectedEffect = this.holidayEffect(wallClock);
    if (value < state.lowest) state.lowest = value;
    if (!Number.isNaN(departure)) {
      for (const cell of cells) {
        state.actual[cell] += value;
        state.usual[cell] += usual;
        state.rows[cell]++;
      }
      const kept = Math.min(departure, STANDS_OUT * state.spread || Infinity);
      state.spread += (kept - state.spread) / Math.min(++state.seen, SPREAD_ROWS);
    }
    this.takenEffect = this.holidayEffect(wallClock);
    const ordinary = value - this.takenEffect;
    const dateEffect = this.dateEffect(wallClock);
    this.history.add(ordinary, wallClock);
    return ordinary - dateEffect;
  }

  /** What a holiday adds at this time. 0 on other days. */
  holidayEffect(wallClock: number): number {
    const { actual, usual, rows } = this.state;
    const cell = this.cellsAt(wallClock).find((each) => rows[each] > 0);
    if (cell === undefined) return 0;
    return this.carriedOver(actual[cell] / rows[cell], usual[cell] / rows[cell], wallClock);
  }

  /** The value to expect on a date that stands out. NaN on other days. */
  dateValue(wallClock: number): number {
    const effect = this.dateEffect(wallClock);
    return effect === 0 ? NaN : this.usualAt(wallClock) + effect;
  }

  /** As `monthAndDay` gives them. */
  datesThatStandOut(): number[] {
    const year = Array.from(
      { length: this.learnsDates ? 365 : 0 },
      (_, day) => this.history.state.wallClock + (day + 1) * DAY,
    );
    return year.filter((time) => this.dateEffect(time) !== 0).map(monthAndDay);
  }

  private dateEffect(wallClock: number): number {
    if (!this.learnsDates || this.cellsAt(wallClock).length > 0) return 0;
    const effects: number[] = [];
    let years = 0;
    for (const back of YEARS_BACK) {
      const date = new Date(wallClock);
      const lag = this.lagOf(date.setUTCFullYear(date.getUTCFullYear() - back));
      const value = this.before(lag);
      if (Number.isNaN(value)) continue;
      // No majority is left to be had.
      if (years - effects.length >= YEARS_BACK.length / 2) return 0;
      const usual = this.medianAt(lag, WEEKS_AROUND);
      years++;
      // Among zeros every sale stands out, and two fall on one date by chance.
      if (usual !== 0 && Math.abs(value - usual) > STANDS_OUT * this.state.spread)
        effects.push(this.carriedOver(value, usual, wallClock));
    }
    const agree = effects.every((effect) => effect * effects[0] > 0);
    return agree && effects.length >= 2 && 2 * effects.length > years ? quantile(effects, 0.5) : 0;
  }

  /** An earlier departure from the usual, for this time: in proportion, unless the series can be negative. */
  private carriedOver(actual: number, usual: number, wallClock: number): number {
    const scale = this.state.lowest >= 0 && usual > 0 ? this.usualAt(wallClock) / usual : 1;
    return (actual - usual) * (scale >= 0 ? scale : 1);
  }

  /** The holiday's own cell, then the shared one. */
  private cellsAt(wallClock: number): number[] {
    const day = Math.floor(wallClock / DAY);
    const holiday = this.holidayOn.get(day);
    if (holiday === undefined) return [];
    const hour = this.step < DAY ? Math.floor((wallClock - day * DAY) / HOUR) : 0;
    const cell = hour + (new Date(wallClock).getUTCDay() % 6 === 0 ? 24 : 0);
    const owners = this.holidays[holiday].public ? [holiday, this.holidays.length] : [holiday];
    return owners.map((owner) => owner * CELLS + cell);
  }

  private usualAt(wallClock: number): number {
    const lag = this.lagOf(wallClock);
    return this.medianAt(lag + this.week * Math.max(0, Math.ceil(-lag / this.week) - 1), USUAL_WEEKS);
  }

  private medianAt(lag: number, weeks: number[]): number {
    return quantile(
      weeks.map((each) => this.before(lag + each * this.week)),
      0.5,
    );
  }

  private lagOf(wallClock: number): number {
    return Math.round((this.history.state.wallClock - wallClock) / this.step);
  }

  private before(lag: number): number {
    return lag >= 0 && lag < this.history.state.values.length ? this.history.before(lag) : NaN;
  }
}
