import { expect, it, onTestFinished, vi } from 'vitest';
import { alertNotifier, NOTIFY_EVERY_MS } from '../../src-main/lab/live-alerts';

it('raises one notification at once, and one for all the alerts of the next seconds', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const events = [];
  const folder = { readRecord: () => ({ name: 'Pumps' }) };
  const { tell } = alertNotifier('a b', folder, { emit: (event) => events.push(event) });
  for (let row = 0; row < 100; row++)
    tell([{ stream: 'flow', value: row, expected: 2, reason: 'high', row }]);
  expect(events).toMatchObject([
    { title: 'Pumps', text: 'flow is 0, expected 2 (high)', route: '/runs/a%20b?alert=0' },
  ]);
  vi.advanceTimersByTime(5 * NOTIFY_EVERY_MS);
  expect(events.slice(1)).toMatchObject([
    { text: expect.stringContaining('98 other alerts'), route: '/runs/a%20b?alert=99' },
  ]);
});
