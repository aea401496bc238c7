import { InputError, assertInteger, assertNumber } from '../../common/errors';
import { withDefaults } from '../../common/options';
import type { SDR } from '../sdr';
import { PERMANENCE_STEPS } from '../temporal-memory/options';

export interface ConnectionsOptions {
  /** How many cells can have segments. Default 2048. */
  cellCount?: number;
  /** How many presynaptic cells there are. By default `cellCount`, for a layer that listens to itself. */
  inputSize?: number;
  /** Default 0.5. */
  connectedPermanence?: number;
  /** Decides which candidates a segment grows to. Default 42. */
  seed?: number;
}

/** How a segment learns. */
export interface LearningRule {
  /** It grows until this many of its synapses come from active inputs. With 0 it never grows. */
  sampleSize: number;
  initialPermanence: number;
  permanenceIncrement: number;
  permanenceDecrement: number;
}

/** How strongly a segment responds to an input. */
export interface SegmentActivity {
  segment: number;
  cell: number;
  /** Its synapses from active inputs, connected or not. */
  potential: number;
  /** The connected ones among them. */
  connected: number;
}

export const MAX_CELLS = 2 ** 24;
export const CONNECTIONS_DEFAULTS = { cellCount: 2048, connectedPermanence: 0.5, seed: 42 };

export function resolveOptions(given: ConnectionsOptions): Required<ConnectionsOptions> {
  const options = withDefaults(CONNECTIONS_DEFAULTS, given, {
    owner: 'Connections',
    withoutDefault: ['inputSize'],
    aliases: { numCells: 'cellCount', connectedThreshold: 'connectedPermanence' },
  });
  const { cellCount, inputSize = cellCount, connectedPermanence, seed } = options;
  assertRanges({ cellCount, inputSize, connectedPermanence, seed });
  return { cellCount, inputSize, connectedPermanence, seed };
}

/** Checks each option by its name: a permanence is a share, a seed is whole, and the rest are counts. */
export function assertRanges(options: Record<string, number>): void {
  for (const [name, value] of Object.entries(options)) {
    if (/permanence|^synPerm/i.test(name)) assertNumber(name, value, 0, 1);
    else if (name === 'seed') assertInteger(name, value, -(2 ** 32), 2 ** 32);
    else assertInteger(name, value, 1, MAX_CELLS);
  }
}

export function assertSize(name: string, input: SDR, size: number): void {
  if (input?.size !== size)
    throw new InputError(`${name} must be an SDR of ${size} bits, not ${input?.size}.`);
}

/** As in the temporal memory, permanences are whole steps. A value above 0 never rounds to nothing. */
export const toSteps = (permanence: number) =>
  Math.max(Math.sign(permanence), Math.round(permanence * PERMANENCE_STEPS));
