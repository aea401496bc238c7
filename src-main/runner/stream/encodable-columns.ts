import { findColumn } from '../../data/table/table-rows';
import { quote } from '../../common/format';
import { assertInput, withLocation } from '../../common/errors';
import {
  type EncoderConfig,
  columnsOf,
  descriptionOf,
  mapColumns,
  readsNumbers,
} from '../../models/region/encoders';
import type { SeriesColumns as Columns } from './stream-model';

/** Refuses, before a run starts, an encoder whose column is absent or holds something else. */
export function assertEncodable(encoders: readonly EncoderConfig[], profile: Columns): void {
  encoders.forEach((encoder, i) => withLocation(`encoders.${i}`, () => assertColumn(encoder, profile)));
}

/** The encoder, with its columns spelt as the data spells them. */
export const withDataSpelling = (encoder: EncoderConfig, profile: Columns): EncoderConfig =>
  mapColumns(encoder, (name) => findColumn(profile, name).name);

function assertColumn(encoder: EncoderConfig, { columns, time }: Columns): void {
  const { type, field } = encoder;
  const { input } = descriptionOf(encoder);
  if (input === 'time') {
    assertInput(time !== undefined, 'A date encoder needs a time column, and the data has none.');
    assertInput(
      field === time.column || !columns.some(({ name }) => name === field),
      `A date encoder reads the time column, which is ${quote(time.column)}, not ${quote(field)}.`,
    );
  }
  for (const name of columnsOf(encoder)) {
    const column = findColumn({ columns }, name);
    const example = column.firstUnreadable;
    assertInput(
      column.type === 'number' || !readsNumbers(encoder),
      `The ${type} encoder needs numbers, and ${quote(column.name)} holds ${column.type === 'time' ? 'times' : 'text'}` +
        `${example ? `, such as ${quote(example.text)} on line ${example.line}` : ''}.`,
    );
    assertInput(
      column.type !== 'number' || input !== 'bits',
      `${quote(column.name)} is read as numbers, which loses leading zeros. Write its bits like "[0 1 1 0]".`,
    );
  }
}
