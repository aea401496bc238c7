// node test/bench/backtracking.bench.js [DATA]: the two models that use the backtracking memory, seven runs each.
import path from 'node:path';
import { here, htmLab, median, short } from './command.js';

const data = (file) => path.resolve(process.argv[2] ?? here('../../../shared/data'), file);

function measure(...command) {
  const runs = Array.from({ length: 7 }, () => htmLab(...command));
  const figure = (read) => short(median(runs.map(read)));
  return {
    modelMicrosPerRow: figure((run) => run.timing.modelMicrosPerRow),
    cpuSeconds: figure((run) => run.cpuMicros / 1e6),
    peakMB: figure((run) => run.peakMB),
  };
}

console.table({
  'model.yaml': measure('run', data('hotgym/model.yaml'), '--data', data('hotgym/gymdata.csv')),
  numenta: measure('detect', data('nab/data/realKnownCause/nyc_taxi.csv'), '--set', 'preset=numenta'),
});
