import { quote, quoteAll } from '../../../common/format';
import { valueAt, isRecord, type RawConfig } from '../../../common/key-paths';
import {
  type EncoderConfig,
  columnsOf,
  descriptionOf,
  encodedColumns,
} from '../../../models/region/encoders';
import { importAggregation } from './import-aggregation';
import { importEncoders } from './import-encoders';
import { importMemory, importPooler } from './import-network';
import { KeyGroup, withoutAbsent } from './key-group';

const KINDS = new Map(
  Object.entries({
    TemporalMultiStep: 'forecast',
    TemporalNextStep: 'forecast',
    TemporalAnomaly: 'anomaly',
    NontemporalMultiStep: 'forecast',
    NontemporalClassification: 'classify',
  }),
);

/** With one cell in each column, the active cells are the active columns, as if there were no memory. */
const NO_MEMORY = {
  type: 'temporal',
  cellsPerColumn: 1,
  activationThreshold: 1,
  minThreshold: 1,
  maxNewSynapseCount: 1,
};

/** The rows for which NuPIC's anomaly likelihood gives no verdict. */
const LIKELIHOOD_WARM_UP = 388;

/** A reach that no input exceeds. */
const WHOLE_INPUT = 10_000_000;

/** Labels, logging, choices of implementation, and sizes that follow from the other keys. */
const WITHOUT_EFFECT =
  /^(?:model|version|name|forced|\w*[vV]erbosity|spatialImp|implementation|inputWidth|columnCount|maxCategoryCount|trainSPNetOnlyIfRequested|t[mp]Params|spParams)$/;

/** Translates a model file of NuPIC's Online Prediction Framework. Returns nothing for any other document. */
export function importNupicModel(document: RawConfig): { config: RawConfig; warnings: string[] } | undefined {
  const file = new KeyGroup(document);
  // Files made for anomaly detection keep the model one level down.
  const isWrapped = isRecord(valueAt(document, ['modelConfig', 'modelParams']));
  if (!isWrapped && !file.has('modelParams')) return undefined;
  const model = isWrapped ? file.group('modelConfig') : file;
  const params = model.group('modelParams');

  const inferenceType = String(params.take('inferenceType') ?? 'TemporalNextStep');
  const usualKind = KINDS.get(inferenceType);
  if (!usualKind)
    throw params.complaint(
      'inferenceType',
      `${quote(inferenceType)} is not supported. Use one of ${[...KINDS.keys()].join(', ')}.`,
    );
  const memorySwitch = params.takeSwitch(params.has('tpEnable') ? 'tpEnable' : 'tmEnable');
  const hasMemory = memorySwitch !== false && inferenceType.startsWith('Temporal');
  if (!hasMemory && usualKind === 'anomaly')
    throw params.complaint('tmEnable', 'An anomaly model needs a sequence memory.');
  const labelsItsOwnRow = !hasMemory && String(params.group('clParams').take('steps')).trim() === '0';
  const kind = labelsItsOwnRow ? 'classify' : usualKind;

  const sensor = params.group('sensorParams');
  const { encoders, classifierField } = importEncoders(sensor.group('encoders'));
  if (encoders.length === 0) throw sensor.complaint('encoders', 'At least one encoder is needed.');
  const columns = encodedColumns(encoders as EncoderConfig[]);
  const predicted =
    file.group('inferenceArgs').take('predictedField') ??
    model.take('predictedField') ??
    params.take('predictedField') ??
    classifierField;
  const pooler = params.takeSwitch('spEnable') === false ? undefined : params.group('spParams');
  const points = (encoders as EncoderConfig[]).filter((encoder) => descriptionOf(encoder).gather);
  const warnings = points.map(
    (encoder) =>
      `NuPIC's field ${quote(encoder.field)} holds several numbers. Here they are read from the columns ` +
      `${quoteAll(columnsOf(encoder))}, which the encoder's keys name.`,
  );
  const seed = [pooler?.take('seed')].find((each) => Number(each) >= 0);

  if (kind === 'classify') {
    const inputs = encoders.filter(({ field }) => field !== predicted);
    if (inputs.length === 0)
      throw sensor.complaint('encoders', 'At least one is needed beside that of the label.');
    if (inputs.length < encoders.length)
      warnings.push(
        `The encoder of ${quote(String(predicted))} is left out, since a label is never an input.`,
      );
    const config = withoutAbsent({
      kind,
      seed,
      label: predicted,
      encoders: inputs,
      pooler: pooler ? { potentialRadius: WHOLE_INPUT, ...importPooler(pooler) } : { enabled: false },
      classifier: { alpha: params.group('clParams').take('alpha') ?? 0.001, passes: 1 },
    });
    return { config, warnings: [...warnings, ...describeIgnored(file)] };
  }

  // A point is no column, so its first coordinate stands for it.
  const field =
    points.filter((point) => point.field === predicted).flatMap(columnsOf)[0] ?? predicted ?? columns[0];
  const config = withoutAbsent({
    kind,
    seed,
    field,
    aggregate: importAggregation(model.group('aggregationInfo'), [field, ...columns]),
    encoders,
    pooler: pooler ? importPooler(pooler) : { enabled: false },
    memory: hasMemory
      ? importMemory(params.group(params.has('tpParams') ? 'tpParams' : 'tmParams'))
      : NO_MEMORY,
    ...(kind === 'forecast'
      ? classicForecast(params.group('clParams'))
      : { detector: { type: 'likelihood', spatial: false }, warmUp: LIKELIHOOD_WARM_UP }),
  });
  return { config, warnings: [...warnings, ...describeIgnored(file)] };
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
