import { readFileSync } from 'node:fs';
import { kindNamed } from '../../../src-main/runner/registry';
import { writeScratchFile } from '../../support/inline-run';

/** Trials of a few milliseconds. */
export const QUICK_BASE = {
  kind: 'evidence',
  num_objects: 6,
  sdr_length: 32,
  sdr_on_bits: 8,
  anneal_epochs: 3,
  log_pth: false,
};
export const SMALL_MODEL = { pooler: { columnDimensions: [128], numActiveColumnsPerInhArea: 16 } };

export const sweepOf = (more) => ({ kind: 'sweep', base: QUICK_BASE, ...more });
export const resultsText = (folder) => readFileSync(folder.file('results.csv'), 'utf8');
export const viewOf = (run, controls = {}) => kindNamed(run.record.kind).view(run, { controls });
export const panelOf = (view, id) =>
  view.sections.flatMap(({ panels }) => panels).find((panel) => panel.id === id);

export const cycle = (row) => 10 * (row % 7) + ((row * row) % 5);

export function writeSeries(valueAt = cycle, rows = 300, folder = undefined) {
  const lines = Array.from({ length: rows }, (_, row) => `${valueAt(row)}\n`);
  return writeScratchFile('series.csv', `value\n${lines.join('')}`, folder);
}
