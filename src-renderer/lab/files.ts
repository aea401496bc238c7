import { shallowRef } from 'vue';
import { call, desktop } from './client';
import { filesIn, upload } from './upload';

type Pickable = 'file' | 'folder';

/** Set while browser mode's own chooser is open. */
export const choosing = shallowRef<{ what: Pickable; choose(path?: string): void }>();

/** Asks the user for a file or folder, and gives a path that the lab can read. */
export async function pickPath(what: Pickable): Promise<string | undefined> {
  if (desktop) return call('desktop.pick', { what });
  const path = await new Promise<string | undefined>((choose) => (choosing.value = { what, choose }));
  choosing.value = undefined;
  return path;
}

/** Call it within the drop event: the browser takes the data back afterwards. */
export async function droppedPaths({ files, items }: DataTransfer): Promise<string[]> {
  const host = desktop;
  if (host) return [...files].map((file) => host.pathOf(file));
  const entries = [...items].filter(({ kind }) => kind === 'file').map((item) => item.webkitGetAsEntry());
  return Promise.all(
    [...files].map(async (file, at) => {
      const entry = entries[at];
      return upload(entry?.isDirectory ? await filesIn(entry) : [{ name: file.name, file }]);
    }),
  );
}

/** A save dialog on the desktop, and a download in a browser. */
export async function saveFile(name: string, content: string | Uint8Array): Promise<void> {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : new Uint8Array(content);
  if (desktop) return void (await call('desktop.save', { name, bytes }));
  const href = URL.createObjectURL(new Blob([bytes], { type: 'application/octet-stream' }));
  download(href, name);
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function download(href: string, name = ''): void {
  Object.assign(document.createElement('a'), { href, download: name }).click();
}

export const baseName = (path: string) => path.split(/[\\/]/).at(-1) ?? path;
