import { FITTED_ROWS, linearMember } from './linear';
import type { Member, Window } from './past';

const MOST_PERIODS = 7;
/** The longest season that is taken place by place, in the linear model and for look-alikes. */
const SHORT_SEASON = 48;
const LOOK_ALIKES = 5;

/** No member reads further back than this many rows. */
export const reachOf = (seasons: readonly number[]) => 2 * FITTED_ROWS + 4 * Math.max(0, ...seasons);

const range = (from: number, to: number) => Array.from({ length: to - from + 1 }, (_, at) => from + at);
const sample = new Float64Array(MOST_PERIODS);

function meanBetween(values: Float64Array, from: number, to: number): number {
  let sum = 0;
  // Measured from the last, so that equal values give exactly their value.
  for (let row = from; row < to; row++) sum += values[row] - values[to - 1];
  return values[to - 1] + sum / (to - from);
}

const sampleMean = (count: number) => meanBetween(sample, 0, count);

function sampleMedian(count: number): number {
  for (let i = 1; i < count; i++) {
    const value = sample[i];
    let at = i;
    for (; at > 0 && sample[at - 1] > value; at--) sample[at] = sample[at - 1];
    sample[at] = value;
  }
  return (sample[count >> 1] + sample[(count - 1) >> 1]) / 2;
}

const level =
  (rows: number): Member =>
  ({ values }, end, path) =>
    Boolean(path.fill(meanBetween(values, Math.max(0, end - rows), end)));

const trend =
  (rows: number): Member =>
  ({ values }, end, path) => {
    const back = Math.min(rows, end - 1);
    const slope = (values[end - 1] - values[end - 1 - back]) / back;
    for (let ahead = 0; ahead < path.length; ahead++) path[ahead] = values[end - 1] + slope * (ahead + 1);
    return back > 0;
  };

interface Shape {
  /** The shape is the mean of so many periods, or of more than three their median. */
  periods: number;
  /** What is kept from row to row of the latest rows' departure from the shape, and of the last row's further one. */
  keeps: [number, number];
  /** The departure is a trend, and is added again in each period. */
  grows?: boolean;
}

const FADING: Shape['keeps'] = [0.99, 0.8];
/** For the shortest season, such as the day, and for a longer one that holds it, such as the week. */
const SHAPES: Record<'short' | 'long', Shape[]> = {
  short: [
    { periods: 1, keeps: [0, 0] },
    { periods: 1, keeps: [1, 1] },
    { periods: 1, keeps: [1, 0.9], grows: true },
    { periods: MOST_PERIODS, keeps: [0, 0] },
    { periods: 3, keeps: FADING },
  ],
  long: [
    { periods: 3, keeps: [0.85, 0.85] },
    { periods: 3, keeps: [1, 1] },
    { periods: MOST_PERIODS, keeps: [0, 0] },
    { periods: MOST_PERIODS, keeps: FADING },
  ],
};

// The members with long loops are plain functions, with their settings bound. V8 would compile a closure anew for each
// series.

/** The mean or median of `count` periods, at this point of the season. */
function shapeAt(
  values: Float64Array,
  row: number,
  season: number,
  count: number,
  isMedian: boolean,
): number {
  for (let period = 0; period < count; period++) sample[period] = values[row - (period + 1) * season];
  return isMedian ? sampleMedian(count) : sampleMean(count);
}

/** A season's recent shape, of at `most` so many periods, plus how far the `latest` rows departed from it. */
function seasonal(
  season: number,
  latest: number,
  most: number,
  { periods, keeps, grows }: Shape,
  { values }: Window,
  end: number,
  path: Float64Array,
): boolean {
  const count = Math.min(periods, most, Math.floor((end - (keeps[0] > 0 ? latest : 0)) / season));
  if (count < 1) return false;
  const isMedian = periods > 3;
  let departure = 0;
  let further = 0;
  if (keeps[0] > 0) {
    for (let row = end - latest; row < end; row++)
      departure += (further = values[row] - shapeAt(values, row, season, count, isMedian)) / latest;
    further -= departure;
  }
  for (let ahead = 0; ahead < path.length; ahead++)
    path[ahead] =
      ahead < season ? shapeAt(values, end + ahead, season, count, isMedian) : path[ahead - season];
  for (let ahead = 0; ahead < path.length; ahead++) {
    departure *= keeps[0];
    further *= keeps[1];
    path[ahead] += further + departure * (grows ? 1 + Math.floor(ahead / season) : 1);
  }
  return true;
}

/** The mean of the `latest` rows, plus the change that usually followed at this point of the season. */
function usualChange(
  season: number,
  latest: number,
  periods: number,
  { values }: Window,
  end: number,
  path: Float64Array,
): boolean {
  const count = Math.min(periods, Math.floor((end - latest) / season));
  if (count < 1) return false;
  const levels = range(0, count).map((back) =>
    meanBetween(values, end - back * season - latest, end - back * season),
  );
  for (let ahead = 0; ahead < path.length; ahead++) {
    for (let back = 1; back <= count; back++) {
      const row = end + ahead - back * season;
      sample[back - 1] = (row < end ? values[row] : path[row - end]) - levels[back];
    }
    path[ahead] = levels[0] + (sampleMean(count) + sampleMedian(count)) / 2;
  }
  return true;
}

/** What followed the earlier stretches, at this point of the season, whose shape was nearest to the latest one's. */
function lookAlikes(
  season: number,
  length: number,
  reach: number,
  { values }: Window,
  end: number,
  path: Float64Array,
): boolean {
  const found: { end: number; distance: number }[] = [];
  for (let other = end - season; other - length >= Math.max(0, end - reach); other -= season) {
    const shift = meanBetween(values, end - length, end) - meanBetween(values, other - length, other);
    let distance = 0;
    for (let back = 1; back <= length; back++)
      distance += Math.abs(values[end - back] - values[other - back] - shift);
    found.push({ end: other, distance });
  }
  const nearest = found.sort((a, b) => a.distance - b.distance).slice(0, LOOK_ALIKES);
  if (nearest.length < 3) return false;
  for (let ahead = 0; ahead < path.length; ahead++) {
    for (let i = 0; i < nearest.length; i++) {
      const row = nearest[i].end + ahead;
      sample[i] = (row < end ? values[row] : path[row - end]) - values[nearest[i].end - 1];
    }
    path[ahead] = values[end - 1] + sampleMedian(nearest.length);
  }
  return true;
}

function linearMembers([short, ...longer]: number[]): Member[] {
  const changes = (more: number[]) => linearMember({ changes: [...range(1, 14), ...more], priorRows: 10 });
  if (!short) return [changes([]), linearMember({ lags: range(2, 6), meanOf: 13, ridge: 1e-5 })];
  const around = (lags: number[]) => lags.flatMap((lag) => range(lag - 1, lag + 2)).filter((lag) => lag > 1);
  const pairs = (periods: number[]) => periods.flatMap((each) => [each * short, each * short + 1]);
  const isShort = short <= SHORT_SEASON;
  // A week of days is taken day by day.
  const periods = longer[0] <= MOST_PERIODS * short ? range(1, Math.floor(longer[0] / short)) : [1, 2];
  const seasonalChanges = [1, 2, 3, 4].flatMap((each) => [each * short - 1, each * short, each * short + 1]);
  return [
    changes([Math.round(short / 4), Math.round(short / 2), ...seasonalChanges, ...longer]),
    linearMember({
      lags: [
        ...range(2, isShort ? Math.min(short, 24) : 6),
        ...around([short, ...longer]),
        ...pairs(periods),
      ],
      ridge: 1e-5,
    }),
    linearMember({
      lags: [2, 3, 4, ...around([short]), ...pairs(isShort ? periods : [])],
      meanOf: isShort ? short : 13,
      phases: isShort ? short : 0,
      ridge: 0.001,
    }),
  ];
}

/** The first is the last value. */
export function numberMembers(seasons: number[]): Member[] {
  const [short = 1] = seasons;
  const reach = reachOf(seasons);
  const ofSeason = (season: number) => {
    const latest = season > short || season <= SHORT_SEASON ? short : Math.ceil(season / 13);
    const most = Math.floor((reach - latest) / season);
    return [
      ...SHAPES[season > short ? 'long' : 'short'].map((shape) =>
        seasonal.bind(null, season, latest, most, shape),
      ),
      usualChange.bind(null, season, 1, 3),
      usualChange.bind(null, season, 4, Math.min(6, most)),
    ];
  };
  return [
    level(1),
    level(4),
    level(52),
    trend(52),
    ...seasons.flatMap(ofSeason),
    lookAlikes.bind(
      null,
      short,
      short <= SHORT_SEASON ? Math.max(8, short) : 8,
      Math.min(reach, 400 * short),
    ),
    ...linearMembers(seasons),
  ];
}
