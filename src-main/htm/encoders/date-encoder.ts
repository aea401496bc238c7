import { assertInput, withLocation } from '../../common/errors';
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
  BaseEncoder,
  type EncoderState,
  type Missing,
  isMissing,
  encoderOptions,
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

type PartName = 'season' | 'day of week' | 'weekend' | 'custom days' | 'holiday' | 'time of day';

interface Part extends EncodedField {
  name: PartName;
  encoder: ScalarEncoder;
}

const DEFAULTS = { holidays: [[12, 25]] as readonly Holiday[], forced: true };
/** The Go port gives each of these as two options, such as `SeasonWidth` and `SeasonRadius`. */
const GO_NAMES = {
  season: 'Season',
  dayOfWeek: 'DayOfWeek',
  weekend: 'Weekend',
  holiday: 'Holiday',
  timeOfDay: 'TimeOfDay',
};

/**
 * Encodes where a moment lies in the day, the week and the year, each as a scalar field. A step costs O(w) per
 * field. Its bits are always predictable, so many of them can hide an anomaly in the value beside them.
 *
 * @example
 * ```js
 * import { DateEncoder } from 'htm-lab';
 *
 * const encoder = new DateEncoder({ timeOfDay: 21 });
 * const first = encoder.encode('2024-01-01 09:00').clone();
 * console.log(first.overlap(encoder.encode('2024-06-15 09:00'))); // 21
 * ```
 */
export class DateEncoder extends BaseEncoder<WallClock> {
  readonly options: Readonly<DateEncoderOptions>;
  readonly fields: readonly EncodedField[];
  private readonly parts: readonly Part[];
  private readonly calendar: YearCalendar;
  private readonly customDays: readonly number[];
  /** What each part encodes of the latest moment. */
  private readonly latest: Float64Array;

  constructor(options: DateEncoderOptions) {
    const filled = structuredClone(readOptions(options));
    const parts = makeParts(filled);
    assertInput(parts.length > 0, 'A date encoder needs something to encode, such as timeOfDay.');
    super(
      parts.reduce((sum, part) => sum + part.width, 0),
      parts.reduce((sum, part) => sum + part.activeBits, 0),
    );
    this.options = filled;
    this.parts = parts;
    this.calendar = new YearCalendar(filled.holidays);
    this.customDays = [filled.customDays?.[1] ?? []].flat().map(weekdayNamed);
    this.latest = new Float64Array(parts.length);
    this.fields = parts.map(({ name, offset, width, activeBits }) => ({ name, offset, width, activeBits }));
  }

  /** The number that each field encodes. */
  scalars(value: WallClock): number[] {
    this.read([value], 0);
    return [...this.latest];
  }

  /** Each field's own bucket. */
  buckets(value: WallClock | Missing): (number | null)[] {
    const scalars = isMissing(value) ? [] : this.scalars(value);
    return this.parts.map((part, i) => part.encoder.bucket(scalars[i]));
  }

  /** @internal */
  append(values: ArrayLike<WallClock>, at: number, output: SDR, offset: number): void {
    const { parts, latest } = this;
    this.read(values, at);
    for (let i = 0; i < parts.length; i++)
      parts[i].encoder.append(latest, i, output, offset + parts[i].offset);
  }

  /** The fields' buckets, as the digits of one number. */
  protected locate(values: ArrayLike<WallClock>, at: number): number {
    return this.buckets(values[at]).reduce<number>(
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

  private read(values: ArrayLike<WallClock>, at: number): void {
    const { parts, latest } = this;
    const time = toMilliseconds(values[at]);
    for (let i = 0; i < parts.length; i++) latest[i] = this.scalarOf(parts[i].name, time);
  }

  private scalarOf(name: PartName, time: number): number {
    switch (name) {
      case 'season':
        return this.calendar.dayOfYear(time);
      case 'day of week':
        return weekday(time) + hourOfDay(time) / 24;
      case 'weekend':
        return isWeekend(time) ? 1 : 0;
      case 'custom days':
        return this.customDays.includes(weekday(time)) ? 1 : 0;
      case 'holiday':
        return this.calendar.holidayLevel(time);
      default:
        return hourOfDay(time);
    }
  }
}

function readOptions(given: DateEncoderOptions): DateEncoderOptions & typeof DEFAULTS {
  const parts = Object.entries(GO_NAMES);
  const names = [...Object.keys(GO_NAMES), 'customDays', ...parts.map(([, go]) => `${go}Radius`)];
  const widths = Object.fromEntries(parts.map(([name, go]) => [`${go}Width`, name]));
  const options = encoderOptions('DateEncoder', DEFAULTS, given, names, widths);
  for (const [name, go] of parts) {
    const [w, radius] = [Reflect.get(options, name), Reflect.get(options, `${go}Radius`)];
    if (w > 0 && radius !== undefined) Reflect.set(options, name, [w, radius]);
    Reflect.deleteProperty(options, `${go}Radius`);
  }
  return options;
}

function makeParts(options: DateEncoderOptions): Part[] {
  const kinds: [PartName, Spread | undefined, period: number, radius: number][] = [
    ['season', options.season, 366, 91.5],
    ['day of week', options.dayOfWeek, 7, 1],
    ['weekend', options.weekend, 0, 1],
    ['custom days', options.customDays?.[0], 0, 1],
    ['holiday', options.holiday, 0, 1],
    ['time of day', options.timeOfDay, 24, 4],
  ];
  const parts: Part[] = [];
  let offset = 0;
  for (const [name, spread, period, usualRadius] of kinds) {
    if (!spread) continue;
    const [w, radius = usualRadius] = [spread].flat();
    const range = { minval: 0, maxval: period || 1, periodic: period > 0 };
    const encoder = withLocation(
      name,
      () => new ScalarEncoder({ w, radius, ...range, forced: options.forced }),
    );
    parts.push({ name, offset, width: encoder.size, activeBits: w, encoder });
    offset += encoder.size;
  }
  return parts;
}
