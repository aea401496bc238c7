import type { FilledPoolerOptions } from './pooler-options';

/**
 * Permanences are 16-bit integers, with this many steps from 0 to 1. The first grid holds the usual decimal
 * settings exactly. The second is the finest that fits, and suits binary fractions.
 */
const GRIDS = [20_000, 32_767];
/** As in NuPIC, a synapse is connected from a hair below the threshold. */
const CONNECTED_MARGIN = 1e-6;
/** A setting that rounding changes by more than this share is worth a warning. */
const NOTABLE_ERROR = 0.05;
const LEARNING_RATES = ['synPermActiveInc', 'synPermInactiveDec'] as const;

/** A pooler's permanence settings in whole steps. */
export interface PermanenceGrid {
  fullPermanence: number;
  connectedPermanence: number;
  /** Permanences below this become 0. */
  trimThreshold: number;
  increment: number;
  decrement: number;
  /** What a weak column's whole pool gains. */
  bump: number;
}

export interface RoundedSetting {
  name: (typeof LEARNING_RATES)[number];
  given: number;
  used: number;
}

/** A change that is not 0 takes at least one step, so that learning never stops unasked. */
const stepsOf = (change: number, full: number): number =>
  change > 0 ? Math.max(1, Math.round(change * full)) : 0;

const roundingError = (change: number, full: number): number =>
  change > 0 ? Math.abs(stepsOf(change, full) / full / change - 1) : 0;

export function permanenceGrid(options: FilledPoolerOptions): PermanenceGrid {
  const { synPermActiveInc, synPermInactiveDec, synPermConnected } = options;
  const bump = synPermConnected / 10;
  const [decimalError, finestError] = GRIDS.map((full) =>
    Math.max(...[synPermActiveInc, synPermInactiveDec, bump].map((change) => roundingError(change, full))),
  );
  const full = GRIDS[decimalError <= finestError + 1e-9 ? 0 : 1];
  const connectedPermanence = Math.max(1, Math.ceil((synPermConnected - CONNECTED_MARGIN) * full));
  const increment = stepsOf(synPermActiveInc, full);
  return {
    fullPermanence: full,
    connectedPermanence,
    trimThreshold: Math.min(connectedPermanence, Math.ceil(increment / 2)),
    increment,
    decrement: stepsOf(synPermInactiveDec, full),
    bump: stepsOf(bump, full),
  };
}

export function roundedSettings(options: FilledPoolerOptions): RoundedSetting[] {
  const full = permanenceGrid(options).fullPermanence;
  return LEARNING_RATES.filter((name) => roundingError(options[name], full) > NOTABLE_ERROR).map((name) => ({
    name,
    given: options[name],
    used: stepsOf(options[name], full) / full,
  }));
}
