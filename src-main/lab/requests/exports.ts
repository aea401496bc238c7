import { z } from 'zod';
import type { NamedFile } from '../../runner/kind';
import { exportRun, isFolder } from '../../reports/export-run';
import { slug } from '../../runs/new-folder';
import type { Lab } from '../lab';
import { request, viewRequestSchema } from '../request';

export const exportRequests = (lab: Lab) => ({
  /** Always one file, for the window to save. */
  'runs.export': request(
    { id: z.string(), format: z.string(), view: viewRequestSchema },
    async ({ id, format, view }): Promise<NamedFile> => {
      const run = lab.catalogue.open(id);
      const files = await exportRun(run, format, view);
      if (!isFolder(files)) return files[0];
      const { zipSync } = await import('fflate');
      const entries = files.map(({ name, content }) => [name, Buffer.from(content)]);
      const content = zipSync(Object.fromEntries(entries), { level: 1 });
      return { name: `${slug(run.record.name)}-${format}.zip`, content };
    },
  ),
});
