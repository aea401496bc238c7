import { formatBytes } from '../../common/format';
import { SpatialPooler } from '../../htm/spatial-pooler/spatial-pooler';
import { ConfigError } from '../../runner/config/problems';
import type { Plan, PlanContext } from '../../runner/kind';
import { imageInputs } from './image-inputs';
import { randomInputs, scalarInputs, type Inputs } from './inputs';
import { optionsOf, type PoolerExperiment } from './schema';
import { inputPreview } from './view/preview';

/** The run holds a few copies of the pooler, and each view of it another. */
const MAX_POOLER_BYTES = 256 * 2 ** 20;
const COPIES = 4;

export interface PoolerDetails {
  inputs: Inputs;
  /** The skipped images that were too many for the warnings. */
  unlisted: string[];
}

export async function planPooler(
  given: PoolerExperiment,
  context: PlanContext,
): Promise<Plan<PoolerExperiment, PoolerDetails>> {
  const folder = given.data === undefined ? undefined : await imageInputs(given.data, given.images, context);
  const inputs = folder?.inputs ?? (given.random.count > 0 ? randomInputs : scalarInputs)(given);
  const options = optionsOf(given.pooler, inputs.size, inputs.width);
  const bytes = SpatialPooler.estimateBytes(options);
  if (bytes > MAX_POOLER_BYTES) {
    const message =
      `With ${inputs.size} input bits, the pooler needs ${formatBytes(bytes)}, and the most is ` +
      `${formatBytes(MAX_POOLER_BYTES)}. Use fewer columns, smaller inputs or a shorter reach.`;
    throw new ConfigError([{ key: 'pooler.columnDimensions', message }]);
  }
  // Only building a pooler shows whether every column can reach the least overlap.
  if (options.stimulusThreshold > 0) new SpatialPooler(options);
  const reasons = { ...folder?.reasons };
  if (given.boostedEpochs === undefined) {
    reasons.boostedEpochs =
      'Half of the epochs spread the work over the columns, and the rest let the SDRs settle.';
  }
  const boostedEpochs = given.boostedEpochs ?? Math.floor(given.epochs / 2);
  return {
    config: { ...given, boostedEpochs, images: folder?.settings ?? given.images },
    data: folder?.source,
    reasons,
    warnings: folder?.warnings ?? [],
    estimatedBytes: COPIES * bytes,
    preview: [inputPreview(inputs, folder?.images)],
    details: { inputs, unlisted: folder?.unlisted ?? [] },
  };
}
