import { Notification, powerSaveBlocker } from 'electron';
import type { Lab } from '../lab/lab';
import type { RunRecord } from '../runs/run-record';
import type { MainWindow } from './main-window';

const LONG_RUN_SECONDS = 15;
/** Electron's values for a task bar without progress, and for progress of unknown extent. */
const NO_PROGRESS = -1;
const UNKNOWN_PROGRESS = 2;

/** Tells the system about runs: progress on the task bar, no sleep meanwhile, and a notification after a long one or at an alert. */
export function showRunActivity(window: MainWindow, lab: Lab): void {
  const shares = new Map<string, number>();
  // Held, because a notification that is garbage-collected no longer reports its click.
  const notifications = new Map<string, Notification>();
  let sleepBlocker: number | undefined;

  function refresh(): void {
    const busy = lab.jobs.active.length > 0;
    const share = [...shares.values()].reduce((sum, part) => sum + part, 0) / shares.size;
    window.current?.setProgressBar(!busy ? NO_PROGRESS : shares.size > 0 ? share : UNKNOWN_PROGRESS);
    if (busy) {
      sleepBlocker ??= powerSaveBlocker.start('prevent-app-suspension');
    } else if (sleepBlocker !== undefined) {
      powerSaveBlocker.stop(sleepBlocker);
      sleepBlocker = undefined;
    }
  }

  function announce(id: string, { name, status, timing }: RunRecord): void {
    const isNews = (status === 'finished' || status === 'failed') && timing.seconds >= LONG_RUN_SECONDS;
    if (!isNews) return;
    // The name is the title, because Linux reads the body as markup.
    notify(id, { title: name, body: `The run has ${status}.` }, `/runs/${encodeURIComponent(id)}`);
  }

  function notify(id: string, text: { title: string; body: string }, route: string): void {
    // A window in front shows the news itself.
    if (window.current?.isFocused() || !Notification.isSupported()) return;
    const notification = new Notification(text);
    notification.on('click', () => window.ask({ type: 'navigate', route }));
    notifications.set(id, notification);
    notification.show();
  }

  lab.events.listen((event) => {
    if (event.type === 'run-progress' && event.progress) {
      shares.set(event.id, Math.min(1, event.progress.done / (event.progress.total || 1)));
    } else if (event.type === 'run-ended') {
      shares.delete(event.id);
      announce(event.id, event.record);
    } else if (event.type === 'live-alert') {
      // Users' text must not be markup.
      notify(event.id, { title: event.title, body: event.text.replace(/[<>&]/g, ' ') }, event.route);
    }
    refresh();
  });
}
