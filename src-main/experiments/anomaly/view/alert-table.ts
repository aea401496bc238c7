import { formatNumber } from '../../../common/format';
import { formatTime } from '../../../common/time';
import type { TablePanel, TableRow } from '../../../views/panels';
import { REASONS } from '../../../models/detector/scorer';
import type { AnomalyConfig } from '../schema';
import { hasSeveralStreams, isLabelled, streamName } from '../streams';
import type { Alert, Results } from './results';

const WORDS = new Map<string, string>(Object.entries(REASONS));

/** The value of the control that chooses a stream. */
export const streamKey = (id: string, field: string) => JSON.stringify([id, field]);

export function describeAlert(config: AnomalyConfig, { id, field, time, reason, detail }: Alert) {
  const words = WORDS.get(reason) ?? '';
  return {
    time: formatTime(time),
    stream: streamName(config, { field, id: config.splitBy === undefined ? undefined : id }),
    key: streamKey(id, field),
    reason: detail ? `${words.split(':')[0]}: ${detail}` : words,
  };
}

export function alertTable(config: AnomalyConfig, { listed, alertCount }: Results): TablePanel {
  const isSeveral = hasSeveralStreams(config);
  const described = listed.map((alert) => ({ ...alert, ...describeAlert(config, alert) }));
  const hasTime = described.some(({ time }) => time !== '');

  type Entry = (typeof described)[number];
  const label = ({ window }: Entry) => (window === 0 ? 'False alarm' : window ? 'Labelled' : null);
  const columns = [
    hasTime && { title: 'Time', cell: ({ time }: Entry) => time },
    { title: 'Row', numeric: true, cell: ({ row }: Entry) => row },
    isSeveral && { title: 'Stream', cell: ({ stream }: Entry) => stream },
    described.some(({ value }) => !Number.isNaN(value)) && {
      title: 'Value',
      numeric: true,
      cell: ({ value }: Entry) => (Number.isNaN(value) ? null : value),
    },
    described.some(({ expected }) => !Number.isNaN(expected)) && {
      title: 'Expected',
      numeric: true,
      cell: ({ expected }: Entry) => (Number.isNaN(expected) ? null : expected),
    },
    { title: 'Score', numeric: true, cell: ({ score }: Entry) => score.toFixed(2) },
    { title: 'Reason', cell: ({ reason }: Entry) => reason },
    isLabelled(config) && { title: 'Label', cell: label },
  ].filter((column) => column !== false);

  const rows = described.map((entry): TableRow => {
    const { surroundings, row, key } = entry;
    return {
      cells: columns.map(({ cell }) => cell(entry)),
      focus: {
        row,
        range: surroundings,
        controls: isSeveral ? { stream: key } : undefined,
      },
    };
  });
  const cut =
    listed.length < alertCount
      ? ` These are the ${listed.length} strongest of ${formatNumber(alertCount)}.`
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
