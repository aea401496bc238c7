import { sumOf } from '../../common/statistics';
import { DAY, formatTime, HOUR, MINUTE } from '../../common/time';

/** How time moves from row to row, once the rows are oldest first. */
export interface Steps {
  /** How many stamps equal the one before, or are earlier than it. */
  repeated: number;
  backward: number;
  /** The median time from one stamp to the next in milliseconds; 0 if all are equal. */
  step: number;
  /** How many steps are over one and a half times `step`. */
  gaps: number;
  /** The longest few, each with the stamp before it and the milliseconds to the next. */
  longestGaps: { after: string; length: number }[];
}

const MOST_STEP_SIZES = 1000;
const GAP_STEPS = 1.5;
const NAMED_GAPS = 3;

export class StepTally {
  rising = 0;
  falling = 0;
  private repeated = 0;
  /** How often each step occurs; backward steps are negative. */
  private readonly sizes = new Map<number, { times: number }>();
  private readonly longest: { start: number; zone: number; length: number }[] = [];
  private lengthToBeat = 0;

  add(before: number, instant: number, zone: number): void {
    const step = instant - before;
    if (step === 0) {
      this.repeated++;
      return;
    }
    if (step > 0) this.rising++;
    else this.falling++;
    // Irregular steps are rounded, which bounds the memory.
    const isRounded = this.sizes.size >= MOST_STEP_SIZES && !this.sizes.has(step);
    const size = isRounded ? Number(step.toPrecision(2)) : step;
    const known = this.sizes.get(size);
    if (known) known.times++;
    else this.sizes.set(size, { times: 1 });
    if (Math.abs(step) <= this.lengthToBeat) return;
    this.longest.push({ start: Math.min(before, instant), zone, length: Math.abs(step) });
    this.longest.sort((a, b) => b.length - a.length).splice(NAMED_GAPS);
    this.lengthToBeat = this.longest[NAMED_GAPS - 1]?.length ?? 0;
  }

  summary(isReversed = false): Steps {
    const [forward, backward] = isReversed ? [this.falling, this.rising] : [this.rising, this.falling];
    const steps = [...this.sizes]
      .map(([size, { times }]) => ({ size: isReversed ? -size : size, times }))
      .filter(({ size }) => size > 0)
      .sort((a, b) => a.size - b.size);
    let seen = 0;
    const step = steps.find(({ times }) => (seen += times) * 2 >= forward)?.size ?? 0;
    const gaps = steps.reduce((sum, { size, times }) => sum + (size > step * GAP_STEPS ? times : 0), 0);
    const longestGaps = this.longest
      .filter(({ length }) => length > step * GAP_STEPS)
      .map(({ start, zone, length }) => ({ after: formatTime(start, zone), length }));
    return { repeated: this.repeated, backward, step, gaps, longestGaps };
  }
}

/** The gaps of several series. */
export function pooledGaps(tallies: StepTally[]): Pick<Steps, 'gaps' | 'longestGaps'> {
  const all = tallies.map((tally) => tally.summary());
  const longest = all.flatMap(({ longestGaps }) => longestGaps).sort((a, b) => b.length - a.length);
  return { gaps: sumOf(all.map(({ gaps }) => gaps)), longestGaps: longest.slice(0, NAMED_GAPS) };
}

/** Clocks are put back between 23:00 and 04:00. */
const isNight = (time: number) => (((time + HOUR) % DAY) + DAY) % DAY <= 5 * HOUR;

/** Follows the stamps of one series, to tell the hour that repeats when clocks go back from rows out of order. */
export class SeriesClock {
  /** The last stamp, and where its row belongs in time. The rows of a repeated hour all belong at its end. */
  time = NaN;
  place = -Infinity;
  private step = NaN;

  /** A row without a stamp stays with the row before. */
  advance(time: number, zoneMinutes: number): void {
    if (Number.isNaN(time)) return;
    const back = this.time - time;
    const isInRepeat = back <= 0 && time <= this.place;
    // The stamp that was due, less one hour.
    const isClockChange =
      this.step > 0 &&
      back >= HOUR / 2 &&
      back < HOUR &&
      back >= this.step &&
      Math.abs(back + this.step - HOUR) <= Math.max(this.step / 2, 5 * MINUTE) &&
      Number.isNaN(zoneMinutes) &&
      isNight(time);
    if (!isClockChange && !isInRepeat) this.place = time;
    if (back !== 0) this.step = -back;
    this.time = time;
  }
}
