import { csvLine } from '../../data/text/csv-cell';
import type { Example } from '../../runner/kind';
import { syntheticLoad } from './synthetic';

const FILE = 'server-load.csv';

export const example: Example = {
  title: 'Faults in a server’s load (synthetic)',
  description:
    'Four weeks of requests with three labelled faults: a spike, a day without traffic and a stuck meter.',
  config: { kind: 'anomaly', name: 'Server load (synthetic)', data: FILE },
  files() {
    const { stamps, values, windows } = syntheticLoad(1, 28, [
      { type: 'spike', day: 11, hour: 15 },
      { type: 'quietDay', day: 17, hour: 7 },
      { type: 'stuck', day: 23, hour: 18 },
    ]);
    const label = (row: number) => Number(windows.some(({ first, last }) => row >= first && row <= last));
    const lines = values.map((value, row) => csvLine([stamps[row], value, label(row)]));
    return [{ name: FILE, content: csvLine(['timestamp', 'requests', 'label']) + lines.join('') }];
  },
};
