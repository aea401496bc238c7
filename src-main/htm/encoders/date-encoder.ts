import { demand } from '../errors';
import { withDefaults } from '../options';
import type { SDR } from '../sdr';
import {
  type Holiday,
  type WallClock,
  YearCalendar,
  hourOfDay,
  isWeekend,
  toMilliseconds,
  weekday,
  weekdayNamed,
} from './calendar';
import {
  type EncodedField,
  Encoder,
  type EncoderState,
  type Missing,
  isMissing,
  naming,
  rebuild,
} from './encoder';
import { ScalarEncoder } from './scalar-encoder';

/** The active bits `w`, or `[w, radius]`. */
type Spread = number | readonly [w: number, radius: number];

/** Only the fields that are given are encoded, in this order. */
export interface DateEncoderOptions {
  /** Time of year. The radius is in days; 91.5 by default. */
  season?: Spread;
  /** Moves through the day, so a small radius gives the time of week. The radius is in days; 1 by default. */
  dayOfWeek?: Spread;
  /** From Friday after 18:00 to the end of Sunday. */
  weekend?: Spread;
  /** Whether the day is one of those named, such as `[21, ['mon', 'wed']]`. */
  customDays?: readonly [w: number, days: string | readonly string[]];
  holiday?: Spread;
  /** 25 December by default. */
  holidays?: readonly Holiday[];
  /** The radius is in hours; 4 by default. */
  timeOfDay?: Spread;
  /** Allows `w` below 21. On by default. */
  forced?: boolean;
}

export type DateEncoderState = EncoderState<'date', DateEncoderOptions>;

interface Part extends EncodedField {
  encoder: ScalarEncoder;
  read(time: number): number;
}

const DEFAULTS = { holidays: [[12, 25]] as readonly Holiday[], forced: true };

/**
 * Encodes where a moment lies in the day, the week and the year, each as a scalar field. A step costs O(w) per
 * field. Its bits are always predictable, so many of them can hide an anomaly in the value beside them.
 */
export class DateEncoder extends Encoder<WallClock> {
  readonly options: Readonly<DateEncoderOptions>;
  readonly fields: readonly EncodedField[];
  private readonly parts: readonly Part[];

  constructor(options: DateEncoderOptions) {
    const filled = structuredClone(withDefaults(DEFAULTS, options));
    const parts = makeParts(filled);
    demand(parts.length > 0, 'A date encoder needs something to encode, such as timeOfDay.');
    super(
      parts.reduce((sum, part) => sum + part.width, 0),
      parts.reduce((sum, part) => sum + part.activeBits, 0),
    );
    this.options = filled;
    this.parts = parts;
    this.fields = parts.map(({ name, offset, width, activeBits }) => ({ name, offset, width, activeBits }));
  }

  /** The number that each field encodes. */
  scalars(value: WallClock): number[] {
    const time = toMilliseconds(value);
    return this.parts.map((part) => part.read(time));
  }

  /** Each field's own bucket. */
  buckets(value: WallClock | Missing): (number | null)[] {
    const scalars = isMissing(value) ? [] : this.scalars(value);
    return this.parts.map((part, i) => part.encoder.bucket(scalars[i]));
  }

  /** @internal */
  append(value: WallClock, output: SDR, offset: number): void {
    const time = toMilliseconds(value);
    for (const part of this.parts) part.encoder.append(part.read(time), output, offset + part.offset);
  }

  /** The fields' buckets, as the digits of one number. */
  protected locate(value: WallClock): number {
    return this.buckets(value).reduce<number>(
      (sum, bucket, i) => sum * this.parts[i].width + (bucket ?? 0),
      0,
    );
  }

  save(): DateEncoderState {
    return this.saveAs('date', this.options);
  }

  static restore(state: DateEncoderState): DateEncoder {
    return rebuild(DateEncoder, state);
  }
}

function makeParts(options: DateEncoderOptions & typeof DEFAULTS): Part[] {
  const calendar = new YearCalendar(options.holidays);
  const customDays = [options.customDays?.[1] ?? []].flat().map(weekdayNamed);
  const kinds: [name: string, Spread | undefined, period: number, radius: number, read: Part['read']][] = [
    ['season', options.season, 366, 91.5, (time) => calendar.dayOfYear(time)],
    ['day of week', options.dayOfWeek, 7, 1, (time) => weekday(time) + hourOfDay(time) / 24],
    ['weekend', options.weekend, 0, 1, (time) => Number(isWeekend(time))],
    ['custom days', options.customDays?.[0], 0, 1, (time) => Number(customDays.includes(weekday(time)))],
    ['holiday', options.holiday, 0, 1, (time) => calendar.holidayLevel(time)],
    ['time of day', options.timeOfDay, 24, 4, hourOfDay],
  ];
  const parts: Part[] = [];
  let offset = 0;
  for (const [name, spread, period, usualRadius, read] of kinds) {
    if (!spread) continue;
    const [w, radius = usualRadius] = [spread].flat();
    const range = { minval: 0, maxval: period || 1, periodic: period > 0 };
    const encoder = naming(name, () => new ScalarEncoder({ w, radius, ...range, forced: options.forced }));
    parts.push({ name, offset, width: encoder.size, activeBits: w, encoder, read });
    offset += encoder.size;
  }
  return parts;
}
