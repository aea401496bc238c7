import { assertInput, assertInteger } from '../../common/errors';
import { RESULTS_FILE } from '../../runs/run-folder';
import { TableReader } from '../../runs/table-reader';
import { evidenceSchema } from '../../experiments/evidence/schema';
import type { SavedRun } from '../../runner/kind';
import { openTrained, respond } from '../../experiments/pooler/view/trained-pooler';

const NONE_YET = 'This run has no SDRs yet.';

export interface RunSdrs {
  rows: number;
  sdrs: { name: string; size: number; bits: number[] }[];
}

/** The SDRs of one object of an evidence run, or of one input of a pooler run. */
export async function runSdrs(run: SavedRun, row: number): Promise<RunSdrs> {
  if (run.record.kind === 'pooler') return poolerSdrs(run, row);
  assertInput(run.record.kind === 'evidence', 'Only evidence and pooler runs list their SDRs.');
  // Not through the cache, which is for files that only grow.
  const results = await new TableReader(run.folder.file(RESULTS_FILE), { texts: ['object', 'bits'] }).read();
  assertInput(results.length > 0, NONE_YET);
  assertInteger('The row', row, 0, results.length - 1);
  const bits = results.texts('bits')[row].split(' ').map(Number);
  const size = evidenceSchema.parse(run.config).sdr_length;
  return { rows: results.length, sdrs: [{ name: results.texts('object')[row], size, bits }] };
}

function poolerSdrs({ folder }: SavedRun, row: number): RunSdrs {
  const trained = openTrained(folder);
  assertInput(trained !== undefined, NONE_YET);
  const { names, size } = trained.inputs;
  assertInteger('The row', row, 0, names.length - 1);
  const { input, output } = respond(trained, row);
  return {
    rows: names.length,
    sdrs: [
      { name: `Input bits of ${names[row]}`, size, bits: input.toArray() },
      { name: `Columns for ${names[row]}`, size: output.size, bits: output.toArray() },
    ],
  };
}
