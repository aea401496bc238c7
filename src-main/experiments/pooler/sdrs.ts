import { assertInput, assertInteger } from '../../common/errors';
import type { RunSdrs, SavedRun } from '../../runner/kind';
import { openTrained, respond } from './view/trained-pooler';

export async function sdrsOfInput({ folder }: SavedRun, row: number): Promise<RunSdrs> {
  const trained = openTrained(folder);
  assertInput(trained !== undefined, 'This run has no SDRs yet.');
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
