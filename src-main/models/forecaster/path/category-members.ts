import { FITTED_ROWS } from './linear';
import type { Member } from './past';

/** A match of this many rows is as good as any. */
const LONGEST_MATCH = 48;

const lastValue: Member = ({ values }, end, path) => Boolean(path.fill(values[end - 1]));

/** The commonest of the values at `row`, and every `gap` places before it. The latest wins a tie. */
function commonest(values: Float64Array, row: number, gap: number, most: number): number {
  const counts = new Map<number, number>();
  for (let i = 0; i < most && row >= 0; i++, row -= gap)
    counts.set(values[row], (counts.get(values[row]) ?? 0) + 1);
  return [...counts].reduce((best, other) => (other[1] > best[1] ? other : best))[0];
}

/** What followed the earlier stretch that matches the latest rows for longest. */
const longestMatch: Member = ({ values }, end, path) => {
  let [best, longest] = [0, 0];
  for (let other = end - 1; other > Math.max(0, end - FITTED_ROWS) && longest < LONGEST_MATCH; other--) {
    let length = 0;
    while (length < Math.min(other, LONGEST_MATCH) && values[other - 1 - length] === values[end - 1 - length])
      length++;
    if (length > longest) [best, longest] = [other, length];
  }
  for (let ahead = 0; ahead < path.length; ahead++) path[ahead] = values[best + (ahead % (end - best))];
  return longest > 0;
};

/** The first is the last value. */
export function categoryMembers(seasons: number[]): Member[] {
  const ofSeason =
    (season: number): Member =>
    ({ values }, end, path) => {
      for (let ahead = 0; ahead < path.length && end >= season; ahead++)
        path[ahead] = commonest(values, end - season + (ahead % season), season, 4);
      return end >= season;
    };
  const overall: Member = ({ values }, end, path) => Boolean(path.fill(commonest(values, end - 1, 1, 200)));
  return [lastValue, overall, longestMatch, ...seasons.map(ofSeason)];
}
