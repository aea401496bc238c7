import { formatTime, MINUTE } from '../../common/time';
import { Random } from '../../htm/random';
import type { LabelWindow } from './labels/nab-score';

const START = Date.UTC(2024, 2, 4);
const STEP = 10 * MINUTE;
const ROWS_PER_DAY = 144;
/** A label begins a little before its fault, and ends a while after. */
const LABEL_LEAD = 18;
const LABEL_TAIL = 36;

const NIGHT_LOAD = 120;
const DAYTIME_LOAD = 380;

/** How long each fault lasts, and what it makes of the true value. */
const FAULTS = {
  spike: { rows: 2, distort: (value: number) => value + 520 },
  /** A day at the level of the night: no single value is odd. */
  quietDay: { rows: 60, distort: (_value: number, noise: number) => NIGHT_LOAD * (1 + noise) },
  stuck: { rows: 70, distort: () => 260 },
};

export interface Fault {
  type: keyof typeof FAULTS;
  day: number;
  hour: number;
}

interface SyntheticSeries {
  stamps: string[];
  values: number[];
  windows: LabelWindow[];
}

/** The load of a made-up web server, with a daily cycle, noise and the given faults. */
export function syntheticLoad(seed: number, days: number, faults: readonly Fault[]): SyntheticSeries {
  const random = new Random(seed);
  const spans = faults.map(({ type, day, hour }) => ({
    ...FAULTS[type],
    first: Math.round((day + hour / 24) * ROWS_PER_DAY),
  }));
  const values = Array.from({ length: days * ROWS_PER_DAY }, (_, row) => {
    const fromNoon = ((row % ROWS_PER_DAY) / ROWS_PER_DAY - 0.55) / 0.4;
    const hump = Math.max(0, 1 - fromNoon * fromNoon);
    const noise = 0.08 * (random.next() - 0.5);
    const value = (NIGHT_LOAD + DAYTIME_LOAD * hump * hump) * (1 + noise);
    const fault = spans.find(({ first, rows }) => row >= first && row < first + rows);
    return Math.round(fault ? fault.distort(value, noise) : value);
  });
  return {
    stamps: values.map((_, row) => formatTime(START + row * STEP)),
    values,
    windows: spans.map(({ first, rows }) => ({ first: first - LABEL_LEAD, last: first + rows + LABEL_TAIL })),
  };
}
