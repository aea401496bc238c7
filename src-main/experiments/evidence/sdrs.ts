import { assertInput, assertInteger } from '../../common/errors';
import type { NamedFile, RunSdrs, SavedRun } from '../../runner/kind';
import { RESULTS_FILE } from '../../runs/run-folder';
import { TableReader } from '../../runs/table-reader';
import { parseBits } from './bits';
import type { EvidenceConfig } from './schema';

async function readSdrs({ folder }: SavedRun<EvidenceConfig>) {
  // Not through the cache, which is for files that only grow.
  const results = await new TableReader(folder.file(RESULTS_FILE), { texts: ['object', 'bits'] }).read();
  assertInput(results.length > 0, 'This run has no SDRs yet.');
  return { objects: results.texts('object'), bits: results.texts('bits') };
}

export async function sdrOfObject(run: SavedRun<EvidenceConfig>, row: number): Promise<RunSdrs> {
  const { objects, bits } = await readSdrs(run);
  assertInteger('The row', row, 0, objects.length - 1);
  const sdr = { name: objects[row], size: run.config.sdr_length, bits: parseBits(bits[row]) };
  return { rows: objects.length, sdrs: [sdr] };
}

export async function sdrsAsJson(run: SavedRun<EvidenceConfig>): Promise<NamedFile[]> {
  const { objects, bits } = await readSdrs(run);
  const sdrs = objects.map((object, at) => JSON.stringify({ object, bits: parseBits(bits[at]) }));
  const sizes = `"sdrLength": ${run.config.sdr_length}, "onBits": ${run.config.sdr_on_bits}`;
  return [{ name: 'sdrs.json', content: `{${sizes}, "sdrs": [\n${sdrs.join(',\n')}\n]}\n` }];
}
