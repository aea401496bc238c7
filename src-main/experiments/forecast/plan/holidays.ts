import { assertInput } from '../../../common/errors';
import { quote } from '../../../common/format';
import { DAY } from '../../../common/time';
import type { TableProfile } from '../../../data/table/table-profile';
import type { Holiday } from '../../../models/forecaster/special-days';
import { isDate } from '../future-settings';

/** Public holidays are listed for so many years after the data, for the future and for further rows, and so many in it. */
const [YEARS_AFTER, MOST_YEARS] = [5, 40];

/** The dates that the key `holidays` stands for. The user's own come last, and so win on a day that has both. */
export async function listHolidays(entries: string[], { time }: TableProfile): Promise<Holiday[]> {
  assertInput(time !== undefined, 'holidays: The data has no column of times.');
  const last = new Date(time.latest).getUTCFullYear();
  const first = Math.max(last - MOST_YEARS, new Date(time.earliest - DAY).getUTCFullYear());
  const byName = new Map<string, Set<string>>();
  for (const place of entries.filter((entry) => !isDate(entry))) {
    const calendar = await calendarOf(place);
    for (let year = first; year <= last + YEARS_AFTER; year++) {
      for (const { name, date, start, end, type } of calendar.getHolidays(year, 'en')) {
        const days = type === 'public' ? Math.max(1, Math.round((end.getTime() - start.getTime()) / DAY)) : 0;
        for (let day = 0; day < days; day++) {
          const each = new Date(Date.parse(date.slice(0, 10)) + day * DAY).toISOString().slice(0, 10);
          byName.set(name, (byName.get(name) ?? new Set<string>()).add(each));
        }
      }
    }
  }
  const own = entries.filter(isDate);
  return [
    ...Array.from(byName, ([name, dates]) => ({ name, dates: [...dates], public: true })),
    ...(own.length > 0 ? [{ name: 'Own dates', dates: own }] : []),
  ];
}

/** `place` is a country's code, such as DE, or a region's, such as DE-BY. */
async function calendarOf(place: string) {
  // Its data is over a megabyte, which a run without holidays should not wait for.
  const { default: Holidays } = await import('date-holidays');
  const [country, state] = place.toUpperCase().split(/-(.*)/);
  const all = new Holidays();
  assertInput(
    Object.hasOwn(all.getCountries(), country),
    `holidays: ${quote(place)} is neither a country's two-letter code, such as DE, nor a date, such as 2025-12-24.`,
  );
  const states = Object.keys(all.getStates(country) ?? {});
  assertInput(
    state === undefined || states.includes(state),
    `holidays: ${country} has no region ${quote(state ?? '')}.${states.length > 0 ? ` It has ${states.join(', ')}.` : ''}`,
  );
  return state === undefined ? new Holidays(country) : new Holidays(country, state);
}
