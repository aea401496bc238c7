import { formatNumber } from '../../common/format';
import { valueAt } from '../../common/key-paths';
import { formatTime, HOUR } from '../../common/time';
import { DateEncoder } from '../../htm/encoders';
import { type BaseEncoder, isMissing } from '../../htm/encoders/encoder';
import type { Region } from '../../models/region/region';
import type { StreamRow } from '../../models/stream';
import type { InputField, Occasion } from '../../views/frame';
import ENCODERS from '../../htm/encoders/table';

const MISSING = 'missing';
const DIGITS = 6;
const MOST_NAMED_VALUES = 3;
const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'];

const yesOrNo = (level: number) => (level === 0 ? 'no' : level === 1 ? 'yes' : 'nearly');

/** By the name of a date encoder's field. */
const DATE_WORDS: Record<string, (scalar: number) => string> = {
  season: (day) => `day ${Math.floor(day) + 1}`,
  'day of week': (day) => WEEKDAYS[Math.floor(day)],
  'time of day': (hours) => formatTime(hours * HOUR).slice(11, 16),
};

export function valueText(value: number | string | null | undefined): string {
  if (isMissing(value)) return MISSING;
  return typeof value === 'number' ? formatNumber(value, DIGITS) : value;
}

/** Each stretch of the encoding with what it stands for. Ask before the step: an encoder of change then moves on. */
export function inputFields(
  { encoder, partColumns }: Region,
  columns: readonly string[],
  row: StreamRow,
): InputField[] {
  const values = encoder.parts.flatMap((part, at) =>
    part.encoder instanceof DateEncoder
      ? dateTexts(part.encoder, row.wallClock)
      : partColumns[at]
          .map((name) => encodedText(part.encoder, row.values[columns.indexOf(name)]))
          .join(', '),
  );
  return encoder.fields.map(({ name, offset, width }, at) => ({ name, value: values[at], offset, width }));
}

/** A row in a few words: its time, and the values that the encoders read. */
export function occasionOf({ partColumns }: Region, columns: readonly string[], row: StreamRow): Occasion {
  const names = [...new Set(partColumns.flat())].slice(0, MOST_NAMED_VALUES);
  const text = names.map((name) => `${name} ${valueText(row.values[columns.indexOf(name)])}`).join(', ');
  return { row: row.index, time: timeText(row), text };
}

/** Such as `Mon 2025-03-03 09:00`, on the stamp's own clock. Empty without a timestamp. */
export function timeText({ wallClock }: StreamRow): string {
  if (Number.isNaN(wallClock)) return '';
  const weekday = WEEKDAYS[(new Date(wallClock).getUTCDay() + 6) % 7];
  return `${weekday.slice(0, 3)} ${formatTime(wallClock).replace(/:00$/, '')}`;
}

function dateTexts(encoder: DateEncoder, wallClock: number): string[] {
  if (Number.isNaN(wallClock)) return encoder.fields.map(() => MISSING);
  return encoder
    .scalars(wallClock)
    .map((scalar, at) => (DATE_WORDS[encoder.fields[at].name] ?? yesOrNo)(scalar));
}

function encodedText(encoder: BaseEncoder, value: StreamRow['values'][number]): string {
  const encodesChange = Object.values(ENCODERS).some(
    ({ Class, input }) => input === 'change' && encoder instanceof Class,
  );
  if (!encodesChange || typeof value !== 'number' || Number.isNaN(value)) return valueText(value);
  const change = value - Number(valueAt(encoder.save(), ['previous']) ?? value);
  return `${change > 0 ? '+' : ''}${valueText(change)}`;
}
