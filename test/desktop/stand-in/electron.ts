import { EventEmitter } from 'node:events';
import { existsSync } from 'node:fs';
import { emitPreventable, windowClass } from './browser-window';

/**
 * The main process's `electron`, as its documentation describes it, and `system`: what the app has done to the
 * machine, and how the user will answer its dialogs. Calls that Electron refuses before or after `ready` throw.
 */
export function standInElectron({
  userData,
  args,
  otherInstance = false,
  packaged = true,
  sandboxed = true,
  workArea,
}) {
  const system = {
    userData,
    windows: [],
    notifications: [],
    sleepBlockers: new Set(),
    switches: {},
    schemes: new Map(),
    handlers: new Map(),
    /** The options of every dialog shown, and the answers for those to come. */
    dialogs: [],
    answers: [],
    shown: [],
    spelling: { enabled: true, languages: ['en-US'] },
  };
  let isReady = false;
  const ready = new Promise((resolve) => (system.becomeReady = () => resolve((isReady = true))));
  system.exited = new Promise((resolve) => (system.exit = resolve));
  const when = (wanted, value) => {
    if (isReady !== wanted)
      throw new Error(`Electron allows this only ${wanted ? 'after' : 'before'} ready.`);
    return value;
  };
  async function answer(...parentAndOptions) {
    when(true, system.dialogs.push(parentAndOptions.at(-1)));
    if (system.answers.length === 0) throw new Error('The test did not expect a dialog.');
    await new Promise(setImmediate);
    return system.answers.shift();
  }

  let quitting = false;
  function lastWindowClosed() {
    if (!quitting) return void (app.emit('window-all-closed') || app.quit());
    if (!emitPreventable(app, 'will-quit')) app.exit();
    quitting = false;
  }
  const app = Object.assign(new EventEmitter(), {
    isPackaged: packaged,
    whenReady: () => ready,
    getPath: () => system.userData,
    setPath(_name, folder) {
      if (!existsSync(folder)) throw new Error('Electron takes only a folder that exists.');
      system.userData = when(false, folder);
    },
    // Linux does not say whether a process is sandboxed.
    getAppMetrics: () =>
      system.windows.map(({ webContents }) => ({
        pid: webContents.getOSProcessId(),
        ...(process.platform !== 'linux' && { sandboxed }),
      })),
    getVersion: () => '0.0.0',
    commandLine: {
      appendSwitch: (name, value = '') => when(false, (system.switches[name] = value)),
      hasSwitch: (name) => args.includes(`--${name}`),
    },
    requestSingleInstanceLock(data) {
      system.handedOver = structuredClone(data);
      return !otherInstance;
    },
    setAppUserModelId: (id) => (system.appId = id),
    setAboutPanelOptions: (options) => (system.about = options),
    quit() {
      if (quitting || emitPreventable(app, 'before-quit')) return;
      quitting = true;
      if (system.windows.length === 0) lastWindowClosed();
      for (const window of [...system.windows]) window.close();
      quitting = false;
    },
    exit(code = 0) {
      for (const { webContents } of system.windows) webContents.destroyed = true;
      system.exit((system.exitCode = code));
    },
  });

  const defaultSession = {
    setPermissionRequestHandler: (handler) => (system.requestPermission = handler),
    setPermissionCheckHandler: (handler) => (system.checkPermission = handler),
    setSpellCheckerEnabled: (enabled) => (system.spelling.enabled = enabled),
    setSpellCheckerLanguages: (languages) => (system.spelling.languages = languages),
  };
  const display = () => when(true, { workArea: workArea ?? { x: 0, y: 0, width: 1920, height: 1080 } });
  let lastBlocker = -1;

  const electron = {
    app,
    BrowserWindow: windowClass({ app, system, assertReady: () => when(true), lastWindowClosed }),
    ipcMain: Object.assign(new EventEmitter(), {
      handle: (channel, handler) => system.handlers.set(channel, handler),
    }),
    dialog: {
      showOpenDialog: (...args) =>
        answer(...args).then((file) => ({ canceled: !file, filePaths: file ? [file] : [] })),
      showSaveDialog: (...args) =>
        answer(...args).then((file) => ({ canceled: !file, filePath: file ?? '' })),
      showMessageBox: (...args) =>
        answer(...args).then((given) => {
          const [label, checked] = [given].flat();
          return { response: args.at(-1).buttons.indexOf(label), checkboxChecked: Boolean(checked) };
        }),
      showErrorBox: (title, content) => system.dialogs.push({ title, content }),
    },
    Menu: {
      buildFromTemplate: (items) => ({ items, popup: () => (system.popup = items) }),
      setApplicationMenu: ({ items }) => (system.menu = items),
    },
    Notification: class extends EventEmitter {
      static isSupported = () => true;
      constructor(options) {
        super();
        this.options = options;
      }
      show = () => system.notifications.push(this);
    },
    nativeTheme: {
      themeSource: 'system',
      get shouldUseDarkColors() {
        return this.themeSource === 'dark';
      },
    },
    powerSaveBlocker: {
      start: () => system.sleepBlockers.add(++lastBlocker) && lastBlocker,
      stop: (id) => system.sleepBlockers.delete(id),
    },
    protocol: {
      registerSchemesAsPrivileged: (schemes) => when(false, (system.privileged = schemes)),
      handle: (scheme, handler) => when(true, system.schemes.set(`${scheme}:`, handler)),
    },
    screen: { getPrimaryDisplay: display, getDisplayMatching: display },
    session: {
      get defaultSession() {
        return when(true, defaultSession);
      },
    },
    shell: {
      showItemInFolder: (file) => system.shown.push(file),
      openExternal: async (url) => void system.shown.push(url),
      openPath: async (file) => system.shown.push(file) && '',
    },
  };
  return { electron, system };
}
