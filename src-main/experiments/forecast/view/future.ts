import { formatCount, formatNumber, formatPercent, quote } from '../../../common/format';
import { formatTime } from '../../../common/time';
import type { SavedRun } from '../../../runner/kind';
import { FUTURE_FILE } from '../result-columns';
import type { PlannedConfig } from '../schema';
import { futureSpanText } from './spans';

/** A live run's path is not shown once the results are this far beyond it. */
const MOST_LAG_ROWS = 20_000;

export type Future = Awaited<ReturnType<typeof readFuture>>;

/** The shown series' part of `future.csv`. */
export async function readFuture(run: SavedRun<PlannedConfig>, lastRow: number) {
  const { categorical, id, mean } = run.config;
  const totals = mean ? ['mean', 'total', 'total_low', 'total_high'] : [];
  const numbers = ['row', 'rows_ahead', 'low', 'high', ...totals];
  const table = await run.table(FUTURE_FILE, {
    times: ['timestamp'],
    ...(categorical
      ? { numbers, texts: ['forecast', 'id'] }
      : { numbers: [...numbers, 'forecast'], texts: ['id'] }),
  });
  // A run that is being continued may not have cleared the file yet.
  const ids = table.texts('id');
  const isRecent = lastRow - table.numbers('row')[id === undefined ? 0 : ids.indexOf(id)] < MOST_LAG_ROWS;
  const length = run.record.status === 'finished' || (run.record.live && isRecent) ? table.length : 0;
  const isOwn = (_: unknown, at: number) => at < length && (id === undefined || ids[at] === id);
  const [times, rows, ahead, low, high, ...means] = ['timestamp', ...numbers].map((name) =>
    table.numbers(name).filter(isOwn),
  );
  const forecasts = Array.from<number | string>(
    categorical ? table.texts('forecast') : table.numbers('forecast'),
  ).filter(isOwn);
  /** The row that it was made from. NaN while there is no future. */
  const origin = rows[0] - ahead[0];
  const span = futureSpanText(ahead.at(-1) ?? 0, run.config);
  return { origin, span, rows, ahead, low, high, times, forecasts, means };
}

/** Without the parts that are 0 in all of them. */
export function shortTimes(times: Float64Array): string[] {
  const texts = Array.from(times, (time) => formatTime(time));
  const idle = [' 00:00:00', ':00'].find((end) => texts.every((text) => text.endsWith(end)));
  return idle ? texts.map((text) => text.slice(0, -idle.length)) : texts;
}

/** What comes next, in one sentence. */
export function outlookOf(future: Future, { field, id, level }: PlannedConfig): string | undefined {
  const { forecasts, span, ahead, means } = future;
  const [first] = forecasts;
  if (first === undefined || first === '' || Number.isNaN(first)) return undefined;
  const name = id === undefined ? field : `${field} of ${quote(id)}`;
  const start = `Over the next ${span.replace(/^1 /, '')}, ${name} should`;
  const stamps = shortTimes(future.times);
  const when = (at: number) =>
    stamps[at]
      ? `${stamps[at].includes(':') ? 'at' : 'on'} ${stamps[at]}`
      : `${formatCount(ahead[at], 'row')} ahead`;
  if (typeof first === 'string') {
    const change = forecasts.findIndex((each) => each !== first);
    if (change < 0) return `${start} be ${quote(first)}.`;
    return `${start} be ${quote(first)} at first, and turn ${quote(String(forecasts[change]))} ${when(change)}.`;
  }

  const values = forecasts.map(Number);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  // A large reading that moves little needs more digits.
  const shared = low === high ? 0 : Math.floor(Math.log10(Math.max(-low, high) / (high - low)));
  const text = (value?: number) => formatNumber(value, Math.min(9, 3 + Math.max(0, shared)));
  const interval = (from?: number, to?: number) =>
    Number.isFinite(from) ? ` (${formatPercent(level)} interval: ${text(from)} to ${text(to)})` : '';
  if (means.length > 0)
    return `${start} add up to about ${text(means[1].at(-1))}${interval(means[2].at(-1), means[3].at(-1))}.`;
  const end = `${text(values.at(-1))}${interval(future.low.at(-1), future.high.at(-1))}`;
  if (low === high) return `${start} be about ${end}.`;
  const [lowest, highest] = [values.indexOf(low), values.indexOf(high)];
  if ([low, high].every((each) => each === first || each === values.at(-1)))
    return `${start} ${lowest < highest ? 'rise' : 'fall'} from ${text(first)} to ${end}.`;
  return `${start} move between ${text(low)} and ${text(high)}, with its peak ${when(highest)}.`;
}
