import { product } from '../common/statistics';

export const countColumns = ({ columnDimensions }: { columnDimensions: readonly number[] }): number =>
  product(columnDimensions);

/** What to say to other libraries' names for the number of columns, which is a list of sizes here. */
export const COLUMN_COUNT_ADVICE = Object.fromEntries(
  ['columnCount', 'numberOfCols', 'numOfCols'].map((name) => [name, 'Use columnDimensions, such as [2048].']),
);

/** NuPIC's older names for the options that both sequence memories have. */
export const MEMORY_ALIASES = {
  initialPerm: 'initialPermanence',
  connectedPerm: 'connectedPermanence',
  permanenceInc: 'permanenceIncrement',
  permanenceDec: 'permanenceDecrement',
  newSynapseCount: 'maxNewSynapseCount',
};
