import { formatNumber } from '../../../common/format';
import { formatTime } from '../../../common/time';
import type { TablePanel, TableRow } from '../../../views/panels';
import { REASONS } from '../../../models/detector/detector';
import type { AnomalyConfig } from '../schema';
import { hasSeveralStreams, isLabelled, streamName, watchedFields } from '../streams';
import { strongest } from './charts';
import type { Alert, Results } from './results';

const MAX_ROWS = 500;
/** How many of its stream's rows a click shows on each side of an alert. */
const FOCUS_ROWS = 150;

const WORDS = new Map<string, string>(Object.entries(REASONS));

/** The value of the control that chooses a stream. */
export const streamKey = (id: string, field: string) => JSON.stringify([id, field]);

export function describeAlert(config: AnomalyConfig, results: Results, { id, row }: Alert) {
  const field = results.fields[row] ?? watchedFields(config)[0];
  return {
    time: formatTime(results.table.numbers('timestamp')[row]),
    stream: streamName(config, { field, id: config.splitBy === undefined ? undefined : id }),
    key: streamKey(id, field),
    reason: WORDS.get(results.reasons[row]) ?? '',
  };
}

export function alertTable(config: AnomalyConfig, results: Results, alerts: readonly Alert[]): TablePanel {
  const { table } = results;
  const windows = isLabelled(config) ? table.numbers('window') : undefined;
  const isSeveral = hasSeveralStreams(config);
  const listed = strongest(alerts, MAX_ROWS, (alert) => alert.score);
  const described = listed.map((alert) => ({ ...alert, ...describeAlert(config, results, alert) }));
  const hasTime = described.some(({ time }) => time !== '');
  const values = table.numbers('value');

  type Entry = (typeof described)[number];
  const label = ({ row }: Entry) =>
    windows?.[row] === 0 ? 'False alarm' : windows?.[row] ? 'Labelled' : null;
  const columns = [
    hasTime && { title: 'Time', cell: ({ time }: Entry) => time },
    { title: 'Row', numeric: true, cell: ({ row }: Entry) => row },
    isSeveral && { title: 'Stream', cell: ({ stream }: Entry) => stream },
    described.some(({ row }) => !Number.isNaN(values[row])) && {
      title: 'Value',
      numeric: true,
      cell: ({ row }: Entry) => (Number.isNaN(values[row]) ? null : values[row]),
    },
    { title: 'Score', numeric: true, cell: ({ score }: Entry) => score.toFixed(2) },
    { title: 'Reason', cell: ({ reason }: Entry) => reason },
    windows !== undefined && { title: 'Label', cell: label },
  ].filter((column) => column !== false);

  const rows = described.map((entry): TableRow => {
    const { series, position, row, key } = entry;
    return {
      cells: columns.map(({ cell }) => cell(entry)),
      focus: {
        row,
        range: [series.xAt(position - FOCUS_ROWS), series.xAt(position + FOCUS_ROWS)],
        controls: isSeveral ? { stream: key } : undefined,
      },
    };
  });
  const cut =
    listed.length < alerts.length
      ? ` These are the ${MAX_ROWS} strongest of ${formatNumber(alerts.length)}.`
      : '';
  return {
    type: 'table',
    id: 'alerts',
    title: 'Alerts',
    help: `Click one to zoom the charts to it.${cut}`,
    columns: columns.map(({ cell, ...column }) => column),
    rows,
    empty: 'No row reaches the threshold.',
  };
}
