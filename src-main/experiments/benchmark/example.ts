import { csvLine } from '../../data/text/csv-cell';
import { type Fault, syntheticLoad } from '../anomaly/synthetic';
import type { Example } from '../../runner/kind';

const FOLDER = 'server-faults';
const DAYS = 14;

const SERIES: Record<string, Fault[]> = {
  'healthy/steady.csv': [],
  'faulty/spikes.csv': [
    { type: 'spike', day: 6, hour: 14 },
    { type: 'spike', day: 11, hour: 9 },
  ],
  'faulty/quiet-day.csv': [{ type: 'quietDay', day: 9, hour: 7 }],
  'faulty/stuck-meter.csv': [{ type: 'stuck', day: 10, hour: 18 }],
};

export const example: Example = {
  title: 'A small benchmark (synthetic)',
  description: "Four generated series in NAB's layout, scored by NAB's rules.",
  config: { kind: 'benchmark', name: 'Server faults (synthetic)', data: FOLDER },
  files() {
    const labels: Record<string, string[][]> = {};
    const series = Object.entries(SERIES).map(([name, faults], seed) => {
      const { stamps, values, windows } = syntheticLoad(seed, DAYS, faults);
      labels[name] = windows.map(({ first, last }) => [stamps[first], stamps[last]]);
      const lines = values.map((value, row) => csvLine([stamps[row], value]));
      return { name: `${FOLDER}/data/${name}`, content: csvLine(['timestamp', 'value']) + lines.join('') };
    });
    return [
      ...series,
      { name: `${FOLDER}/labels/combined_windows.json`, content: JSON.stringify(labels, null, 2) },
    ];
  },
};
