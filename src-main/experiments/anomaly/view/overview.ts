import { formatCount, formatNumber } from '../../../common/format';
import { sparkline } from '../../../views/charts/sparkline';
import type { TablePanel, TableRow } from '../../../views/panels';
import { momentText, SHOWN_STREAM } from './alert-table';
import type { Results } from './results';

/** `streams` are in the order of `streamsOf`. The table has them in that of `Results.ranking`. */
export function overviewTable(
  streams: readonly { key: string; name: string }[],
  shownKey: string,
  results: Results,
): TablePanel {
  const ranked = results.ranking().map((stream) => ({ ...stream, ...streams[stream.place] }));
  const hasClock = ranked.every(({ last }) => !Number.isNaN(last?.time));
  const hasEnded = ranked.some(({ endedAt }) => endedAt !== undefined);
  const rows = ranked.map((stream): TableRow => {
    const { key, name, alertCount, topScore, thumbnail, column, length, positions, last, isDaily } = stream;
    const ended = stream.endedAt === undefined ? null : momentText(stream.endedAt, 0, isDaily);
    const latest = last && (hasClock ? momentText(last.time, 0, isDaily) : length - 1 - last.position);
    return {
      cells: [name, alertCount, topScore || null, length, latest ?? null, ...(hasEnded ? [ended] : [])],
      card: {
        title: name,
        note: alertCount > 0 ? formatCount(alertCount, 'alert') : 'quiet',
        lines: ended ? [`Stopped ${ended.slice(0, 16)}`] : undefined,
        sparkline: sparkline(thumbnail, column, length, positions),
        controls: { stream: key, listed: SHOWN_STREAM },
        picked: key === shownKey,
      },
    };
  });
  const alerting = ranked.filter(({ alertCount }) => alertCount > 0).length;
  return {
    type: 'table',
    layout: 'streams',
    id: 'streams',
    title: `Alerts in ${formatNumber(alerting)} of ${formatCount(streams.length, 'stream')}`,
    columns: [
      { title: 'Stream' },
      ...['Alerts', 'Highest score', 'Rows'].map((title) => ({ title, numeric: true })),
      hasClock ? { title: 'Latest alert' } : { title: 'Rows since an alert', numeric: true },
      ...(hasEnded ? [{ title: 'Stopped early' }] : []),
    ],
    orders: [
      { label: 'Most pressing' },
      { label: 'Most alerts', column: 1, descending: true },
      { label: 'Highest score', column: 2, descending: true },
      { label: 'Latest alert', column: 4, descending: hasClock },
      ...(hasEnded ? [{ label: 'Stopped early', column: 5, descending: true }] : []),
      { label: 'Name', column: 0 },
    ],
    rows,
  };
}
