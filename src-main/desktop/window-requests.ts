import { ipcMain, type IpcMainInvokeEvent } from 'electron';
import type { Dispatcher, Reply } from '../lab/api';
import { READY_REQUEST, REQUEST_CHANNEL } from './channels';
import { PAGE_URL } from './isolation';
import type { MainWindow } from './main-window';

export function answerRequests(window: MainWindow, dispatch: Dispatcher): void {
  const isOurPage = ({ sender, senderFrame }: IpcMainInvokeEvent) =>
    sender === window.current?.webContents &&
    senderFrame?.parent === null &&
    senderFrame.url.startsWith(PAGE_URL);

  ipcMain.handle(REQUEST_CHANNEL, async (event, name: unknown, input: unknown): Promise<Reply> => {
    if (!isOurPage(event)) return { ok: false, message: 'HTM Lab answers only its own page.' };
    return name === READY_REQUEST ? { ok: true, value: window.pageIsReady() } : dispatch(name, input);
  });
}
