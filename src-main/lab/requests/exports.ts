import { z } from 'zod';
import { exportRun } from '../../reports/export-run';
import type { Lab } from '../lab';
import { request, viewRequestSchema } from '../request';

export const exportRequests = (lab: Lab) => ({
  /** One file, for the window to save. */
  'runs.export': request({ id: z.string(), format: z.string(), view: viewRequestSchema }, async (input) => {
    const [file] = await exportRun(lab.catalogue.open(input.id), input.format, input.view);
    return file;
  }),
});
