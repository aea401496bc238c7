import { createHash } from 'node:crypto';
import { kindNamed } from '../../src-main/runner/registry';
import { readResults } from './inline-run';

const hash = (value) => createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 16);
const isTiming = (name) => /seconds|micros/i.test(name);

/** A run's metrics, and a hash of each column of its results. A later release may add to both. */
export function resultsFingerprint(run) {
  const rows = readResults(run);
  const names = Object.keys(rows[0]);
  const untimed = (entries) => Object.fromEntries(entries.filter(([name]) => !isTiming(name)));
  return {
    rows: rows.length,
    order: names.join(),
    columns: untimed(names.map((name) => [name, hash(rows.map((row) => row[name]))])),
    metrics: untimed(Object.entries(run.record.metrics)),
  };
}

/** What the inspector shows of the model at these rows. */
export async function framesFingerprint(run, rows) {
  const replay = await kindNamed(run.record.kind).replay(run);
  const frames = {};
  for (const row of rows) {
    const { bits, columns, column, memory, outcomes, warnings } = await replay.frame({ row }, Infinity);
    frames[row] = {
      activity: hash([[...bits], columns]),
      column: hash([column.index, column.cells.map((cell) => cell.segment?.synapses)]),
      synapses: memory.synapses,
      outcomes: outcomes.map(({ figures }) => figures[0].value),
      warnings,
    };
  }
  return frames;
}
