export interface Upload {
  /** With its folders, when a whole folder is sent. */
  name: string;
  file: File;
}

/** Sends a file, or the files of one folder, to the workspace. Returns where that file or folder now is. */
export async function upload(uploads: Upload[]): Promise<string> {
  if (uploads.length === 0) throw new Error('That folder is empty.');
  const batch = crypto.randomUUID();
  let path = '';
  for (const [at, { name, file }] of uploads.entries()) {
    const query = new URLSearchParams({ batch, name, ...(at < uploads.length - 1 && { more: '' }) });
    const response = await fetch(`upload?${query}`, { method: 'POST', body: file });
    path = await response.text();
    if (!response.ok) throw new Error(path);
  }
  return path;
}

/** A dropped file, or everything in a dropped folder. */
export async function filesIn(entry: FileSystemEntry): Promise<Upload[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) =>
      (entry as FileSystemFileEntry).file(resolve, reject),
    );
    return [{ name: entry.fullPath.slice(1), file }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const uploads: Upload[] = [];
  for (;;) {
    const children = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (children.length === 0) return uploads;
    for (const child of children) uploads.push(...(await filesIn(child)));
  }
}
