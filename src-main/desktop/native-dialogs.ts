import path from 'node:path';
import { dialog, shell } from 'electron';
import type { DesktopHost } from '../lab/lab';
import type { MainWindow } from './main-window';

export function nativeDialogs(window: MainWindow): DesktopHost {
  // Left to itself, every dialog would start in Downloads.
  let lastFolder: string | undefined;
  function chosen(file: string | undefined): string | undefined {
    if (file) lastFolder = path.dirname(file);
    return file || undefined;
  }

  return {
    async pickPath(what) {
      if (!window.current) return undefined;
      // No filter: what a file holds is found from its content.
      const { canceled, filePaths } = await dialog.showOpenDialog(window.current, {
        defaultPath: lastFolder,
        properties: what === 'file' ? ['openFile'] : ['openDirectory', 'createDirectory'],
      });
      return canceled ? undefined : chosen(filePaths[0]);
    },

    async pickSavePath(suggestedPath) {
      if (!window.current) return undefined;
      const extension = path.extname(suggestedPath).slice(1);
      const { canceled, filePath } = await dialog.showSaveDialog(window.current, {
        defaultPath: lastFolder ? path.resolve(lastFolder, suggestedPath) : suggestedPath,
        filters: extension ? [{ name: extension.toUpperCase(), extensions: [extension] }] : [],
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      });
      return canceled ? undefined : chosen(filePath);
    },

    showInFolder: (file) => shell.showItemInFolder(file),
  };
}
