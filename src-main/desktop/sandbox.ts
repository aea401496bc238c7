import { app, dialog, type WebContents } from 'electron';
import { storedSettings } from './stores';

const isSwitchedOff = () => app.commandLine.hasSwitch('no-sandbox');

/** Only macOS and Windows report on a process. On Linux, Chromium aborts rather than run without its sandbox unasked. */
export function isSandboxed(page: WebContents): boolean {
  const metric = app.getAppMetrics().find(({ pid }) => pid === page.getOSProcessId());
  return !isSwitchedOff() && (process.platform === 'linux' || metric?.sandboxed === true);
}

/** An AppImage's launcher drops the sandbox without a word where user namespaces are denied. The user decides. */
export async function mayRunAsLaunched(): Promise<boolean> {
  if (!process.env.APPIMAGE || !isSwitchedOff()) return true;
  const store = storedSettings('sandbox');
  if (store.read().accepted === true) return true;
  const { response, checkboxChecked } = await dialog.showMessageBox({
    type: 'warning',
    message: "This AppImage is starting without Chromium's sandbox.",
    detail:
      'The sandbox confines the window, in case a file exploits a flaw in it. An AppImage cannot use it on a system ' +
      'that denies user namespaces, such as Ubuntu 24.04 and later. The deb package keeps the sandbox on.',
    buttons: ['Open Without Sandbox', 'Quit'],
    defaultId: 1,
    cancelId: 1,
    checkboxLabel: 'Do not ask again',
    noLink: true,
  });
  if (response === 0 && checkboxChecked) store.write({ accepted: true });
  return response === 0;
}
