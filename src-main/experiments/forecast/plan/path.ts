import { assertInput } from '../../../common/errors';
import { formatCount, quote } from '../../../common/format';
import { DAY } from '../../../common/time';
import type { TableProfile } from '../../../data/table/table-profile';
import { MAX_HORIZON, horizonSteps, naturalHorizon } from '../../../models/forecaster/horizon-length';
import { isSavedConfig } from '../../../runner/stream/saved-config';
import type { SeriesHead } from '../../../runner/stream/warm-up';
import type { ForecastConfig, PlannedConfig } from '../schema';
import { listHolidays } from './holidays';

/** A path is judged by trials on the history, which needs to be this many times as long. */
const FEWEST_PATHS = 3;

function isMostlyZero({ columns: [values] }: SeriesHead): boolean {
  const numbers = values.filter((value) => typeof value === 'number').filter(Number.isFinite);
  return (
    numbers.every((value) => value >= 0) && 2 * numbers.filter((value) => value === 0).length > numbers.length
  );
}

/** The settings of the future that are the same for all series. `rows` is the length of each series. */
export async function choosePath(
  given: ForecastConfig,
  profile: TableProfile,
  found: { series: PlannedConfig[]; heads: SeriesHead[]; rows: number[]; rowsAhead: number },
) {
  const { series, heads, rows, rowsAhead } = found;
  const [{ categorical, rowSeconds, field }] = series;
  const isNew = !isSavedConfig(given);
  const reasons: Record<string, string> = {};
  const warnings: string[] = [];

  let { horizon } = given;
  if (rowsAhead > 0 && (horizon ?? 'auto') === 'auto') {
    horizon = Math.min(rowsAhead, MAX_HORIZON);
    reasons.horizon = 'As far as the known inputs go.';
  } else if (horizon === 'auto') {
    horizon = naturalHorizon(rowSeconds, Math.min(...rows));
    reasons.horizon = 'A usual span for this time between rows, and no more than a quarter of the data.';
  }
  const lengths = series.map((own) => {
    assertInput(
      typeof horizon !== 'string' || own.rowSeconds > 0,
      `horizon: The rows have no usual time between them, so give a number of rows in place of ${quote(String(horizon))}.`,
    );
    return horizonSteps({ ...own, horizon });
  });
  const longest = Math.max(...lengths);
  assertInput(
    horizon === undefined || longest <= MAX_HORIZON,
    `horizon: ${horizon} is ${formatCount(longest, 'row')}, and the most is ${MAX_HORIZON}. Ask for less, or set aggregate.`,
  );
  const short = rows.flatMap((count, at) => (count < FEWEST_PATHS * lengths[at] ? at : []));
  if (horizon !== undefined && short.length > 0) {
    const [at] = short;
    const whose =
      series[at].id === undefined
        ? 'The data has'
        : `${formatCount(short.length, 'series', 'series')}, such as ${quote(series[at].id)}, ${short.length > 1 ? 'have' : 'has'} just`;
    warnings.push(
      `${whose} ${formatCount(rows[at], 'row')}, too few to check a forecast ${formatCount(lengths[at], 'row')} ahead. Beyond ${formatCount(Math.floor(rows[at] / FEWEST_PATHS), 'row')}, the forecast and its interval are guesses.`,
    );
  }

  const mean =
    !categorical &&
    (given.mean ??
      (isNew && given.blend && heads.some((head, at) => !series[at].counter && isMostlyZero(head))));
  if (mean && given.mean === undefined)
    reasons.mean = `${quote(field)} is mostly 0 at first, so its forecasts, which are medians, add up to too little. The mean and its total are given too.`;

  const { holidays = [] } = given;
  assertInput(
    holidays.length === 0 ||
      (!categorical && series.every((own) => own.rowSeconds >= 1 && own.rowSeconds * 1000 <= DAY)),
    'holidays: They apply only to numbers with timestamps from a second to a day apart.',
  );
  const holidayDates = holidays.length > 0 ? await listHolidays(holidays, profile) : given.holidayDates;
  if (holidayDates && !given.holidayDates)
    reasons.holidayDates = 'The dates that the key holidays stands for.';
  return {
    settings: { horizon, mean, calendar: given.calendar ?? (isNew && given.blend), holidayDates },
    reasons,
    warnings,
  };
}
