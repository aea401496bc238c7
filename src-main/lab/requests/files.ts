import { lstatSync, readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { csvLine } from '../../data/text/csv-cell';
import { writeChosenFile } from '../../runs/atomic-write';
import { makeFolder } from '../../runs/make-folder';
import type { Lab } from '../lab';
import { openPath } from '../open-path';
import { request } from '../request';

const MAX_RECENT_FILES = 10;

/** Release 1.0.0 gave each upload a folder, named by the time. */
const OLD_BATCH = /^\d{8}-\d{6}-\d{3}$/;

function entriesOf(folder: string) {
  return readdirSync(folder)
    .filter((name) => !name.startsWith('.'))
    .flatMap((name) => {
      const file = path.join(folder, name);
      const stats = statSync(file, { throwIfNoEntry: false });
      return stats ? { name, path: file, isFolder: stats.isDirectory(), bytes: stats.size } : [];
    });
}

/** Of those with one name and size, the latest. */
function uploadedFiles(data: string) {
  if (!lstatSync(data, { throwIfNoEntry: false })?.isDirectory()) return [];
  const files = entriesOf(data)
    .flatMap((entry) => (entry.isFolder && OLD_BATCH.test(entry.name) ? entriesOf(entry.path) : entry))
    .filter(({ isFolder }) => !isFolder);
  return [...new Map(files.map((file) => [`${file.name}/${file.bytes}`, file])).values()];
}

export function fileRequests(lab: Lab) {
  return {
    /** Finds out what a dropped or chosen file is: a run, a config, or data. */
    'files.open': request({ path: z.string() }, async (input) => {
      const file = lab.workspace.checkPath(input.path);
      const opened = await openPath(file, lab.catalogue);
      const others = lab.settings.get('recentFiles').filter((recent) => recent !== file);
      lab.settings.set({ recentFiles: [file, ...others].slice(0, MAX_RECENT_FILES) });
      lab.events.emit({ type: 'settings-changed' });
      return opened;
    }),

    /** One folder of the workspace, for browser mode's own file chooser. The uploads stand at the top. */
    'files.list': request({ folder: z.string() }, (input) => {
      makeFolder(lab.workspace.root);
      const folder = lab.workspace.checkPath(input.folder);
      const entries = entriesOf(folder);
      if (folder === lab.workspace.root) entries.push(...uploadedFiles(lab.workspace.folder('data')));
      return entries.sort((a, b) => Number(b.isFolder) - Number(a.isFolder) || a.name.localeCompare(b.name));
    }),

    /** Makes the window's numbers a CSV file, with users' text inert. */
    'files.csv': request(
      { rows: z.array(z.array(z.union([z.string(), z.number(), z.nan(), z.null()]))) },
      ({ rows }) => rows.map(csvLine).join(''),
    ),

    'desktop.pick': request({ what: z.enum(['file', 'folder']) }, ({ what }) => lab.desktop.pickPath(what)),

    'desktop.pickSavePath': request({ name: z.string() }, ({ name }) => lab.desktop.pickSavePath(name)),

    /** Asks where, and saves there. The window never names the place itself. */
    'desktop.save': request(
      { name: z.string(), bytes: z.instanceof(Uint8Array) },
      async ({ name, bytes }) => {
        const file = await lab.desktop.pickSavePath(path.basename(name));
        if (file) await writeChosenFile(file, bytes);
        return file;
      },
    ),

    'desktop.showRun': request({ id: z.string() }, ({ id }) =>
      lab.desktop.showInFolder(lab.catalogue.folder(id).path),
    ),
  };
}
