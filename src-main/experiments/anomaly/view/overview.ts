import { formatCount, formatNumber } from '../../../common/format';
import { sparkline } from '../../../views/charts/sparkline';
import type { TablePanel, TableRow } from '../../../views/panels';
import { SHOWN_STREAM } from './alert-table';
import type { Results } from './results';

/** The streams, in the order of `streamsOf`, ranked by their alerts. */
export function overviewTable(
  streams: readonly { key: string; name: string }[],
  shownKey: string,
  results: Results,
): TablePanel {
  const ranked = streams
    .map((stream, at) => ({ ...stream, ...results.ofStream(at) }))
    .sort((a, b) => b.alertCount - a.alertCount || b.topScore - a.topScore);
  const rows = ranked.map(
    ({ key, name, alertCount, topScore, thumbnail, column, length, positions, rowsSince }): TableRow => ({
      cells: [name, alertCount, topScore || null, length, rowsSince],
      card: {
        title: name,
        note: alertCount > 0 ? formatCount(alertCount, 'alert') : 'quiet',
        sparkline: sparkline(thumbnail, column, length, positions),
        controls: { stream: key, listed: SHOWN_STREAM },
        picked: key === shownKey,
      },
    }),
  );
  const alerting = ranked.filter(({ alertCount }) => alertCount > 0).length;
  return {
    type: 'table',
    layout: 'streams',
    id: 'streams',
    title: `Alerts in ${formatNumber(alerting)} of ${formatCount(streams.length, 'stream')}`,
    columns: [
      { title: 'Stream' },
      ...['Alerts', 'Highest score', 'Rows', 'Rows since an alert'].map((title) => ({
        title,
        numeric: true,
      })),
    ],
    orders: [
      { label: 'Most alerts', column: 1, descending: true },
      { label: 'Highest score', column: 2, descending: true },
      { label: 'Latest alert', column: 4 },
      { label: 'Name', column: 0 },
    ],
    rows,
  };
}
