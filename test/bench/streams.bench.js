// node test/bench/streams.bench.js [STREAMS]: time and peak memory of a split table, 300 interleaved rows a stream.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { htmLab, scratch, short } from './command.js';

const ROWS = 300;
const streams = Number(process.argv[2] ?? 1000);

let state = 1;
const noise = () => (state = (state * 48271) % 2147483647) / 2147483647 - 0.5;
const lines = Array.from({ length: ROWS * streams }, (_, line) => {
  const [row, stream] = [Math.floor(line / streams), line % streams];
  const value = (1 + (stream % 50)) * (20 + Math.abs(((row + stream) % 24) - 12) + 3 * noise());
  return `${new Date(Date.UTC(2024, 0, 1, row)).toISOString().slice(0, 16)},s${stream},${value.toFixed(1)}\n`;
});
const file = path.join(scratch, 'streams.csv');
writeFileSync(file, `time,sensor,load\n${lines.join('')}`);

const table = {};
for (const command of ['forecast', 'detect']) {
  const { folder, elapsedMs, cpuMicros, peakMB } = htmLab(command, file, '--set', 'splitBy=sensor');
  table[command] = {
    series: readFileSync(path.join(folder, 'series.csv'), 'utf8').trim().split('\n').length - 1,
    seconds: short(elapsedMs / 1000),
    'cores busy': short(cpuMicros / 1000 / elapsedMs),
    'peak MB': peakMB,
  };
}
console.table(table);
