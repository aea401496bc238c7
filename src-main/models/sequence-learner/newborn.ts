import type { SDR } from '../../htm/sdr';
import type { SequenceModel } from './sequence-model';

/** An element's number of columns must have stood for this many presentations. */
const COUNT_WINDOW = 5;

interface History {
  columns: SDR;
  sameCount: number;
  steady: number;
}

export interface NewbornPass {
  pass: number;
  /** The share of the presentations in which an element kept its columns. */
  kept: number;
  stable: boolean;
}

/**
 * The paper's "newborn stage" trains the pooler alone: with boosting at first, and then without, until every element keeps its columns. It yields
 * after each pass over the data (Dobric, Pech, Ghita and Wennekers, 2021, "Improved HTM Spatial Pooler with
 * Homeostatic Plasticity Control").
 */
export function* newbornStage(model: SequenceModel, onStep: () => void): Generator<NewbornPass> {
  const { boostedPasses, steadyPresentations, similarity, maxPasses } = model.config.newborn;
  const elements = model.training.flatMap(({ data }) => data);
  const histories = new Map<string, History>();
  for (let pass = 1; pass <= maxPasses; pass++) {
    if (pass === boostedPasses + 1) model.region.pooler?.stopHomeostasis();
    let kept = 0;
    for (const element of elements) {
      onStep();
      const columns = model.columnsOf(element, true).clone();
      const before = histories.get(element);
      const sameCount = before?.columns.count === columns.count ? before.sameCount + 1 : 1;
      const isKept =
        before !== undefined &&
        columns.count > 0 &&
        columns.overlap(before.columns) >= similarity * Math.max(columns.count, before.columns.count);
      const isSteady = isKept && sameCount >= COUNT_WINDOW && pass > boostedPasses;
      histories.set(element, { columns, sameCount, steady: isSteady ? before.steady + 1 : 0 });
      kept += Number(isKept);
    }
    const stable = [...histories.values()].every(({ steady }) => steady >= steadyPresentations);
    yield { pass, kept: kept / elements.length, stable };
    if (stable) return;
  }
}
