import { formatCount, formatNumber, quote } from '../../../common/format';
import { clamp, toDigits } from '../../../common/statistics';
import { formatTime } from '../../../common/time';
import type { AlertMark, TablePanel, TableRow } from '../../../views/panels';
import { REASONS } from '../../../models/detector/scorer';
import type { Series } from '../../../runs/summary/series';
import type { Review } from '../review';
import type { AnomalyConfig } from '../schema';
import { hasSeveralStreams, isLabelled, streamName, watchedFields } from '../streams';
import type { Alert } from './results';

/** A steady sensor differs from what was expected only in its later digits. */
const VALUE_DIGITS = 6;
const MOST_MARKS = 100;
const WORDS = new Map<string, string>(Object.entries(REASONS));

/** The value of the control that chooses a stream. */
export const streamKey = (id: string, field: string) => JSON.stringify([id, field]);

/** The value of the control that keeps the list to the stream on show. */
export const SHOWN_STREAM = 'shown';

/** Empty unless the reason is the cause of a score. */
export function reasonText(reason: string, detail: string): string {
  const words = WORDS.get(reason) ?? '';
  return detail ? `${words.split(':')[0]}: ${detail}` : words;
}

/** Enough significant digits to tell two numbers apart. */
export function digitsToTell(value: number, other: number): number {
  const shared = value === other ? 0 : Math.log10(Math.abs(other / (value - other)));
  return clamp(Math.floor(shared) + 2, 3, 9);
}

/** A time without the zeros that say nothing, or else the row. */
export const momentText = (time: number, row: number, isDaily: boolean) =>
  formatTime(time).replace(isDaily ? /( 00:00)?:00$/ : /:00$/, '') || `row ${formatNumber(row)}`;

export const whenOf = ({ time, row, isDaily }: Alert) => momentText(time, row, isDaily);

/** Such as "Expected about 900, got 310". `text` is the value as written. */
export function expectationText(value: number, expected: number, text: string): string {
  if (Number.isNaN(value)) return text ? `Got ${quote(text)}` : 'No value came';
  if (Number.isNaN(expected)) return `Got ${formatNumber(value, 6)}`;
  const digits = digitsToTell(value, expected);
  return `Expected about ${formatNumber(toDigits(expected, digits), digits)}, got ${formatNumber(value, digits + 1)}`;
}

export function describeAlert(config: AnomalyConfig, { id, field, time, isDaily, reason, detail }: Alert) {
  return {
    time: isDaily ? formatTime(time).replace(/ 00:00:00$/, '') : formatTime(time),
    stream: streamName(config, { field, id: config.splitBy === undefined ? undefined : id }),
    key: streamKey(id, field),
    reason: reasonText(reason, detail),
  };
}

/** Every mark of the user's, also on a row that is no alert at this threshold. */
export function markTable(
  config: AnomalyConfig,
  rows: Series,
  marks: Review['marks'],
  threshold: number,
): TablePanel {
  const isSeveral = hasSeveralStreams(config);
  const shown = marks.slice(-MOST_MARKS);
  return {
    type: 'table',
    id: 'marks',
    title: 'Marked alerts',
    help:
      shown.length < marks.length
        ? `These are the last ${MOST_MARKS} of ${formatNumber(marks.length)}.`
        : undefined,
    columns: ['When', ...(isSeveral ? ['Stream'] : []), 'What came', 'Marked as', 'At this sensitivity'].map(
      (title) => ({ title }),
    ),
    rows: shown.map(({ row, id, score, mark }) => {
      const line = rows.read({ numbers: ['value', 'expected'], texts: ['value', 'field'] }, row, row + 1);
      const [[value], [expected], [time]] = ['value', 'expected', 'timestamp'].map(line.numbers);
      const field = line.texts('field')[0] || watchedFields(config)[0];
      const stream = streamName(config, { field, id: config.splitBy === undefined ? undefined : id });
      return {
        cells: [
          momentText(time, row, false),
          ...(isSeveral ? [stream] : []),
          expectationText(value, expected, line.texts('value')[0]),
          mark === 'real' ? 'Real' : 'False alarm',
          score >= threshold ? 'An alert' : 'No longer an alert',
        ],
      };
    }),
  };
}

/** `listed` are the strongest of `alertCount` alerts. `of` names their stream, if they are not those of all.
 * `followed` tells what came after an alert, where that is known. */
export function alertTable(
  config: AnomalyConfig,
  { listed, alertCount, of }: { listed: Alert[]; alertCount: number; of?: string },
  marks: ReadonlyMap<number, AlertMark>,
  followed: (alert: Alert) => string | undefined,
): TablePanel {
  const isSeveral = hasSeveralStreams(config);
  const described = listed.map((alert) => ({
    ...alert,
    ...describeAlert(config, alert),
    after: followed(alert),
  }));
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
      digits: VALUE_DIGITS,
      cell: ({ value }: Entry) => (Number.isNaN(value) ? null : value),
    },
    described.some(({ expected }) => !Number.isNaN(expected)) && {
      title: 'Expected',
      numeric: true,
      digits: VALUE_DIGITS,
      cell: ({ expected }: Entry) => (Number.isNaN(expected) ? null : expected),
    },
    { title: 'Score', numeric: true, cell: ({ score }: Entry) => score.toFixed(2) },
    { title: 'Reason', cell: ({ reason }: Entry) => reason },
    isLabelled(config) && { title: 'Label', cell: label },
    marks.size > 0 && { title: 'Mark', cell: ({ row }: Entry) => marks.get(row) ?? null },
    described.some(({ after }) => after) && {
      title: 'What followed',
      isProse: true,
      cell: ({ after }: Entry) => after ?? null,
    },
  ].filter((column) => column !== false);

  const rows = described.map((entry): TableRow => {
    const { surroundings, row, key, time, stream, value, expected, text, reason, score, after } = entry;
    const labelled =
      isLabelled(config) && entry.window >= 0 && `${entry.window ? 'Inside' : 'Outside'} the labels`;
    return {
      card: {
        title: time.replace(/(\d\d:\d\d):00$/, '$1') || `Row ${formatNumber(row)}`,
        note: `score ${score.toFixed(2)}`,
        lines: [
          `${isSeveral && of === undefined ? `${stream}: ` : ''}${expectationText(value, expected, text)}`,
          [reason, labelled].filter(Boolean).join('. '),
          ...(after ? [after] : []),
        ],
        mark: marks.get(row),
      },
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
      ? `These are the ${listed.length} strongest of ${formatNumber(alertCount)}.`
      : undefined;
  return {
    type: 'table',
    id: 'alerts',
    layout: 'alerts',
    title: `${formatCount(alertCount, 'alert')}${of === undefined ? '' : ` in ${of}`}`,
    help: cut,
    orders: [
      { label: 'Newest first', column: 0, descending: true },
      { label: 'Oldest first', column: 0 },
      {
        label: 'Strongest first',
        column: columns.findIndex(({ title }) => title === 'Score'),
        descending: true,
      },
    ],
    columns: columns.map(({ cell, ...column }) => column),
    rows,
    empty: 'No row reaches the threshold.',
  };
}
