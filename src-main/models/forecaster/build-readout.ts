import { columnsOf, descriptionOf } from '../region/encoders';
import type { Region } from '../region/region';
import { ClassicReadout } from './classic-readout';
import type { Readout } from './readout';
import { DEFAULT_LEVEL, type ForecastSettings } from './settings';
import { SoftCategoryReadout, SoftNumberReadout } from './soft-readout';

const BUCKETS_IN_USUAL_RANGE = 100;

export function buildReadout(settings: ForecastSettings, region: Region): Readout {
  const { classifier, steps, categorical, field, usualRange = { low: 0, high: 1 } } = settings;
  if (classifier.type === 'soft')
    return categorical
      ? new SoftCategoryReadout(region, steps, classifier)
      : new SoftNumberReadout(region, steps, classifier, settings.level ?? DEFAULT_LEVEL);
  const options = { steps, alpha: classifier.alpha, cellsPerColumn: settings.memory.cellsPerColumn };
  if (categorical) return new ClassicReadout(options);
  const at = settings.encoders.findIndex(
    (encoder) => columnsOf(encoder)[0] === field && descriptionOf(encoder).input === 'number',
  );
  const encoder = region.encoder.parts[at]?.encoder;
  const width = (usualRange.high - usualRange.low) / BUCKETS_IN_USUAL_RANGE;
  return new ClassicReadout(
    options,
    (value) => encoder?.bucket(value) ?? Math.floor((value - usualRange.low) / width),
  );
}
