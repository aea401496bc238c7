import { quote } from '../../../common/format';
import { valueAt, isRecord, type RawConfig } from '../../../common/key-paths';
import { importAggregation } from './import-aggregation';
import { importEncoders } from './import-encoders';
import { importMemory, importPooler } from './import-network';
import { KeyGroup, withoutAbsent } from './key-group';

const KINDS = new Map(
  Object.entries({ TemporalMultiStep: 'forecast', TemporalNextStep: 'forecast', TemporalAnomaly: 'anomaly' }),
);

/** The rows for which NuPIC's anomaly likelihood gives no verdict. */
const LIKELIHOOD_WARM_UP = 388;

/** Labels, logging, choices of implementation, and sizes that follow from the other keys. */
const WITHOUT_EFFECT =
  /^(?:model|version|name|forced|\w*[vV]erbosity|spatialImp|implementation|inputWidth|columnCount|maxCategoryCount|trainSPNetOnlyIfRequested)$/;

/** Translates a model file of NuPIC's Online Prediction Framework. Returns nothing for any other document. */
export function importNupicModel(document: RawConfig): { config: RawConfig; warnings: string[] } | undefined {
  const file = new KeyGroup(document);
  // Files made for anomaly detection keep the model one level down.
  const isWrapped = isRecord(valueAt(document, ['modelConfig', 'modelParams']));
  if (!isWrapped && !file.has('modelParams')) return undefined;
  const model = isWrapped ? file.group('modelConfig') : file;
  const params = model.group('modelParams');

  const inferenceType = String(params.take('inferenceType') ?? 'TemporalNextStep');
  const kind = KINDS.get(inferenceType);
  if (!kind)
    throw params.complaint(
      'inferenceType',
      `${quote(inferenceType)} is not supported. Use one of ${[...KINDS.keys()].join(', ')}.`,
    );
  if (params.takeSwitch(params.has('tpEnable') ? 'tpEnable' : 'tmEnable') === false) {
    throw params.complaint('tmEnable', 'A model without a sequence memory is not supported.');
  }

  const sensor = params.group('sensorParams');
  const { encoders, classifierField } = importEncoders(sensor.group('encoders'));
  if (encoders.length === 0) throw sensor.complaint('encoders', 'At least one encoder is needed.');
  const columns = encoders.filter((encoder) => encoder.type !== 'date').map((encoder) => encoder.field);
  const field =
    file.group('inferenceArgs').take('predictedField') ??
    model.take('predictedField') ??
    params.take('predictedField') ??
    classifierField ??
    columns[0];
  const pooler = params.takeSwitch('spEnable') === false ? undefined : params.group('spParams');

  const config = withoutAbsent({
    kind,
    seed: [pooler?.take('seed')].find((seed) => Number(seed) >= 0),
    field,
    aggregate: importAggregation(model.group('aggregationInfo'), [field, ...columns]),
    encoders,
    pooler: pooler ? importPooler(pooler) : { enabled: false },
    memory: importMemory(params.group(params.has('tpParams') ? 'tpParams' : 'tmParams')),
    ...(kind === 'forecast'
      ? classicForecast(params.group('clParams'))
      : { detector: { type: 'likelihood', spatial: false }, warmUp: LIKELIHOOD_WARM_UP }),
  });
  return { config, warnings: describeIgnored(file) };
}

function classicForecast(given: KeyGroup): RawConfig {
  const steps = String(given.take('steps') ?? 1)
    .split(',')
    .map(Number);
  if (!steps.every((each) => Number.isInteger(each) && each >= 1))
    throw given.complaint('steps', "Must list whole numbers of at least 1, such as '1,5'.");
  return { steps, blend: false, classifier: { type: 'sdr', alpha: given.take('alpha') ?? 0.001 } };
}

function describeIgnored(file: KeyGroup): string[] {
  const ignored = file.ignored();
  const harmless = ignored.filter(
    ({ key, value }) => value === null || WITHOUT_EFFECT.test(key) || value === 'SDRClassifierRegion',
  );
  const seeds = ignored.filter((entry) => entry.key === 'seed' && !harmless.includes(entry));
  const listed = (entries: typeof ignored, text: string) =>
    entries.length > 0 ? [`${text}: ${entries.map(({ path }) => path).join(', ')}.`] : [];
  return [
    ...ignored
      .filter((entry) => !harmless.includes(entry) && !seeds.includes(entry))
      .map(({ path }) => `${path} is ignored, so the results may differ from NuPIC's.`),
    ...listed(seeds, "Ignored, since every part takes its seed from the run's"),
    ...listed(harmless, 'Ignored, with no effect on the results'),
  ];
}
