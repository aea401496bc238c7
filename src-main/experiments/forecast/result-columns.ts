import type { ForecastConfig } from './schema';

/** The forecast beyond the last row. It is written when the run finishes. */
export const FUTURE_FILE = 'future.csv';

/** How paths from earlier rows fared. They are written with it. */
export const PATH_ERRORS_FILE = 'path-errors.csv';
export const PAST_PATHS_FILE = 'past-paths.csv';

/** The columns of the files that are written at the end. */
export function closingColumns({ splitBy, mean }: ForecastConfig): Record<string, string[]> {
  const id = splitBy ? ['id'] : [];
  const totals = mean ? ['mean', 'total', 'total_low', 'total_high'] : [];
  return {
    [FUTURE_FILE]: ['row', 'timestamp', 'rows_ahead', 'forecast', 'low', 'high', ...id, ...totals],
    [PATH_ERRORS_FILE]: ['rows_ahead', 'error', 'last_value_error', ...id],
    [PAST_PATHS_FILE]: ['path', 'row', 'timestamp', 'actual', 'forecast', ...id],
  };
}

/** The columns of `results.csv` after `row` and `timestamp`. */
export function forecastColumns({ steps, splitBy, categorical, classifier, mean }: ForecastConfig): string[] {
  const named = (...names: string[]) => steps.flatMap((each) => names.map((name) => `${name}_${each}`));
  return [
    'actual',
    ...named('forecast', 'low', 'high'),
    ...named('htm', 'baseline'),
    ...(splitBy ? ['id'] : []),
    ...(categorical || classifier.type === 'sdr' ? named('probability') : []),
    ...(mean ? named('mean') : []),
  ];
}
