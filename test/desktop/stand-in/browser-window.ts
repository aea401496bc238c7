import { EventEmitter } from 'node:events';
import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';

/** Emits an event, and says whether a listener prevented it. */
export function emitPreventable(emitter, name, ...details) {
  const event = new Event(name, { cancelable: true });
  emitter.emit(name, event, ...details);
  return event.defaultPrevented;
}

/** Runs a preload as the sandbox does: as a script that can require only `electron`. Gives the page's globals. */
function runPreload(file, ipcRenderer) {
  const globals = {};
  const electron = {
    ipcRenderer,
    contextBridge: { exposeInMainWorld: (name, api) => (globals[name] = api) },
    webUtils: { getPathForFile: (dropped) => dropped.pathOnDisk },
  };
  const require = (name) => {
    if (name !== 'electron') throw new Error(`A sandboxed preload cannot require ${name}.`);
    return electron;
  };
  runInNewContext(readFileSync(file, 'utf8'), { require, exports: {} });
  return globals;
}

/** Whatever passes between the two processes is a structured clone, and arrives later. */
class WebContents extends EventEmitter {
  constructor(preload, handlers) {
    super();
    Object.assign(this, { preload, handlers });
  }

  load(url) {
    this.mainFrame = { url, parent: null };
    this.emit('did-navigate', {}, url);
    this.ipcRenderer = Object.assign(new EventEmitter(), {
      invoke: async (channel, ...args) => {
        const copies = structuredClone(args);
        await new Promise(setImmediate);
        return structuredClone(
          await this.handlers.get(channel)({ sender: this, senderFrame: this.mainFrame }, ...copies),
        );
      },
    });
    this.page = runPreload(this.preload, this.ipcRenderer);
  }

  send(channel, ...args) {
    if (this.destroyed) throw new Error('Object has been destroyed');
    const [receiver, copies] = [this.ipcRenderer, structuredClone(args)];
    setImmediate(() => receiver.emit(channel, { sender: receiver }, ...copies));
  }

  /** The code sees the page's globals. A test may give those a `document`, or put a real page in its place. */
  async executeJavaScript(code) {
    await new Promise(setImmediate);
    if (this.destroyed) throw new Error('Object has been destroyed');
    return runInNewContext(code, { document: { querySelector: () => null }, ...this.page });
  }

  getOSProcessId = () => 4242;
  reload = () => this.load(this.mainFrame.url);
  isDestroyed = () => Boolean(this.destroyed);
  setWindowOpenHandler = (handler) => (this.openWindow = handler);
}

export function windowClass({ app, system, assertReady, lastWindowClosed }) {
  return class BrowserWindow extends EventEmitter {
    focused = true;
    minimized = false;
    maximized = false;
    progress = -1;

    constructor(options) {
      super();
      assertReady();
      const { x, y, width, height } = options;
      this.options = options;
      this.bounds = { x, y, width, height };
      this.webContents = new WebContents(options.webPreferences.preload, system.handlers);
      system.windows.push(this);
      app.emit('web-contents-created', {}, this.webContents);
    }

    close() {
      if (emitPreventable(this, 'close')) return;
      this.webContents.destroyed = true;
      system.windows.splice(system.windows.indexOf(this), 1);
      this.emit('closed');
      if (system.windows.length === 0) lastWindowClosed();
    }

    loadURL = async (url) => this.webContents.load(url);
    setProgressBar = (progress) => (this.progress = progress);
    getNormalBounds = () => this.bounds;
    isDestroyed = () => this.webContents.isDestroyed();
    isFocused = () => this.focused;
    isMinimized = () => this.minimized;
    isMaximized = () => this.maximized;
    maximize = () => (this.maximized = true);
    restore = () => (this.minimized = false);
    show = () => (this.focused = true);
  };
}
