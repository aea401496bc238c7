// How soon the inspector's thread gives a row of a long run. Build first.
//   node test/bench/inspector.bench.js [ROWS]
import { readdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { Piscina } from 'piscina';
import { here, htmLab, median, short, writeLongSeries } from './command.js';

const ROWS = Number(process.argv[2] ?? 100_000);
const CHECKPOINT_MICROS = 400_000;
const JUMPS = 10;
const STEPS = 200;
/** The pace of the play button. */
const STEP_PAUSE_MS = 100;

/** Checkpoints are saved by the clock, so a busy machine saves more. This leaves those of an idle one. */
function thinCheckpoints({ folder, cpuMicros }) {
  const checkpoints = path.join(folder, 'checkpoints');
  const positions = readdirSync(checkpoints).map((name) => parseInt(name));
  const kept = [0];
  for (const position of positions.sort((a, b) => a - b)) {
    if (((position - kept.at(-1)) * cpuMicros) / ROWS >= 0.9 * CHECKPOINT_MICROS) kept.push(position);
    else rmSync(path.join(checkpoints, `${position}.state`));
  }
  return kept;
}

/** Processor time of all threads, and time on the clock, from the question to the frame. */
async function timeFrame(thread, folder, row) {
  const [cpuBefore, began] = [process.cpuUsage(), performance.now()];
  let answer;
  do {
    answer = await thread.run({ folder, stamp: '', place: { row } });
    if (answer.failure) throw new Error(answer.failure.message);
  } while ('reached' in answer.value);
  if (answer.value.warnings.length > 0) throw new Error(answer.value.warnings[0]);
  const { user, system } = process.cpuUsage(cpuBefore);
  return { cpu: (user + system) / 1000, clock: performance.now() - began };
}

async function measure(command) {
  const run = htmLab(command, series);
  const kept = thinCheckpoints(run);
  const thread = new Piscina({
    filename: here('../../out/main/inspector.js'),
    maxThreads: 1,
    atomics: 'disabled',
  });
  const visit = async (rows) => {
    const times = [];
    for (const row of rows) {
      times.push(await timeFrame(thread, run.folder, row));
      await pause(STEP_PAUSE_MS);
    }
    return times;
  };
  const spread = (count, rowAt) => Array.from({ length: count }, (_, i) => rowAt(i));
  const middle = kept[kept.length >> 1];
  const farthest = [...kept.slice(1), ROWS].map((position) => position - 1).reverse();
  const report = (name, times) => {
    const cpu = times.map((time) => time.cpu).sort((a, b) => a - b);
    table[`${command}: ${name}`] = {
      'CPU ms, median': short(median(cpu)),
      '95%': short(cpu[Math.ceil(0.95 * cpu.length) - 1]),
      worst: short(cpu.at(-1)),
      'clock ms, median': short(median(times.map((time) => time.clock))),
    };
  };

  report('first row, with the start of the thread', await visit([Math.floor(0.75 * ROWS)]));
  report('jump to any row', await visit(spread(JUMPS, (i) => Math.floor(((0.31 + 0.618 * i) % 1) * ROWS))));
  report('jump to the row before a checkpoint', await visit(farthest));
  // The walk back passes the row from which the replay has to come from the checkpoint before.
  const top = Math.min(ROWS - 1 - STEPS, Math.ceil((middle + 500) / 256) * 256 + STEPS / 2);
  await visit([top]);
  report('step back', await visit(spread(STEPS, (i) => top - 1 - i)));
  await visit([top]);
  report('step forward', await visit(spread(STEPS, (i) => top + 1 + i)));
  await thread.destroy();
}

const series = writeLongSeries(ROWS);
const table = {};
for (const command of ['forecast', 'detect']) await measure(command);
console.table(table);
