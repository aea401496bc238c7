import { formatNumber, quote } from '../../../common/format';
import { positionOf, toDigits } from '../../../common/statistics';
import { DAY } from '../../../common/time';
import type { Sample, Series } from '../../../runs/summary/series';
import type { AnomalyConfig } from '../schema';
import { streamsOf, watchedFields } from '../streams';
import { digitsToTell, momentText } from './alert-table';
import { excursionAt, isOutside, LEAD_ROWS, USUAL_ROWS, usualBefore } from './excursion';
import { type Alert, isDaily } from './results';
import { columnsOf } from './totals';

/** Of a long series, so many rows after an alert are read. Beyond them, the summary's peaks stand in. */
const EXACT_ROWS = 2000;
/** Values that have been back for a day, or for so many rows, have ended their excursion. */
const CALM_ROWS = 300;
const FEWEST_REPEATS = 3;

/** What followed an alert. */
export interface Aftermath {
  text: string;
  /** It tells how far the values went, which says more than the alert's own row. */
  hasPeak?: boolean;
  /** It is not over when the stream's data ends. */
  lasts?: boolean;
  /** For the headline: why it would be wrong to take the trouble for over. */
  caveat?: string;
}

type Subject = Pick<Alert, 'id' | 'field' | 'row' | 'reason'>;

/** Rows of one stream: every one around the alert `at`, then perhaps only the peaks from `exactEnd` on. */
interface Course {
  at: number;
  exactEnd: number;
  values: Float64Array;
  expected: Float64Array;
  texts: readonly string[];
  when(place: number): string;
  isOver(back: number, now: number): boolean;
}

/** Tells what followed the alerts of one series. Each alert of a long one costs a read of its surroundings. */
export function aftermathsOf(
  config: AnomalyConfig,
  series: Series,
): (alert: Subject) => Aftermath | undefined {
  const wholes = new Map<string, Sample>();
  const counters = streamsOf(config).filter(({ counter }) => counter);

  function courseOf({ field, row }: Subject): Course {
    const { value } = columnsOf(config, field);
    const columns = { numbers: [value, 'expected'], texts: [value] };
    const whole = wholes.get(field) ?? series.sample(columns);
    wholes.set(field, whole);
    const { sample: near, at } =
      series.rowsPerBlock === 1
        ? { sample: whole, at: positionOf(whole.axis.rows, row) }
        : series.around(columns, row, USUAL_ROWS, EXACT_ROWS);
    const rest = positionOf(whole.axis.rows, near.axis.rows[near.length - 1] + 1);
    const joined = (of: (sample: Sample) => Float64Array) =>
      rest === whole.length ? of(near) : Float64Array.from([...of(near), ...of(whole).subarray(rest)]);
    const [x, rows] = [joined(({ axis }) => axis.x), joined(({ axis }) => axis.rows)];
    const hasClock = near.axis.type === 'time';
    return {
      ...{ at, exactEnd: near.length, texts: near.texts(value) },
      values: joined((sample) => sample.numbers(value)),
      expected: joined((sample) => sample.numbers('expected')),
      when: (place) => momentText(hasClock ? x[place] : NaN, rows[place], isDaily(series.span)),
      isOver: (back, now) => now - back > CALM_ROWS || (hasClock && x[now] - x[back] > DAY),
    };
  }

  return (alert) => {
    const course = courseOf(alert);
    const { reason } = alert;
    const isCounter = counters.some(({ id = '', field }) => id === alert.id && field === alert.field);
    if (reason === 'silence') return afterSilence(course);
    if (Number.isNaN(course.values[course.at])) return standstill(course);
    // A counter's readings only rise, so they have no usual level.
    const stuck = (reason === 'flat' || reason === 'stall') && standstill(course);
    if (stuck || isCounter) return stuck || undefined;
    // With several fields, the results hold what was expected of only one in each row.
    return departure(course, reason, reason === 'season' && watchedFields(config).length === 1);
  };
}

/**
 * What followed the leading alert. In a long failure the fault itself becomes usual, and a further dip in it seems to
 * pass. So the `earlier` alerts of its stream are asked too.
 */
export function leadingAftermath(
  tell: ReturnType<typeof aftermathsOf>,
  leading: Alert,
  earlier: Alert[],
): Aftermath | undefined {
  const own = tell(leading);
  if (own?.lasts) return own;
  const open = earlier.map(tell).find((each) => each?.lasts && each.hasPeak);
  return open
    ? { text: '', ...own, lasts: true, caveat: `An earlier change has not passed. ${open.text}` }
    : own;
}

function afterSilence({ at, texts, values, exactEnd, when }: Course): Aftermath {
  const next = values.findIndex(
    (value, place) => place >= at && (Boolean(texts[place]) || !Number.isNaN(value)),
  );
  if (next < 0) return { text: 'No value has come since.', lasts: true };
  return { text: `Values came again ${next < exactEnd ? 'at' : 'by'} ${when(next)}.` };
}

/** How long a category, or a stuck number, stayed as it was. */
function standstill({ at, texts, values, exactEnd, when }: Course): Aftermath | undefined {
  if (!texts[at]) return undefined;
  const isCategory = Number.isNaN(values[at]);
  const shown = isCategory ? quote(texts[at]) : `at ${formatNumber(values[at], 6)}`;
  const next = texts.findIndex((text, place) => place > at && text !== '' && text !== texts[at]);
  if (!isCategory && (next < 0 ? exactEnd : next) - at < FEWEST_REPEATS) return undefined;
  if (next >= 0) return { text: `It stayed ${shown} until ${when(next)}.` };
  if (exactEnd < values.length) return { text: `It stayed ${shown} until ${when(exactEnd - 1)} at least.` };
  return { text: `It is still ${shown} when its data ends.`, lasts: true };
}

/** How far the values left their usual range, or else, with `hasSeason`, what each time usually brings. */
function departure(course: Course, reason: string, hasSeason: boolean): Aftermath | undefined {
  const { at, values, expected, exactEnd, when, isOver } = course;
  // A record needs no margin to count.
  const margin = reason === 'high' || reason === 'low' ? 0 : undefined;
  const plain = usualBefore(values, at, margin);
  const bySeason = hasSeason && !(plain && isOutside(plain, values[at]));
  const measured = bySeason ? values.map((value, place) => value - expected[place]) : values;
  const usual = bySeason ? usualBefore(measured, at) : plain;
  if (!usual) return undefined;
  const found = excursionAt(measured, at, usual, isOver);
  if (!found) {
    const isTelling = !bySeason && at + LEAD_ROWS <= values.length;
    return isTelling
      ? { text: `The next ${LEAD_ROWS} rows kept within the range of those before.` }
      : undefined;
  }

  const { start, peak, back } = found;
  // What is expected can echo an old spike for some rows, so a brief second miss says nothing of the values.
  const lengthOf = (stretch: typeof found) => (stretch.back ?? values.length) - stretch.start;
  const again =
    bySeason && found.again && lengthOf(found.again) < lengthOf(found) / 2 ? undefined : found.again;
  const level = bySeason ? expected[peak] : usual.level;
  const digits = digitsToTell(values[peak], level);
  const shown = (place: number) => formatNumber(values[place], digits);
  const about = `a usual ${formatNumber(toDigits(level, digits), digits)}`;
  const since = start < peak ? `From ${when(start)} it` : 'It';
  const went = bySeason
    ? `${since} was off its usual course, most of all at ${when(peak)} (${shown(peak)} for ${about})`
    : `${since} ${values[peak] < level ? 'fell' : 'rose'} from ${about} to ${shown(peak)} at ${when(peak)}`;
  const last = measured.findLastIndex((value) => !Number.isNaN(value));
  const ending = (end: number | undefined) =>
    end === undefined
      ? `and is still out, at ${shown(last)}, when its data ends`
      : `and was back ${end < exactEnd ? 'at' : 'by about'} ${when(end)}`;
  const lasts = (again ?? found).back === undefined;
  return {
    text: [
      `${went}, ${peak === last ? 'where its data ends' : back === start + 1 ? 'for that one row' : ending(back)}.`,
      ...(again
        ? [`It left again later${bySeason ? '' : `, as far as ${shown(again.peak)}`}, ${ending(again.back)}.`]
        : []),
    ].join(' '),
    hasPeak: true,
    lasts,
    caveat:
      !lasts && isOutside(usual, measured[last])
        ? `Its last value, ${shown(last)}, is out again.`
        : undefined,
  };
}
