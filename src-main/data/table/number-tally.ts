const KEPT_EXTREMES = 3;
/** 99, 999.9, -9999 and the like. */
const NINES = /^9+(?:\.9+)?$/;
/** The ends of integer types, and 7777 or 8888. NetCDF fills with numbers beyond 1e20. */
const OTHER_CODES = /^(?:3276[78]|65535|214748364[78]|4294967295|([678])\1{3,})$/;

/** The few greatest values, each with how often it occurs. */
class Greatest {
  readonly values: number[] = [];
  readonly counts: number[] = [];
  /** A value below this is none of them. */
  floor = -Infinity;

  add(value: number): void {
    const { values, counts } = this;
    let at = 0;
    while (values[at] > value) at++;
    if (values[at] === value) {
      counts[at]++;
      return;
    }
    for (let from = Math.min(values.length, KEPT_EXTREMES - 1); from > at; from--) {
      values[from] = values[from - 1];
      counts[from] = counts[from - 1];
    }
    values[at] = value;
    counts[at] = 1;
    if (values.length === KEPT_EXTREMES) this.floor = values[KEPT_EXTREMES - 1];
  }
}

/** What is known of a column's numbers, in constant memory. */
export class NumberTally {
  count = 0;
  isBinary = true;
  isWhole = true;
  /** How many values differ from the one before, and how many do so by the first such step. */
  changes = 0;
  evenSteps = 0;
  firstStep = NaN;
  private last = NaN;
  private readonly highest = new Greatest();
  /** Of the values with their sign changed. */
  private readonly lowest = new Greatest();

  add(value: number): void {
    if (value !== 0 && value !== 1) this.isBinary = false;
    if (this.isWhole) this.isWhole = Number.isInteger(value);
    if (value >= this.highest.floor) this.highest.add(value);
    if (-value >= this.lowest.floor) this.lowest.add(-value);
    const step = value - this.last;
    this.last = value;
    if (this.count++ === 0 || step === 0) return;
    if (this.changes++ === 0) this.firstStep = step;
    // Sixtieths of an hour, rounded to three decimals, are even too.
    const size = Math.abs(this.firstStep);
    if (Math.abs(step - this.firstStep) <= Math.max(size / 200, Math.min(size / 15, 0.0011)))
      this.evenSteps++;
  }

  /** The least and the greatest value that is none of these codes. */
  rangeWithout(codes: number[]): [number, number] {
    const isValue = (value: number) => !codes.includes(value);
    return [
      this.lowest.values.map((value) => -value).find(isValue) ?? NaN,
      this.highest.values.find(isValue) ?? NaN,
    ];
  }

  /** How often one of the few least or greatest values occurs. */
  countOf(value: number): number {
    const { highest, lowest } = this;
    return highest.counts[highest.values.indexOf(value)] ?? lowest.counts[lowest.values.indexOf(-value)] ?? 0;
  }

  /** Values that recur far outside the rest and look like codes. `distinct` counts all the values. */
  missingCodes(distinct: number): number[] {
    const [low, high] = [this.lowest.values.map((value) => -value), this.highest.values];
    // The most codes first, since one of them would hide the next.
    for (const [below, above] of [
      [2, 1],
      [1, 2],
      [2, 0],
      [1, 1],
      [0, 2],
      [1, 0],
      [0, 1],
    ]) {
      const codes = [...low.slice(0, below), ...high.slice(0, above)];
      const others = distinct - codes.length;
      const [least, most] = [low[below], high[above]];
      if (others >= 2 && codes.every((code) => this.isCode(code, least, most, others))) return codes;
    }
    return [];
  }

  private isCode(value: number, least: number, most: number, others: number): boolean {
    const size = Math.abs(value);
    const times = this.countOf(value);
    const distance = Math.max(least - value, value - most) / (most - least);
    const isUsual = (NINES.test(String(size)) && size > 9) || OTHER_CODES.test(String(size)) || size >= 1e20;
    // A high value may be the very spike that is sought, so it takes more to call it a code.
    if (value >= 0)
      return isUsual && distance > 1 && times >= (size < 999 ? Math.max(5, this.count / 100) : 3);
    if (isUsual && times >= 2) return least >= 0 || distance > (size >= 99 ? 0.25 : 1);
    if (times < 3 || others < 10 || !Number.isInteger(value)) return false;
    return least >= 0 ? distance > (size >= 100 ? 0.02 : 1) : distance > 2;
  }
}
