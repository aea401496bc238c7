import { z } from 'zod';
import { bytesOf, type ExportedFile, exportRun, isFolder, isWhole } from '../../reports/export-run';
import type { NamedFile } from '../../runner/kind';
import { writeChosenFile } from '../../runs/atomic-write';
import { slug } from '../../runs/new-folder';
import type { ViewRequest } from '../../views/panels';
import type { Lab } from '../lab';
import { request, viewRequestSchema } from '../request';

/** Always one file, for the window to save. */
export async function exportAsFile(
  lab: Lab,
  id: string,
  format: string,
  view: ViewRequest,
): Promise<ExportedFile> {
  const run = lab.catalogue.open(id);
  const files = await exportRun(run, format, view);
  if (!isFolder(files)) return files[0];
  const { zipSync } = await import('fflate');
  const content = zipSync(Object.fromEntries(files.map((file) => [file.name, bytesOf(file)])), { level: 1 });
  return { name: `${slug(run.record.name)}-${format}.zip`, content };
}

const wanted = { id: z.string(), format: z.string(), view: viewRequestSchema };

export const exportRequests = (lab: Lab) => ({
  'runs.export': request(wanted, async ({ id, format, view }): Promise<NamedFile> => {
    const file = await exportAsFile(lab, id, format, view);
    return { name: file.name, content: isWhole(file.content) ? file.content : bytesOf(file) };
  }),

  /** For an export too large to hand to the window. Browser mode has the route `/export` for that. */
  'desktop.export': request(wanted, async ({ id, format, view }) => {
    const { name, content } = await exportAsFile(lab, id, format, view);
    const file = await lab.desktop.pickSavePath(name);
    if (file) await writeChosenFile(file, content);
    return file;
  }),
});
