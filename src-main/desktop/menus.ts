import { app, dialog, Menu, shell, type BrowserWindow, type Input } from 'electron';
import { author, description, productName, version } from '../../package.json';
import { describeFailure } from '../runner/failure';
import type { Lab } from '../lab/lab';
import { makeFolder } from '../runs/make-folder';
import type { MainWindow } from './main-window';
import { menuTemplate, type MenuActions, type MenuState } from './menu-template';

function isRunShortcut({ type, key, control, meta, shift, alt }: Input): boolean {
  const modifier = process.platform === 'darwin' ? meta : control;
  return type === 'keyDown' && key === 'Enter' && modifier && !shift && !alt;
}

function offerContextMenu(window: BrowserWindow): void {
  window.webContents.on('context-menu', (_event, { isEditable, selectionText }) => {
    if (!isEditable && !selectionText) return;
    const roles = isEditable ? (['cut', 'copy', 'paste', 'selectAll'] as const) : (['copy'] as const);
    Menu.buildFromTemplate(roles.map((role) => ({ role }))).popup({ window });
  });
}

/** A new workspace has no folder until its first run. */
async function showFolder(folder: string): Promise<void> {
  try {
    makeFolder(folder);
    const problem = await shell.openPath(folder);
    if (problem) throw new Error(problem);
  } catch (error) {
    dialog.showErrorBox('The folder cannot be shown', describeFailure(error).message);
  }
}

/** Keeps the menus in step with the recent files and the screen on show. */
export function installMenus(window: MainWindow, lab: Lab, icon: string): void {
  const actions: MenuActions = {
    ask: (event) => window.ask(event),
    clearRecentFiles() {
      lab.settings.set({ recentFiles: [] });
      lab.events.emit({ type: 'settings-changed' });
    },
    showWorkspace: () => void showFolder(lab.workspace.root),
  };

  let state: MenuState = { recentFiles: [], editing: false };
  function show(changes: Partial<MenuState>): void {
    state = { ...state, ...changes };
    Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate(state, actions)));
  }
  const setEditing = (editing: boolean) => editing === state.editing || show({ editing });

  show({ recentFiles: lab.settings.get('recentFiles') });
  lab.events.listen(
    ({ type }) => type === 'settings-changed' && show({ recentFiles: lab.settings.get('recentFiles') }),
  );
  window.on('opened', (opened) => {
    offerContextMenu(opened);
    opened.on('closed', () => setEditing(false));
    opened.webContents.on('did-navigate-in-page', (_event, url) => setEditing(url.includes('#/experiments')));
    // The page sees keys before the menu does, and its YAML editor would take this one for a new line.
    opened.webContents.on('before-input-event', (event, input) => {
      if (!isRunShortcut(input)) return;
      event.preventDefault();
      if (!input.isAutoRepeat) window.tell({ type: 'menu', command: 'run' });
    });
  });

  app.setAboutPanelOptions({
    applicationName: productName,
    applicationVersion: version,
    copyright: `© ${author}. MIT licence.`,
    credits: description,
    iconPath: icon,
  });
}
