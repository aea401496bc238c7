import { formatCount, formatNumber, shortened } from '../common/format';
import type { Listener } from '../runner/kind';
import type { StreamEvent } from '../runner/stream/stream-model';
import type { RunFolder } from '../runs/run-folder';
import type { Cell } from '../runs/table-writer';
import type { LabEvents } from './events';

/** A run raises at most one notification in this time. It stands for all the alerts since the last. */
export const NOTIFY_EVERY_MS = 10_000;

const cellText = (cell: Cell) =>
  typeof cell === 'number' ? formatNumber(cell) : shortened(String(cell), 60);
const isThere = (cell: Cell) => cell !== null && !Number.isNaN(cell);

export function alertText({ stream, value, expected, reason, detail }: StreamEvent): string {
  const numbers = [
    isThere(value) && ` is ${cellText(value)}`,
    isThere(expected) && `, expected ${cellText(expected)}`,
  ];
  return `${shortened(stream, 60)}${numbers.filter(Boolean).join('')} (${[reason, detail].filter(Boolean).join(': ')})`;
}

/** Turns a live run's alerts into events of the lab, at a bounded rate. */
export function alertNotifier(id: string, folder: RunFolder, events: LabEvents): Listener {
  const { name } = folder.readRecord();
  let latest: StreamEvent | undefined;
  let count = 0;
  let pause: NodeJS.Timeout | undefined;

  function notify(): void {
    pause = undefined;
    if (!latest) return;
    const text = alertText(latest) + (count > 1 ? `, after ${formatCount(count - 1, 'other alert')}` : '');
    const route = `/runs/${encodeURIComponent(id)}${latest.row === null ? '' : `?alert=${latest.row}`}`;
    events.emit({ type: 'live-alert', id, title: name, text, route });
    [latest, count] = [undefined, 0];
    pause = setTimeout(notify, NOTIFY_EVERY_MS).unref();
  }

  return {
    wants: 'alerts',
    tell(alerts) {
      [latest, count] = [alerts.at(-1), count + alerts.length];
      if (!pause) notify();
      return true;
    },
  };
}
