import type { TableProfile } from '../../data/table-profile';
import { findColumn } from '../../data/table-rows';
import { quote } from '../../data/wording';
import { demand, naming } from '../../htm/errors';
import type { EncoderConfig } from './encoder-settings';

type Columns = Pick<TableProfile, 'columns' | 'time'>;

/** Refuses, before a run starts, an encoder whose column is absent or holds something else. */
export function demandEncodable(encoders: readonly EncoderConfig[], profile: Columns): void {
  encoders.forEach((encoder, i) => naming(`encoders.${i}`, () => demandColumn(encoder, profile)));
}

function demandColumn({ type, field }: EncoderConfig, { columns, time }: Columns): void {
  if (type === 'date') {
    demand(time !== undefined, 'A date encoder needs a time column, and the data has none.');
    demand(
      field === time.column || !columns.some(({ name }) => name === field),
      `A date encoder reads the time column, which is ${quote(time.column)}, not ${quote(field)}.`,
    );
    return;
  }
  const column = findColumn({ columns }, field);
  const example = column.firstUnreadable;
  demand(
    column.type === 'number' || type === 'category' || type === 'hashedCategory',
    `The ${type} encoder needs numbers, and ${quote(column.name)} holds ${column.type === 'time' ? 'times' : 'text'}` +
      `${example ? `, such as ${quote(example.text)} on line ${example.line}` : ''}.`,
  );
}
