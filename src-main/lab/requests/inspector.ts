import path from 'node:path';
import { z } from 'zod';
import { Inspector } from '../inspector';
import type { Lab } from '../lab';
import { request, viewRequestSchema } from '../request';

const id = z.string();
const index = z.int().min(0);
const stream = z.string().optional();

export function inspectorRequests(lab: Lab) {
  const inspector = new Inspector(path.join(lab.options.entryFolder, 'inspector.js'));
  lab.onClose(() => inspector.close());
  const folderOf = (runId: string) => lab.catalogue.folder(runId);

  return {
    'inspector.outline': request({ id, stream }, (input) =>
      inspector.outline(folderOf(input.id), input.stream),
    ),

    /** Gives `{ reached }` when the row is still far off. Ask again. */
    'inspector.frame': request(
      {
        id,
        row: index,
        stream,
        column: index.optional(),
        horizon: index.optional(),
        controls: viewRequestSchema.shape.controls.optional(),
      },
      ({ id: runId, ...place }) => inspector.frame(folderOf(runId), place),
    ),

    /** A row's SDRs, for the workbench. */
    'inspector.sdrs': request({ id, row: index, stream }, async ({ id: runId, ...place }) => {
      const folder = folderOf(runId);
      let frame = await inspector.frame(folder, place);
      while ('reached' in frame) frame = await inspector.frame(folder, place);
      const { right, wrong, bursting } = frame.columns;
      const columns = (name: string, bits: number[]) => ({
        name,
        size: frame.columnCount,
        bits: bits.sort((a, b) => a - b),
      });
      return {
        rows: (await inspector.outline(folder)).rows,
        sdrs: [
          { name: 'Input bits', size: frame.inputSize, bits: [...frame.bits] },
          columns('Active columns', [...right, ...bursting]),
          columns('Predicted columns', [...right, ...wrong]),
        ],
      };
    }),
  };
}
