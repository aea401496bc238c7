import type { Frame } from '../lab/types';

/** What a column did on a row. A grid holds places in this list. Wrong predictions can be many, so they are paler. */
export const COLUMN_STATES = [
  { key: 'quiet', colour: 'wash', alpha: 'ff', name: 'Quiet', help: 'neither active nor predicted' },
  {
    key: 'right',
    colour: 'green',
    alpha: 'ff',
    name: 'Predicted, right',
    help: 'expected, and became active',
  },
  {
    key: 'bursting',
    colour: 'red',
    alpha: 'ff',
    name: 'Bursting',
    help: 'active but unexpected: a surprise',
  },
  { key: 'wrong', colour: 'sky', alpha: '8c', name: 'Predicted, wrong', help: 'expected, but stayed quiet' },
] as const;

export function columnStates({ columns, columnCount }: Frame): Uint8Array {
  const states = new Uint8Array(columnCount);
  COLUMN_STATES.forEach(({ key }, state) => {
    if (key !== 'quiet') for (const column of columns[key]) states[column] = state;
  });
  return states;
}

export function chosenState({ columns, column }: Frame): (typeof COLUMN_STATES)[number] {
  const found = COLUMN_STATES.find(({ key }) => key !== 'quiet' && columns[key].includes(column.index));
  return found ?? COLUMN_STATES[0];
}

/** The cell that best explains what its column did. */
export function tellingCell({ column: { cells } }: Frame): number {
  const ranks = cells.map(({ predicted, winner, segment }) => [
    Number(predicted),
    segment?.support ?? 0,
    segment?.synapses.filter((synapse) => synapse.active).length ?? 0,
    Number(winner),
    Number(Boolean(segment)),
  ]);
  const compare = (a: number, b: number) =>
    ranks[b].map((rank, at) => rank - ranks[a][at]).find(Boolean) ?? 0;
  return [...cells.keys()].sort(compare)[0];
}
