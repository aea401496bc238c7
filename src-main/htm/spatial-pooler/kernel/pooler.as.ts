// The spatial pooler's kernel.
//
// The hottest loops are `do ... while`: V8 moves a constant vector out of a loop only if the body is sure to run.
import { boostGlobally, boostLocally, bumpWeakColumns, updateDutyCycles } from './homeostasis.as';
import { inhibitGlobally, inhibitLocally, scoreColumns } from './inhibition.as';
import { adaptSynapses } from './learning.as';
import { computeOverlaps } from './overlap.as';
import {
  boostStrength,
  globalInhibition,
  globalWinners,
  hasBoosts,
  homeostasis,
  keepBoosts,
} from './state.as';

export * from './state.as';
export * from './pools.as';
export * from './spans.as';
export { setMinDutyCyclesGlobally, setMinDutyCyclesLocally } from './homeostasis.as';
export { indexInputs } from './input-index.as';
export { computeOverlaps };
export { connectedCount } from './synapses.as';

/** One step on `activeInputs`. Duty cycles average over `period` steps. Returns how many `activeColumns` won. */
export function compute(activeCount: usize, learn: bool, period: u32): usize {
  computeOverlaps(activeCount);
  scoreColumns(hasBoosts && (learn || keepBoosts));
  const winners = globalWinners ? inhibitGlobally(globalWinners) : inhibitLocally();
  if (!learn) return winners;
  adaptSynapses(activeCount, winners);
  const someAreWeak = updateDutyCycles(winners, period);
  if (someAreWeak) bumpWeakColumns();
  if (homeostasis && boostStrength > 0) {
    if (globalInhibition) boostGlobally();
    else boostLocally();
  }
  return winners;
}
