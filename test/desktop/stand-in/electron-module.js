const electron = globalThis.standInElectron;

export default electron;
export const { app, BrowserWindow, dialog, ipcMain, Menu, nativeTheme, Notification } = electron;
export const { powerSaveBlocker, protocol, screen, session, shell } = electron;
