import { formatCount, formatNumber, listSome } from '../../../common/format';
import { type Sequence, countElements, distinctElements } from '../../../models/sequence-learner/contexts';
import type { TablePanel } from '../../../views/panels';
import type { SequencesConfig } from '../schema';
import type { SequenceSets } from '../sequence-sets';

export const MAX_TABLE_ROWS = 500;

export const cutNote = (rows: number) =>
  rows > MAX_TABLE_ROWS ? ` The first ${MAX_TABLE_ROWS} are shown.` : '';

function origin(name: keyof SequenceSets, { data, test }: SequencesConfig): string {
  if (name === 'tests')
    return test === undefined ? ' Cut from the training sequences, as there is no test file.' : '';
  return data === undefined ? ' Synthetic, from the generator.' : '';
}

/** A set of sequences, as it was read. */
export function setPanel(name: keyof SequenceSets, set: Sequence[], config: SequencesConfig): TablePanel {
  const size = `${formatCount(set.length, name === 'tests' ? 'fragment' : 'sequence')}`;
  const kinds = formatNumber(distinctElements(set).length);
  return {
    type: 'table',
    id: `${name}-set`,
    title: name === 'tests' ? 'Test fragments' : 'Training sequences',
    help: `${size} with ${formatCount(countElements(set), 'element')}, ${kinds} different.${origin(name, config)}${cutNote(set.length)}`,
    columns: [{ title: 'Name' }, { title: 'Length', numeric: true }, { title: 'Elements' }],
    rows: set
      .slice(0, MAX_TABLE_ROWS)
      .map((one) => ({ cells: [one.name, one.data.length, listSome(one.data, 40, ' · ')] })),
  };
}
