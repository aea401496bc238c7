import { assertInput, assertInteger } from '../../common/errors';
import { withDefaults } from '../../common/options';
import { assertRanges } from '../connections/options';

/** The defaults are those of Lewis and others (2019). */
export interface GridCellModuleOptions {
  /** The module has this many cells squared. Default 40. */
  cellsPerAxis?: number;
  /** The distance after which the module's pattern repeats. Default 40. */
  scale?: number;
  /** The direction of its first axis, in degrees. The second lies 60 further. Default 0. */
  orientation?: number;
  /** The size of the sensory input. Default 2400. */
  anchorInputSize?: number;
  /** Active connected synapses by which a sensory input recalls a cell. Default 8. */
  activationThreshold?: number;
  /** How many synapses a cell grows for each sensory input. Default 10. */
  sampleSize?: number;
  /** Default 1. */
  initialPermanence?: number;
  /** Default 0.5. */
  connectedPermanence?: number;
  /** Default 0.1. */
  permanenceIncrement?: number;
  /** Default 0. */
  permanenceDecrement?: number;
  /** Default 42. */
  seed?: number;
}

export const GRID_DEFAULTS: Required<GridCellModuleOptions> = {
  cellsPerAxis: 40,
  scale: 40,
  orientation: 0,
  anchorInputSize: 2400,
  activationThreshold: 8,
  sampleSize: 10,
  initialPermanence: 1,
  connectedPermanence: 0.5,
  permanenceIncrement: 0.1,
  permanenceDecrement: 0,
  seed: 42,
};

export function resolveOptions(given: GridCellModuleOptions): Required<GridCellModuleOptions> {
  const options = withDefaults(GRID_DEFAULTS, given, { owner: 'GridCellModule' });
  const { scale, orientation, ...others } = options;
  assertRanges(others);
  assertInteger('cellsPerAxis', options.cellsPerAxis, 2, 4096);
  assertInput(Number.isFinite(scale) && scale > 0, `scale must be a number above 0, not ${scale}.`);
  assertInput(Number.isFinite(orientation), `orientation must be a number of degrees, not ${orientation}.`);
  return options;
}
