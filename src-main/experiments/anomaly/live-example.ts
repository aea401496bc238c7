import { formatTime, MINUTE } from '../../common/time';
import { csvLine } from '../../data/text/csv-cell';
import type { LiveExample } from '../../runner/kind';
import { syntheticLoad } from './synthetic';

const START = Date.UTC(2024, 2, 4);
const ROWS_PER_DAY = 144;

/** In turn: a surge, an outage and a stuck meter. Each surge is higher, since a known one is no news. */
const FAULTS = [
  { rows: 3, distort: (value: number, round: number) => value + 600 * (round + 1) },
  { rows: 12, distort: (_value: number, round: number) => 10 / (round + 1) },
  { rows: 70, distort: (_value: number, round: number) => 260 + 40 * round },
];

let today = { day: -1, values: [] as number[] };

export const liveExample: LiveExample = {
  title: 'A server’s load, live (synthetic)',
  description: 'Ten rows a second, with no server needed. Inject a fault, and watch for the alert.',
  config: {},
  header: csvLine(['timestamp', 'requests']),
  history: 14 * ROWS_PER_DAY,
  line(row, sinceFault, faults) {
    const day = Math.floor(row / ROWS_PER_DAY);
    if (today.day !== day) today = { day, values: syntheticLoad(day + 1, 1, []).values };
    const value = today.values[row % ROWS_PER_DAY];
    const fault = FAULTS[faults % FAULTS.length];
    const shown = sinceFault < fault?.rows ? fault.distort(value, Math.floor(faults / FAULTS.length)) : value;
    return csvLine([formatTime(START + row * 10 * MINUTE), shown]);
  },
};
