import { formatPercent } from '../../common/format';
import type { Section } from '../../views/panels';
import type { FieldShare } from '../../models/region/layout';

/** The editor's table of how a row's bits are shared out. Several regions are told apart by their streams. */
export function bitShareSection(
  regions: readonly { stream?: string; fields: readonly FieldShare[] }[],
  note = '',
): Section {
  const isSeveral = regions.length > 1;
  const texts = isSeveral ? ['Stream', 'Field'] : ['Field'];
  const numbers = ['Bits', 'Active bits', 'Share'];
  const rows = regions.flatMap(({ stream = '', fields }) =>
    fields.map(({ name, width, activeBits, share }) => ({
      cells: [...(isSeveral ? [stream] : []), name, width, activeBits, formatPercent(share)],
    })),
  );
  return {
    id: 'input',
    panels: [
      {
        type: 'table',
        id: 'bit-shares',
        title: 'What the model sees',
        help: `A field weighs as much as its share of the active bits. ${note}`.trimEnd(),
        columns: [
          ...texts.map((title) => ({ title })),
          ...numbers.map((title) => ({ title, numeric: true })),
        ],
        rows,
      },
    ],
  };
}
