import { assertInput, assertInteger, assertNumber } from '../../common/errors';
import { withDefaults } from '../../common/options';

export interface SDRClassifierOptions {
  /** The horizons: how many records ahead to predict. 0 classifies the present record. Default `[1]`. */
  steps?: readonly number[];
  /** The learning rate. Default 0.001. */
  alpha?: number;
  /** How quickly a bucket's value follows the numbers that fall in it. Default 0.3. */
  actValueAlpha?: number;
  /**
   * Of the memory whose cells are the inputs. It changes only speed and rounding. Default 0: the first bursting
   * columns show it.
   */
  cellsPerColumn?: number;
}

export const CLASSIFIER_DEFAULTS: Required<SDRClassifierOptions> = {
  steps: [1],
  alpha: 0.001,
  actValueAlpha: 0.3,
  cellsPerColumn: 0,
};
export const MAX_INPUTS = 2 ** 24;
const MAX_STEP = 1_000_000;
const MAX_ALPHA = 1e6;

export function resolveOptions(given: SDRClassifierOptions): Required<SDRClassifierOptions> {
  const options = withDefaults(CLASSIFIER_DEFAULTS, given, { owner: 'SDRClassifier' });
  const { steps } = options;
  assertInput(Array.isArray(steps) && steps.length > 0, 'steps must list at least one horizon.');
  for (const step of steps) assertInteger('Each of steps', step, 0, MAX_STEP);
  assertInput(new Set(steps).size === steps.length, `steps must not repeat a horizon: ${steps.join(', ')}.`);
  assertNumber('alpha', options.alpha, 0, MAX_ALPHA);
  assertNumber('actValueAlpha', options.actValueAlpha, 0, 1);
  assertInput(options.actValueAlpha < 1, 'actValueAlpha must be below 1.');
  assertInteger('cellsPerColumn', options.cellsPerColumn, 0, MAX_INPUTS);
  return { ...options, steps: [...steps] };
}
