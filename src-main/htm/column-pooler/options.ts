import { assertInput, assertInteger, assertNumber } from '../../common/errors';
import { withDefaults } from '../../common/options';
import { MAX_CELLS, assertRanges } from '../connections/options';

/** The names are those of Numenta's `ColumnPooler`, and the defaults those of the columns paper. */
export interface ColumnPoolerOptions {
  /** The size of the feed-forward input. Default 2400. */
  inputWidth?: number;
  /** The size of each other column's layer that this one listens to. Default `[]`. */
  lateralInputWidths?: readonly number[];
  /** Default 4096. */
  cellCount?: number;
  /** How many cells stand for an object. Default 40. */
  sdrSize?: number;
  /** How many synapses a cell grows for each feed-forward input. Default 10. */
  sampleSizeProximal?: number;
  /** Active connected synapses that drive a cell. Default 5. */
  minThresholdProximal?: number;
  /** Default 0.6. */
  initialProximalPermanence?: number;
  /** How many synapses a cell grows to the object's cells in each layer. Default 20. */
  sampleSizeDistal?: number;
  /** Active connected synapses by which a layer supports a cell. Default 13. */
  activationThresholdDistal?: number;
  /** Default 0.41. */
  initialDistalPermanence?: number;
  /** These three hold for all segments. Default 0.5. */
  connectedPermanence?: number;
  /** Default 0.1. */
  permanenceIncrement?: number;
  /** Default 0.001. */
  permanenceDecrement?: number;
  /** The share of the active cells that may stay on without being driven. Default 1. */
  inertiaFactor?: number;
  /** Default 42. */
  seed?: number;
}

export const COLUMN_POOLER_DEFAULTS: Required<ColumnPoolerOptions> = {
  inputWidth: 2400,
  lateralInputWidths: [],
  cellCount: 4096,
  sdrSize: 40,
  sampleSizeProximal: 10,
  minThresholdProximal: 5,
  initialProximalPermanence: 0.6,
  sampleSizeDistal: 20,
  activationThresholdDistal: 13,
  initialDistalPermanence: 0.41,
  connectedPermanence: 0.5,
  permanenceIncrement: 0.1,
  permanenceDecrement: 0.001,
  inertiaFactor: 1,
  seed: 42,
};

export function resolveOptions(given: ColumnPoolerOptions): Required<ColumnPoolerOptions> {
  const options = withDefaults(COLUMN_POOLER_DEFAULTS, given, { owner: 'ColumnPooler' });
  const { lateralInputWidths, inertiaFactor, ...numbers } = options;
  assertRanges(numbers);
  assertNumber('inertiaFactor', inertiaFactor, 0, 1);
  assertInteger('sdrSize', options.sdrSize, 1, options.cellCount);
  assertInput(Array.isArray(lateralInputWidths), 'lateralInputWidths must be a list of sizes.');
  for (const width of lateralInputWidths) assertInteger('Each of lateralInputWidths', width, 1, MAX_CELLS);
  return { ...options, lateralInputWidths: [...lateralInputWidths] };
}
