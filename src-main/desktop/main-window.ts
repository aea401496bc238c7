import { EventEmitter } from 'node:events';
import { BrowserWindow, dialog, nativeTheme } from 'electron';
import { COLOURS, DARK_COLOURS } from '../views/charts/palette';
import type { LabEvent } from '../lab/events';
import { EVENT_CHANNEL } from './channels';
import { PAGE_URL } from './isolation';
import { lastWindowState, saveWindowState } from './window-state';

/** The app's one window. On macOS it may be closed and opened again: `opened` tells of each. */
export class MainWindow extends EventEmitter<{ opened: [BrowserWindow] }> {
  current?: BrowserWindow;
  private appStarted = false;
  private pageListens = false;
  private readonly waiting: LabEvent[] = [];

  constructor(private readonly files: { preload: string; icon: string }) {
    super();
  }

  open(): BrowserWindow {
    const { bounds, maximized } = lastWindowState();
    const { preload, icon } = this.files;
    const window = new BrowserWindow({
      ...bounds,
      minWidth: 960,
      minHeight: 600,
      title: 'HTM Lab',
      icon,
      backgroundColor: nativeTheme.shouldUseDarkColors ? DARK_COLOURS[COLOURS.paper] : COLOURS.paper,
      webPreferences: {
        preload,
        sandbox: true,
        contextIsolation: true,
        nodeIntegration: false,
        spellcheck: false,
      },
    });
    this.current = window;
    this.appStarted = true;
    if (maximized) window.maximize();
    window.on('close', () => saveWindowState(window));
    window.on('closed', () => {
      this.current = undefined;
      this.pageListens = false;
    });
    window.webContents.on('did-navigate', () => (this.pageListens = false));
    window.webContents.on('render-process-gone', (_event, { reason }) => {
      this.pageListens = false;
      if (reason !== 'clean-exit') void offerReload(window, reason);
    });
    this.emit('opened', window);
    // Loading also rejects when the window is closed meanwhile, which is no error.
    window.loadURL(PAGE_URL).catch((error: Error) => console.error(error.message));
    return window;
  }

  /** Brings the window to the front. Before the app has started there is nothing to do: it is about to open. */
  reveal(): void {
    if (!this.current) return void (this.appStarted && this.open());
    if (this.current.isMinimized()) this.current.restore();
    this.current.show();
  }

  /** Sends an event to the page, if there is one. A page that loads later fetches the state itself. */
  tell(event: LabEvent): void {
    const contents = this.current?.webContents;
    if (contents && !contents.isDestroyed()) contents.send(EVENT_CHANNEL, event);
  }

  /** Sends a user's command to the page, waiting until one listens. */
  ask(event: LabEvent): void {
    this.reveal();
    if (this.pageListens) this.tell(event);
    else this.waiting.push(event);
  }

  pageIsReady(): void {
    this.pageListens = true;
    for (const event of this.waiting.splice(0)) this.tell(event);
  }
}

async function offerReload(window: BrowserWindow, reason: string): Promise<void> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'error',
    message: `The window has stopped working (${reason}).`,
    detail: 'Runs go on, and your edits are kept.',
    buttons: ['Reload', 'Close'],
    cancelId: 1,
    noLink: true,
  });
  if (window.isDestroyed()) return;
  if (response === 0) window.webContents.reload();
  else window.close();
}
