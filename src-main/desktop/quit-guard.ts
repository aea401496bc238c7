import { app, dialog, type Event, type MessageBoxOptions } from 'electron';
import type { Lab } from '../lab/lab';
import type { MainWindow } from './main-window';

const question = (verb: string): MessageBoxOptions => ({
  type: 'question',
  message: 'A run is still under way.',
  detail: 'It will be interrupted and keep its results so far. You can resume it from the list of runs.',
  buttons: [`Interrupt and ${verb}`, 'Keep Running'],
  defaultId: 1,
  cancelId: 1,
  noLink: true,
});

/** Closing or quitting during a run asks first, then waits until each run has saved its place. */
export function guardRunsOnQuit(window: MainWindow, lab: Lab): void {
  let asking = false;

  async function holdBack(event: Event, verb: string, goOn: () => void): Promise<void> {
    if (lab.jobs.active.length === 0) return;
    event.preventDefault();
    if (asking) return;
    asking = true;
    try {
      const { response } = await (window.current
        ? dialog.showMessageBox(window.current, question(verb))
        : dialog.showMessageBox(question(verb)));
      if (response !== 0) return;
      await lab.jobs.close();
    } finally {
      asking = false;
    }
    goOn();
  }

  window.on('opened', (opened) => {
    opened.on('close', (event) => void holdBack(event, 'Close', () => window.current?.close()));
    // Windows sends no quit event at shutdown. The runs save their place if there is time, without holding it up.
    opened.on('query-session-end', () => void lab.jobs.close());
  });
  app.on('before-quit', (event) => void holdBack(event, 'Quit', () => app.quit()));
  app.on('will-quit', (event) => {
    event.preventDefault();
    // Electron would ignore a second `quit` this soon after the first.
    void lab.close().finally(() => app.exit());
  });
}
