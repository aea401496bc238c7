import { DAY, MINUTE, formatTime } from '../../common/time';
import { exp } from '../../common/portable-math';
import { Random } from '../../htm/random';
import type { Example } from '../../runner/kind';

const FILE = 'synthetic-demand.csv';
const FIRST_MONDAY = Date.UTC(2025, 2, 3);
const WEEKS = 12;
/** Mondays and a Friday on which the building keeps weekend hours. */
const HOLIDAYS = [46, 49, 63];

const bump = (hour: number, centre: number, width: number) =>
  exp((-(hour - centre) * (hour - centre)) / (2 * width * width));

/** A building's hourly load: working days and weekends, busy and quiet days, weather that lingers, and noise. */
function exampleCsv(): string {
  const random = new Random(11);
  const lines = ['timestamp,demand_kw'];
  let weather = 0;
  for (let day = 0; day < 7 * WEEKS; day++) {
    const isWorking = day % 7 < 5 && !HOLIDAYS.includes(day);
    const busyness = 1 + 0.13 * random.normal();
    for (let hour = 0; hour < 24; hour++) {
      weather = 0.97 * weather + 0.5 * random.normal();
      const evening = day % 7 === 4 ? 14 : 38;
      const people = isWorking
        ? 52 * bump(hour, 9, 1.7) + 40 * bump(hour, 13.5, 2.4) + evening * bump(hour, 18.5, 1.6)
        : 26 * bump(hour, 13, 3.2);
      const load = 31 + 0.04 * day + weather + busyness * people;
      const stamp = formatTime(FIRST_MONDAY + day * DAY + hour * 60 * MINUTE);
      lines.push(`${stamp},${(load * (1 + 0.035 * random.normal())).toFixed(1)}`);
    }
  }
  return `${lines.join('\n')}\n`;
}

export const example: Example = {
  title: 'Electricity demand (synthetic)',
  description: 'Twelve weeks of hourly load in a made-up building, forecast 1, 6 and 24 hours ahead.',
  config: {
    kind: 'forecast',
    name: 'Electricity demand (synthetic)',
    data: FILE,
    horizon: '2d',
    steps: [1, 6, 24],
  },
  files: () => [{ name: FILE, content: exampleCsv() }],
};
