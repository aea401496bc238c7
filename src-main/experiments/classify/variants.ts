import { deriveSeed } from '../../htm/random';
import type { ClassifierSettings } from '../../models/classifier/classifier';
import { POOLER_DEFAULTS, poolerOptions } from '../../models/region/settings';
import { withDefaults } from '../../common/options';
import type { ClassifyConfig } from './schema';

/** The same classifier is trained three times over, to show what the pooler and its learning add. */
export const VARIANTS = {
  alone: 'Classifier alone',
  untrained: 'Untrained pooler',
  trained: 'Trained pooler',
};
export type Variant = keyof typeof VARIANTS;

/** The one that the config describes. It is the run's model, and the others are its baselines. */
export const modelVariant = ({ pooler }: ClassifyConfig): Variant =>
  !pooler.enabled ? 'alone' : pooler.learn ? 'trained' : 'untrained';

export const variantsOf = (config: ClassifyConfig): Variant[] =>
  modelVariant(config) === 'trained' ? ['alone', 'untrained', 'trained'] : ['alone', 'untrained'];

/** For a planned config, whose records have this many bits. */
export function settingsOf(config: ClassifyConfig, variant: Variant, bits: number): ClassifierSettings {
  const { seed, images, encoders, classifier } = config;
  const { steps, ...given } = config.pooler;
  const pooler = withDefaults(POOLER_DEFAULTS, given) as typeof POOLER_DEFAULTS;
  const isSheet = !encoders && pooler.columnDimensions.length === 2;
  const inputDimensions = isSheet ? [images.height, images.width] : undefined;
  return {
    seed,
    pooler:
      variant === 'alone'
        ? undefined
        : poolerOptions({ ...pooler, inputDimensions }, bits, deriveSeed(seed, 'pooler')),
    poolerSteps: variant === 'trained' ? steps : 0,
    readout: { ...classifier, passes: classifier.type === 'sdr' ? (classifier.passes ?? 1) : 1 },
  };
}
