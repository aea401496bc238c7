import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { EVENT_CHANNEL, READY_REQUEST, REQUEST_CHANNEL } from '../src-main/desktop/channels';
import type { LabEvent } from '../src-main/lab/events';
import type { DesktopBridge } from '../src-renderer/lab/transport';

const bridge: DesktopBridge = {
  request: (name, input) => ipcRenderer.invoke(REQUEST_CHANNEL, name, input),
  // Electron's own event stays here: it would give the page the whole of ipcRenderer.
  onEvent: (listener) => void ipcRenderer.on(EVENT_CHANNEL, (_source, event: LabEvent) => listener(event)),
  ready: () => void ipcRenderer.invoke(REQUEST_CHANNEL, READY_REQUEST),
  pathOf: (file) => webUtils.getPathForFile(file),
};

contextBridge.exposeInMainWorld('htmLab', bridge);
