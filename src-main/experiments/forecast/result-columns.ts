import type { ForecastConfig } from './schema';

/** The forecast beyond the last row. It is written when the run finishes. */
export const FUTURE_FILE = 'future.csv';

export function futureColumns({ splitBy }: ForecastConfig): string[] {
  return ['row', 'timestamp', 'rows_ahead', 'forecast', 'low', 'high', ...(splitBy ? ['id'] : [])];
}

/** The columns of `results.csv` after `row` and `timestamp`. */
export function forecastColumns({ steps, splitBy, categorical, classifier }: ForecastConfig): string[] {
  const named = (...names: string[]) => steps.flatMap((each) => names.map((name) => `${name}_${each}`));
  return [
    'actual',
    ...named('forecast', 'low', 'high'),
    ...named('htm', 'baseline'),
    ...(splitBy ? ['id'] : []),
    ...(categorical || classifier.type === 'sdr' ? named('probability') : []),
  ];
}
