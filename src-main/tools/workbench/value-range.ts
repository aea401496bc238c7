import { formatTime } from '../../common/time';
import { quote } from '../../common/format';
import { toMilliseconds } from '../../htm/encoders/calendar';
import type { Plane } from '../../htm/encoders/description';
import { assertInput } from '../../common/errors';
import { type EncoderConfig, descriptionOf } from '../../models/region/encoders';
import { inField } from './fields';

const NUMBER_STEPS = 100;
/** The hours of a week. */
const TIME_STEPS = 168;
const MAX_CATEGORIES = 100;
const SOME_WORDS = ['cat', 'cats', 'dog', 'horse', 'mouse', 'owl', 'red', 'green', 'blue', 'Monday'];
const SOME_TEXTS = [
  'rain all day in the north',
  'rain and wind in the north',
  'sun all day in the south',
  'the cat sat on the mat',
  'the dog sat on the mat',
  'on the mat sat the cat',
  'call 0800 123 to win a prize',
  'call me when you get home',
];
const UNLISTED = '(any other)';

/** The values that the playground moves along. */
export interface ValueRange {
  kind: 'number' | 'time' | 'category' | 'text' | 'point';
  /** What the values are. */
  name: string;
  /** Ascending, and written as a user would type them. */
  samples: string[];
  logarithmic?: boolean;
  /** For a point. The samples then run across it, level with A. */
  plane?: Plane & { side: number; textAt(across: number, up: number): string };
  /** The encoder's value. Throws an InputError for text that is not such a value. */
  read(text: string): unknown;
  /** Where a value lies along the samples, unless they have no order. */
  position?(text: string): number;
}

function readNumber(text: string): number {
  const value = text.trim() === '' ? NaN : Number(text);
  assertInput(Number.isFinite(value), `${quote(text)} is not a number. Write it like 12.5.`);
  return value;
}

/** With enough digits to tell it from a neighbour this far off, and none of the noise of the arithmetic. */
function tidy(value: number, gap: number): number {
  if (Math.abs(value) <= gap / 1000) return 0;
  const digits = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(gap)) + 2;
  return Number(value.toPrecision(Math.min(17, Math.max(1, digits))));
}

export function readPoint(text: string): [number, number] {
  const point = text
    .split(/[\s,;()[\]]+/)
    .filter(Boolean)
    .map(Number);
  assertInput(
    point.length === 2 && point.every(Number.isFinite),
    `${quote(text)} is not a point. Write it like 3, 4.5.`,
  );
  return [point[0], point[1]];
}

/** The square stays put while A is inside it, and otherwise follows A. */
function pointRange(usual: Plane, textOfA: string): ValueRange {
  const a = textOfA.trim() === '' ? usual.centre : inField('a', () => readPoint(textOfA));
  const { reach, axes, valueAt = (point) => point } = usual;
  const isInside = a.every((at, axis) => Math.abs(at - usual.centre[axis]) <= 1.01 * reach[axis]);
  const centre = isInside ? usual.centre : a;
  const side = usual.coarse ? 11 : 41;
  const along = (axis: number, step: number) =>
    tidy(centre[axis] + reach[axis] * ((2 * step) / (side - 1) - 1), (2 * reach[axis]) / (side - 1));
  return {
    kind: 'point',
    name: `${axes[0]}, where ${axes[1]} is ${a[1]}`,
    samples: Array.from({ length: side }, (_, step) => `${along(0, step)}, ${a[1]}`),
    plane: { ...usual, centre, side, textAt: (across, up) => `${along(0, across)}, ${along(1, up)}` },
    read: (text) => valueAt(readPoint(text)),
    position: (text) => readPoint(text)[0],
  };
}

/** An end that is left empty follows the encoder's settings. */
export function valueRange(
  config: EncoderConfig,
  given: { a: string; from: string; to: string },
): ValueRange {
  const { input, playground } = descriptionOf(config);
  if (playground.plane) return pointRange(playground.plane(config), given.a);
  if (input === 'text' || input === 'bits') {
    return { kind: 'text', name: 'Text', samples: playground.texts?.(config) ?? SOME_TEXTS, read: String };
  }
  if (input === 'category') {
    const listed = playground.listed?.(config).slice(0, MAX_CATEGORIES).map(String);
    return {
      kind: 'category',
      name: 'Category',
      samples: listed ? [...listed, UNLISTED] : SOME_WORDS,
      read: String,
    };
  }
  const read = input === 'time' ? toMilliseconds : readNumber;
  const usual = playground.ends?.(config) ?? [0, NUMBER_STEPS];
  const [from, to] = (['from', 'to'] as const).map((key, end) =>
    given[key].trim() === '' ? usual[end] : inField(key, () => read(given[key])),
  );
  inField('to', () =>
    assertInput(to > from && Number.isFinite(to - from), 'The range must end above where it starts.'),
  );
  const logarithmic = playground.logarithmic && from > 0;
  const along = (steps: number) =>
    Array.from({ length: steps + 1 }, (_, step) =>
      logarithmic ? from * (to / from) ** (step / steps) : from + (to - from) * (step / steps),
    );
  if (input === 'time') {
    const samples = along(TIME_STEPS).map((time) => formatTime(Math.round(time)).slice(0, 16));
    return { kind: 'time', name: 'Time', samples: [...new Set(samples)], read, position: read };
  }
  const samples = along(NUMBER_STEPS).map((value, step, all) =>
    String(step === 0 ? from : step === NUMBER_STEPS ? to : tidy(value, all[step + 1] - value)),
  );
  const name = input === 'change' ? 'Change' : 'Value';
  return { kind: 'number', name, samples: [...new Set(samples)], logarithmic, read, position: read };
}
