import { formatTime } from '../../common/time';
import { quote } from '../../common/format';
import { toMilliseconds } from '../../htm/encoders/calendar';
import { assertInput } from '../../common/errors';
import { type EncoderConfig, descriptionOf } from '../../models/region/encoders';
import { inField } from './fields';

const NUMBER_STEPS = 100;
/** The hours of a week. */
const TIME_STEPS = 168;
const MAX_CATEGORIES = 100;
const SOME_WORDS = ['cat', 'cats', 'dog', 'horse', 'mouse', 'owl', 'red', 'green', 'blue', 'Monday'];
const UNLISTED = '(any other)';

/** The values that the playground moves along. */
export interface ValueRange {
  kind: 'number' | 'time' | 'category';
  /** What the values are. */
  name: string;
  /** Ascending, and written as a user would type them. */
  samples: string[];
  logarithmic?: boolean;
  /** Throws an InputError for text that is not such a value. */
  read(text: string): number | string;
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

/** An end that is left empty follows the encoder's settings. */
export function valueRange(config: EncoderConfig, given: { from: string; to: string }): ValueRange {
  const { input, playground } = descriptionOf(config);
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
    return { kind: 'time', name: 'Time', samples: [...new Set(samples)], read };
  }
  const samples = along(NUMBER_STEPS).map((value, step, all) =>
    String(step === 0 ? from : step === NUMBER_STEPS ? to : tidy(value, all[step + 1] - value)),
  );
  const name = input === 'change' ? 'Change' : 'Value';
  return { kind: 'number', name, samples: [...new Set(samples)], logarithmic, read };
}
