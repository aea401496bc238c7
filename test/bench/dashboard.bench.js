// How a very long run opens, zooms and exports in a lab: node test/bench/dashboard.bench.js [ROWS] [CASE…]
// It needs Linux, whose /proc gives the lab's processor time and peak memory.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Encoder } from 'cbor-x';
import { WebSocket } from 'ws';
import { htmLab, launcher, scratch, short, writeLongSeries } from './command.js';
import { bundleMeasure } from './engine/bundle.js';

const [rows = 10_000_000, ...chosen] = process.argv.slice(2);
const cbor = new Encoder({ useRecords: false });
const lengthen = await bundleMeasure(path.join(scratch, 'bundle'), '../lengthen-run.ts');
const series = writeLongSeries(8000);
const split = path.join(scratch, 'split.csv');
const [header, ...lines] = readFileSync(series, 'utf8').trimEnd().split('\n');
writeFileSync(split, [`${header},id`, ...lines.map((line, row) => `${line},s${row % 40}`)].join('\n'));

const CASES = {
  forecast: ['forecast', series],
  anomaly: ['detect', series],
  split: ['detect', split, '--set', 'splitBy=id'],
};

async function measure(id, alsoExport) {
  const lab = spawn(process.execPath, [launcher, 'serve', '--port', '0', '--workspace', scratch]);
  const { host, search } = new URL(String((await once(lab.stdout, 'data'))[0]).trim());
  const socket = new WebSocket(`ws://${host}/socket${search}`, { origin: `http://${host}` });
  await once(socket, 'open');
  const proc = (name) => readFileSync(`/proc/${lab.pid}/${name}`, 'utf8');
  const seconds = () =>
    proc('stat')
      .split(' ')
      .slice(13, 15)
      .reduce((sum, ticks) => sum + ticks / 100, 0);
  const timed = async (work) => {
    const began = seconds();
    await work();
    return short(seconds() - began);
  };
  const ask = (name, input) =>
    timed(async () => {
      socket.send(cbor.encode({ id: 1, name, input: { id, ...input } }));
      const { reply } = cbor.decode((await once(socket, 'message'))[0]);
      if (!reply.ok) throw new Error(reply.message);
    });
  const view = (range, controls = {}) => ask('runs.view', { view: { controls, range } });
  const [start, span] = [Date.UTC(2000, 0), rows * 60_000];
  try {
    const figures = { 'open, s': await view(), 'slowest zoom, s': 0 };
    for (const share of [0.3, 0.1, 0.025, 0.003, 1e-4]) {
      const zoom = await view([start + span / 2, start + span * (0.5 + share)]);
      figures['slowest zoom, s'] = Math.max(figures['slowest zoom, s'], zoom);
    }
    figures['slider, s'] = await view(undefined, { sensitivity: 90 });
    figures['report, s'] = await ask('runs.export', { format: 'html', view: { controls: {} } });
    if (alsoExport) {
      const { body } = await fetch(`http://${host}/export${search}&id=${id}&format=csv`);
      figures['CSV, s'] = await timed(() => body.pipeTo(new WritableStream()));
    }
    return { ...figures, 'peak MB': Math.round(/VmHWM:\s*(\d+)/.exec(proc('status'))[1] / 1024) };
  } finally {
    socket.terminate();
    lab.kill();
  }
}

const table = {};
for (const name of chosen.length > 0 ? chosen : Object.keys(CASES)) {
  const { folder } = htmLab(...CASES[name]);
  const micros = Number(execFileSync(process.execPath, [lengthen, folder, rows]));
  const summaries = ['results', 'trace'].map((file) => path.join(folder, `${file}-summary.state`));
  const megabytes = (...files) =>
    short(files.reduce((sum, file) => sum + (statSync(file, { throwIfNoEntry: false })?.size ?? 0), 0) / 1e6);
  console.log(
    `${name}: results ${megabytes(path.join(folder, 'results.csv'))} MB, summaries ${megabytes(...summaries)} MB, made in ${short(micros)} µs a row`,
  );
  table[name] = await measure(path.basename(folder), name === 'anomaly');
  for (const file of summaries) rmSync(file, { force: true });
  table[`${name}, no summary`] = await measure(path.basename(folder));
  rmSync(folder, { recursive: true });
}
console.table(table);
