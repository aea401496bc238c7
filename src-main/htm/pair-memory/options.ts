import { assertInteger } from '../../common/errors';
import { withDefaults } from '../../common/options';
import { MAX_CELLS, assertRanges } from '../connections/options';

/** The names are those of Numenta's `ApicalTiebreakPairMemory`, and the defaults those of the columns paper. */
export interface PairMemoryOptions {
  /** Minicolumns. Default 150. */
  columnCount?: number;
  /** Default 16. */
  cellsPerColumn?: number;
  /** Default 2400. */
  basalInputSize?: number;
  /** Default 4096. */
  apicalInputSize?: number;
  /** Active connected synapses that make a segment active. Default 13. */
  activationThreshold?: number;
  /** What suffices for a basal segment whose cell has an active apical one, while learning is off. Default 7. */
  reducedBasalThreshold?: number;
  /** Active synapses, connected or not, that make a segment matching. Default 13. */
  minThreshold?: number;
  /** A learning segment grows until it has this many active synapses. Default 30. */
  sampleSize?: number;
  /** Default 0.51. */
  initialPermanence?: number;
  /** Default 0.6. */
  connectedPermanence?: number;
  /** Default 0.1. */
  permanenceIncrement?: number;
  /** Default 0.02. */
  permanenceDecrement?: number;
  /** Default 42. */
  seed?: number;
}

export const PAIR_DEFAULTS: Required<PairMemoryOptions> = {
  columnCount: 150,
  cellsPerColumn: 16,
  basalInputSize: 2400,
  apicalInputSize: 4096,
  activationThreshold: 13,
  reducedBasalThreshold: 7,
  minThreshold: 13,
  sampleSize: 30,
  initialPermanence: 0.51,
  connectedPermanence: 0.6,
  permanenceIncrement: 0.1,
  permanenceDecrement: 0.02,
  seed: 42,
};

export function resolveOptions(given: PairMemoryOptions): Required<PairMemoryOptions> {
  const options = withDefaults(PAIR_DEFAULTS, given, { owner: 'PairMemory' });
  assertRanges({ ...options });
  assertInteger(
    'columnCount times cellsPerColumn',
    options.columnCount * options.cellsPerColumn,
    1,
    MAX_CELLS,
  );
  return options;
}
