import { formatTime, MINUTE } from '../../common/time';
import { lineError } from '../file-bytes';
import { type CellBatch, emptyBatch } from '../table/cell-batch';
import { StampReader } from '../time/dates';

// NEM12 is the format of Australia's interval meters. A line's first cell gives its type: a 200 line names a
// meter's channel, and each 300 line below it holds a day of readings.

const MINUTES_PER_DAY = 1440;

export const isNem12 = (text: string) => /^\s*(?:"?100"?,"?NEM1[23]|200,\w{10,11},.*\n300,\d{8},)/.test(text);

/** One row for each reading, stamped with the start of its interval, below a row of names. */
export async function* nem12Cells(
  path: string,
  batches: AsyncIterable<CellBatch>,
): AsyncGenerator<CellBatch> {
  const dates = new StampReader('compact');
  let batch: CellBatch = { rows: [['time', 'value', 'NMI', 'channel', 'unit']], lines: [0] };
  let channel: string[] = [];
  let minutes = NaN;
  for await (const { rows, lines } of batches) {
    for (const [at, row] of rows.entries()) {
      if (row[0] === '250')
        throw lineError(
          path,
          lines[at],
          'this is NEM13, a list of meter readings. Ask for NEM12 or plain CSV.',
        );
      if (row[0] === '200') [channel, minutes] = [[row[1], row[4], row[7]], Number(row[8])];
      if (row[0] !== '300') continue;
      const day = dates.read(row[1] ?? '');
      const count = MINUTES_PER_DAY / minutes;
      if (Number.isNaN(day) || !Number.isInteger(count) || count < 1 || row.length < count + 2)
        throw lineError(path, lines[at], 'this NEM12 day lacks its date, readings or interval length.');
      for (let slot = 0; slot < count; slot++) {
        batch.rows.push([formatTime(day + slot * minutes * MINUTE), row[slot + 2], ...channel]);
        batch.lines.push(lines[at]);
      }
    }
    yield batch;
    batch = emptyBatch();
  }
}
