// node test/bench/classify.bench.js [mnist] [sms] [growth]: the default settings on public data, and how cost grows.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { here, htmLab, scratch, short } from './command.js';

const data = (name) => here(`../../../shared/data/${name}`);
const wanted = (part) => process.argv.length === 2 || process.argv.includes(part);
const percent = (share) => Number((100 * share).toFixed(2));
const rows = {};

function write(name, content) {
  writeFileSync(path.join(scratch, name), content);
  return path.join(scratch, name);
}

function measure(name, ...words) {
  const { metrics, cpuMicros, peakMB } = htmLab('classify', ...words);
  return (rows[name] = {
    accuracy: percent(metrics.accuracy),
    commonest: percent(metrics.commonestAccuracy),
    alone: percent(metrics.aloneAccuracy),
    untrained: percent(metrics.untrainedAccuracy),
    cpuSeconds: short(cpuMicros / 1e6),
    peakMB,
  });
}

function target(text, isMet) {
  console.log(`${isMet ? 'Met' : 'MISSED'}: ${text}`);
  if (!isMet) process.exitCode = 1;
}

if (wanted('mnist')) {
  const { accuracy, cpuSeconds, peakMB } = measure('MNIST', data('mnist'));
  target(
    'MNIST at least 96.6%, in under 30 s and 500 MB',
    accuracy >= 96.6 && cpuSeconds < 30 && peakMB < 500,
  );
}

if (wanted('sms')) {
  const lines = readFileSync(data('sms/messages.tsv'), 'utf8').trimEnd().split('\n');
  const distinct = [...new Map(lines.map((line) => [line.split('\t')[1], line])).values()];
  const part = (name, isTest) =>
    write(name, distinct.filter((_, at) => (at % 5 === 4) === isTest).join('\n'));
  const words = [part('train.tsv', false), '--test', part('test.tsv', true)];
  target('SMS at least 97%', measure('SMS', ...words).accuracy >= 97);
  measure('SMS, nearest neighbours', ...words, '--set', 'classifier.type=neighbours');
  measure('SMS, SimHash', ...words, '--set', 'encoders=[{type: simHash, field: column 2, n: 2048, w: 205}]');
}

if (wanted('growth')) {
  const [images, labels] = ['images-idx3', 'labels-idx1'].map((name) =>
    gunzipSync(readFileSync(data(`mnist/train-${name}-ubyte.gz`))),
  );
  for (const count of [15_000, 30_000, 60_000]) {
    for (const bytes of [images, labels]) bytes.writeUInt32BE(count, 4);
    write(`labels-${count}`, labels.subarray(0, 8 + count));
    const file = write(`images-${count}`, images.subarray(0, 16 + 784 * count));
    measure(`${count} of MNIST's training images`, file, '--set', 'classifier.passes=2');
  }
}
console.table(rows);
