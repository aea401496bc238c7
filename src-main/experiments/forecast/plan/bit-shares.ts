import { formatPercent } from '../../format';
import type { FieldShare } from '../../model/network-layout';
import type { TablePanel } from '../../panels';

export function bitSharePanel(fields: readonly FieldShare[]): TablePanel {
  return {
    type: 'table',
    id: 'bit-shares',
    title: 'Share of the bits',
    help: 'The more of the active bits a field has, the more it counts in the model.',
    columns: [
      { title: 'Field' },
      ...['Bits', 'Active bits', 'Share'].map((title) => ({ title, numeric: true })),
    ],
    rows: fields.map((field) => ({
      cells: [field.name, field.width, field.activeBits, formatPercent(field.share)],
    })),
  };
}
