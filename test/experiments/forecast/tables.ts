import { formatTime } from '../../../src-main/common/time';
import { readResults, runInline, writeScratchFile } from '../../support/inline-run';

export const HOUR = 3_600_000;
export const START = Date.UTC(2024, 0, 1);

export const series = (rows, valueAt) => Array.from({ length: rows }, (_, row) => valueAt(row));

/** A CSV file of one column of values, with stamps if `timeAt` is given. */
export function tableFile(values, timeAt) {
  const lines = values.map((value, row) => `${timeAt ? formatTime(timeAt(row)) : row},${value}\n`);
  return writeScratchFile('data.csv', `${timeAt ? 'timestamp' : 'id'},value\n${lines.join('')}`);
}

export const hourly = (row) => START + row * HOUR;

export async function forecast(data, more = {}) {
  const run = await runInline({ kind: 'forecast', data, ...more });
  return {
    run,
    rows: readResults(run),
    metrics: run.record.metrics,
    config: run.config,
    warnings: run.record.warnings.join('\n'),
  };
}

export const worstError = (rows, column) =>
  Math.max(...rows.map((row) => Math.abs(parseFloat(row[column]) - parseFloat(row.actual))));
