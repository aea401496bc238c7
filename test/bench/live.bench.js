// Live runs, through the built command: node test/bench/live.bench.js [latency|speed|idle|memory|kills]…
// Linux only, since it reads a running process's use from /proc.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  appendFileSync,
  createReadStream,
  existsSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { htmLab, launcher, median, scratch, short, writeLongSeries } from './command.js';

const settings = (keys) => Object.entries(keys).flatMap(([key, value]) => ['--set', `${key}=${value}`]);
/** Where the runner is what is measured, and the model would only take time. */
const SMALL = settings({
  'pooler.columnDimensions': '[64]',
  'pooler.numActiveColumnsPerInhArea': 4,
  'memory.cellsPerColumn': 2,
  'detector.type': 'likelihood',
  'detector.history': 100,
});
const TICKS_PER_SECOND = 100;

let runs = 0;
const newFolder = () => path.join(scratch, `live-${runs++}`);
const linesOf = (file) => readFileSync(file, 'utf8').split(/(?<=\n)/);
const stamp = (row) => new Date(Date.UTC(2015, 0, 1, 0, 5 * row)).toISOString().slice(0, 19);

function start(...words) {
  const child = spawn(process.execPath, [launcher, ...words, '--workspace', scratch], {
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  const proc = (name) => readFileSync(`/proc/${child.pid}/${name}`, 'utf8');
  const ended = once(child, 'close');
  return {
    child,
    ended,
    stop: (signal = 'SIGINT') => (child.kill(signal), ended),
    events: () => createInterface(child.stdout)[Symbol.asyncIterator](),
    megabytes: () => Math.round(parseInt(/VmRSS:\s*(\d+)/.exec(proc('status'))[1]) / 1024),
    seconds: () =>
      (([user, system]) => (+user + +system) / TICKS_PER_SECOND)(
        proc('stat').split(') ')[1].split(' ').slice(11),
      ),
  };
}

async function untilDone(folder, rows) {
  const file = path.join(folder, 'run.json');
  const progress = () => (existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).progress : undefined);
  while (progress()?.unit !== 'rows' || progress().done < rows) await setTimeout(50);
}

/** A run on each source that has taken 2,000 rows, and a way to send it more. */
async function* warmRuns(...flags) {
  for (const source of ['pipe', 'file']) {
    const [file, folder] = [writeLongSeries(2000), newFolder()];
    const run = start(
      'detect',
      ...(source === 'pipe' ? ['-'] : [file, '--follow']),
      '--out',
      folder,
      ...flags,
    );
    const send = (text) => (source === 'pipe' ? run.child.stdin.write(text) : appendFileSync(file, text));
    if (source === 'pipe') send(readFileSync(file));
    const events = run.events();
    await untilDone(folder, 2000);
    yield { source, run, send, events };
    await run.stop();
  }
}

/** From writing a row to reading its alert. Each is ten times the last, and so an alert. */
async function latency() {
  for await (const { source, send, events } of warmRuns('--emit', 'alerts')) {
    const usual = linesOf(writeLongSeries(9000)).slice(1);
    const millis = [];
    for (let row = 2299; row < 8000; row += 300) {
      send(usual.slice(row - 299, row).join(''));
      await setTimeout(1000);
      const began = performance.now();
      send(`${stamp(row)},1e${millis.length + 3}\n`);
      while (JSON.parse((await events.next()).value).row !== row);
      millis.push(performance.now() - began);
    }
    console.log(
      `Latency, ${source}: median ${short(median(millis))} ms, worst ${short(Math.max(...millis))} ms of ${millis.length}`,
    );
  }
}

async function idle() {
  for await (const { source, run } of warmRuns()) {
    await setTimeout(15_000);
    const [before, seconds] = [run.seconds(), 30];
    await setTimeout(1000 * seconds);
    console.log(`Idle, ${source}: ${short((100 * (run.seconds() - before)) / seconds)}% of a core`);
  }
}

/** Processor time of the whole command, with the default model. */
async function speed() {
  const rows = 50_000;
  const file = writeLongSeries(rows);
  for (const command of ['detect', 'forecast']) {
    const fromFile = htmLab(command, file);
    const folder = newFolder();
    const run = start(command, '-', '--out', folder);
    run.child.stdout.resume();
    createReadStream(file).pipe(run.child.stdin);
    let seconds = 0;
    const watching = setInterval(() => (seconds = run.seconds()), 20);
    await once(run.child, 'exit');
    clearInterval(watching);
    const [ours, theirs] = [folder, fromFile.folder].map((each) =>
      readFileSync(path.join(each, 'results.csv')),
    );
    const share = Math.round(fromFile.cpuMicros / 1e4 / seconds);
    console.log(
      `Speed, ${command}: file ${short(fromFile.cpuMicros / 1e6)} s, pipe ${seconds} s, so ${share}%; same results: ${ours.equals(theirs)}`,
    );
  }
}

async function memory() {
  const [rows, chunk] = [5_000_000, 10_000];
  const run = start('detect', '-', '--out', newFolder(), ...SMALL);
  run.child.stdout.resume();
  const used = {};
  function* text() {
    yield 'timestamp,value\n';
    for (let from = 0; from < rows; from += chunk) {
      yield Array.from(
        { length: chunk },
        (_, at) => `${1.4e9 + 60 * (from + at)},${(from + at) % 24}\n`,
      ).join('');
      if ((from + chunk) % 500_000 === 0) used[from + chunk] = run.megabytes();
    }
  }
  Readable.from(text(), { highWaterMark: 1 }).pipe(run.child.stdin);
  const [code] = await run.ended;
  console.log(`Memory in MB, by rows sent (exit code ${code}):`, used);
}

/** Three series, of which one comes late. The file grows in pieces that end anywhere, and is rotated now and then. */
async function kills() {
  const [count, perRun] = [100, 10];
  const usual = linesOf(writeLongSeries(4000)).slice(1);
  const ids = (row) => (row < 1500 ? ['a', 'b'] : ['a', 'b', 'c']);
  const lines = usual.flatMap((line, row) => ids(row).map((id) => line.replace(',', `,${id},`)));
  const text = `timestamp,site,value\n${lines.join('')}`;
  const flags = [...SMALL, '--set', 'warmUp=600'];
  writeFileSync(path.join(scratch, 'whole.csv'), text);
  const unbroken = readFileSync(
    path.join(htmLab('detect', path.join(scratch, 'whole.csv'), ...flags).folder, 'results.csv'),
  );
  let state = 1;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  let same = 0;
  for (let round = 0; round < count / perRun; round++) {
    const folder = newFolder();
    const file = `${folder}.csv`;
    let [written, rotations] = [0, 0];
    const grow = (length) => appendFileSync(file, text.slice(written, (written += Math.ceil(length))));
    grow(10);
    for (let kill = 0; kill < perRun; kill++) {
      const run = start(
        ...(kill === 0 ? ['detect', file, '--follow', '--out', folder, ...flags] : ['resume', folder]),
      );
      // The moment is counted in the run's own processor time, from when it has begun.
      const lock = path.join(folder, 'run.lock');
      while (!existsSync(lock) || parseInt(readFileSync(lock, 'utf8')) !== run.child.pid) await setTimeout(5);
      const until = run.seconds() + 0.6 * random();
      for (let piece = 0; piece < 100 && run.seconds() < until; piece++) {
        grow((random() * text.length) / perRun / 40);
        await setTimeout(20);
      }
      await run.stop('SIGKILL');
      if (random() < 0.7 || !existsSync(path.join(folder, 'input.state'))) continue;
      grow(text.indexOf('\n', written) + 1 - written || text.length);
      renameSync(file, `${file}.${++rotations}`);
      writeFileSync(file, '');
    }
    grow(text.length);
    const last = start('resume', folder);
    await untilDone(folder, lines.length);
    await last.stop();
    same += Number(readFileSync(path.join(folder, 'results.csv')).equals(unbroken));
  }
  console.log(
    `Kills: ${count}, over ${count / perRun} runs, of which ${same} ended with the results of an unbroken one`,
  );
}

const benchmarks = { latency, speed, idle, memory, kills };
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(benchmarks))
  await benchmarks[name]();
