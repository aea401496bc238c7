import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { app, dialog, ipcMain, type IpcMainInvokeEvent, nativeTheme } from 'electron';
import { describeFailure } from '../runner/failure';
import { createDispatcher, type Dispatcher, type Reply } from '../lab/api';
import { Lab } from '../lab/lab';
import { READY_REQUEST, REQUEST_CHANNEL } from './channels';
import { isolateSession, PAGE_URL, prepareIsolation } from './isolation';
import { claimInstance, launchOptions, selfCheckOptions } from './launch';
import { MainWindow } from './main-window';
import { installMenus } from './menus';
import { nativeDialogs } from './native-dialogs';
import { guardRunsOnQuit } from './quit-guard';
import { showRunActivity } from './run-activity';
import { mayRunAsLaunched } from './sandbox';
import { SelfCheck } from './self-check';
import { storedSettings } from './stores';

/** As in electron-builder.yml. Windows shows notifications only under the installer's id. */
const APP_ID = 'app.htmlab.HtmLab';

const mainFolder = path.dirname(fileURLToPath(import.meta.url));
const built = (...parts: string[]) => path.join(mainFolder, '..', ...parts);
/** The installed app is an archive. What threads and the system open lies unpacked beside it. */
const unpacked = (file: string) => file.replace(/\bapp\.asar(?=[\\/])/, 'app.asar.unpacked');
const icon = unpacked(built('..', 'resources', 'icon.png'));

const window = new MainWindow({ preload: built('preload', 'index.cjs'), icon });
const checkOptions = selfCheckOptions();
const selfCheck = checkOptions && new SelfCheck(checkOptions.reportFile);

function answerRequests(dispatch: Dispatcher): void {
  const isOurPage = ({ sender, senderFrame }: IpcMainInvokeEvent) =>
    sender === window.current?.webContents &&
    senderFrame?.parent === null &&
    senderFrame.url.startsWith(PAGE_URL);

  ipcMain.handle(REQUEST_CHANNEL, async (event, name: unknown, input: unknown): Promise<Reply> => {
    if (!isOurPage(event)) return { ok: false, message: 'HTM Lab answers only its own page.' };
    return name === READY_REQUEST ? { ok: true, value: window.pageIsReady() } : dispatch(name, input);
  });
}

async function start(): Promise<void> {
  if (!selfCheck && !(await mayRunAsLaunched())) return app.quit();
  const lab = new Lab({
    entryFolder: unpacked(mainFolder),
    ...launchOptions(),
    ...(selfCheck && { workspace: selfCheck.workspace }),
    desktop: { ...nativeDialogs(window), storage: storedSettings('settings') },
  });
  const applyTheme = () => (nativeTheme.themeSource = lab.settings.get('theme'));
  applyTheme();
  lab.events.listen((event) => {
    if (event.type === 'settings-changed') applyTheme();
    window.tell(event);
  });

  isolateSession(built('renderer'));
  answerRequests(createDispatcher(lab));
  installMenus(window, lab, icon);
  showRunActivity(window, lab);
  if (selfCheck) return selfCheck.run(window, lab);
  guardRunsOnQuit(window, lab);
  app.on('activate', () => window.reveal());
  app.on('window-all-closed', () => process.platform === 'darwin' || app.quit());
  window.open();
}

if (selfCheck || claimInstance(window)) {
  if (process.platform === 'win32') app.setAppUserModelId(app.isPackaged ? APP_ID : process.execPath);
  prepareIsolation();
  // Not awaited: Electron becomes ready only after this module has finished loading.
  app
    .whenReady()
    .then(start)
    .catch((error: unknown) => {
      if (selfCheck) return selfCheck.fail(error);
      dialog.showErrorBox('HTM Lab could not start', describeFailure(error).message);
      app.exit(1);
    });
} else {
  app.quit();
}
