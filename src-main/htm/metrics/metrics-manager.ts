import { assertInput, withLocation, atLocation } from '../../common/errors';
import { withDefaults } from '../../common/options';
import { assertState } from '../../common/saved-state';
import { type Missing, isMissing } from '../encoders/encoder';
import type { SDR } from '../sdr';
import { tallyFor } from './metric';
import {
  INFERENCE_TYPES,
  type InferenceElement,
  type InferenceType,
  type MetricSpec,
  knownSpec,
  metricLabel,
  plainSpec,
} from './metric-spec';
import { type ByHorizon, type MetricContext, type Prediction, type Value, isByHorizon } from './prediction';
import { type Part, type Tally, loadParts } from './scorer';
import { Shifter } from './shifter';

export interface MetricsManagerOptions {
  metricSpecs: readonly MetricSpec[];
  /** The order of the fields, where an inference is a list with one prediction for each. */
  fields?: readonly string[];
  /** Default `TemporalMultiStep`. The inferences of non-temporal classification and anomaly models are not shifted. */
  inferenceType?: InferenceType;
}

/** One record, and what the model inferred on seeing it. */
export interface ModelResult {
  record: Readonly<Record<string, Value | Missing>>;
  inferences: Readonly<Partial<Record<InferenceElement, Prediction | Prediction[]>>>;
  /** The truth for `classification`. */
  category?: Value | Missing;
  /** The record's bucket, which `multiStepBucketLikelihoods` are scored against. */
  bucketIndex?: number | null;
  /** By field, for `two_gram`. */
  encodings?: Readonly<Record<string, SDR>>;
}

export interface MetricsManagerState {
  options: MetricsManagerOptions;
  parts: unknown[];
}

interface Entry {
  element: InferenceElement;
  field: string;
  encodedField: string;
  /** Its place in a list of predictions. */
  position: number;
  shifter: Shifter;
  tally: Tally;
}

/** How many records ahead a lone inference of each element looks. */
const DELAYS: Record<InferenceElement, number> = {
  prediction: 1,
  classification: 0,
  anomalyScore: 0,
  multiStepPredictions: 1,
  multiStepBestPredictions: 1,
  multiStepBucketLikelihoods: 1,
};
const DEFAULTS = { fields: [] as readonly string[], inferenceType: 'TemporalMultiStep' as InferenceType };

/**
 * Runs several metrics on a model's output, as NuPIC's manager does. It holds each prediction back until the record
 * that it is about, so give it the inferences as they are made. It counts in records, not in time.
 *
 * @example
 * ```js
 * import { MetricsManager, metricLabel } from 'htm-lab';
 *
 * const spec = { metric: 'aae', field: 'kw', params: { window: 100 } };
 * const manager = new MetricsManager({ metricSpecs: [spec] });
 * for (const kw of [5, 7, 11]) manager.update({ record: { kw }, inferences: { prediction: kw } });
 * console.log(metricLabel(spec)); // prediction:aae:window=100:field=kw
 * console.log(manager.details(metricLabel(spec)).value); // 3
 * ```
 */
export class MetricsManager {
  readonly options: Readonly<Required<MetricsManagerOptions>>;
  /** In the order of the specs. */
  readonly labels: readonly string[];
  private readonly entries: Entry[];
  private readonly latest: (number | null)[];
  private readonly bucketShifter = new Shifter(1);
  private readonly context: MetricContext = {};

  constructor(options: MetricsManagerOptions);
  /** @internal */
  // eslint-disable-next-line @typescript-eslint/unified-signatures
  constructor(options: MetricsManagerOptions, restoring: boolean);
  constructor(options: MetricsManagerOptions, restoring = false) {
    this.options = withDefaults(DEFAULTS, options, {
      owner: 'MetricsManager',
      withoutDefault: ['metricSpecs'],
      unsupported: { fieldInfo: 'Use fields, a list of their names.' },
      silent: restoring,
    });
    const { metricSpecs, fields, inferenceType } = this.options;
    assertInput(Array.isArray(metricSpecs) && Array.isArray(fields), 'metricSpecs and fields must be lists.');
    assertInput(
      Object.hasOwn(INFERENCE_TYPES, inferenceType),
      `"${inferenceType}" is not an inference type.`,
    );
    this.entries = metricSpecs.map((spec, i) =>
      withLocation(`Metric ${i + 1}`, () => entryFor(knownSpec(spec, restoring), fields)),
    );
    this.labels = metricSpecs.map((spec) => metricLabel(spec));
    this.latest = metricSpecs.map(() => null);
  }

  /** In the order of `labels`; null until a metric has a value. The list is reused. */
  get values(): readonly (number | null)[] {
    return this.latest;
  }

  update(result: ModelResult): readonly (number | null)[] {
    const { entries, context } = this;
    const temporal = INFERENCE_TYPES[this.options.inferenceType];
    const made = result.inferences.multiStepBucketLikelihoods as ByHorizon | undefined;
    const likelihoods = temporal ? this.bucketShifter.shift(made) : made;
    context.bucketLikelihoods = isByHorizon(likelihoods) ? likelihoods : undefined;
    context.bucketIndex = result.bucketIndex;
    for (let i = 0; i < entries.length; i++) {
      const { element, field, encodedField, position, shifter, tally } = entries[i];
      const truth = element === 'classification' ? result.category : result.record[field];
      const inference = result.inferences[element];
      const prediction = Array.isArray(inference) ? inference[position] : inference;
      context.encoding = result.encodings?.[encodedField];
      try {
        const due = temporal ? shifter.shift(prediction) : prediction;
        this.latest[i] = tally.add(isMissing(truth) ? null : truth, due, context);
      } catch (error) {
        throw atLocation(this.labels[i], error);
      }
    }
    return this.latest;
  }

  /** A metric's value, and how many records have counted towards it. */
  details(label: string): { value: number | null; steps: number } {
    assertInput(this.labels.includes(label), `No metric has the label "${label}".`);
    const { value, steps } = this.entries[this.labels.indexOf(label)].tally;
    return { value, steps };
  }

  save(): MetricsManagerState {
    const { metricSpecs, fields, inferenceType } = this.options;
    return {
      options: { metricSpecs: metricSpecs.map(plainSpec), fields: [...fields], inferenceType },
      parts: this.parts().map((part) => part.save()),
    };
  }

  /** Give the specs again if they hold a custom function. */
  static restore(state: MetricsManagerState, metricSpecs = state?.options?.metricSpecs): MetricsManager {
    assertState(metricSpecs !== undefined, 'metric');
    const manager = new MetricsManager({ ...state?.options, metricSpecs }, true);
    loadParts(manager.parts(), state?.parts);
    manager.entries.forEach(({ tally }, i) => (manager.latest[i] = tally.value));
    return manager;
  }

  private parts(): Part[] {
    return [this.bucketShifter, ...this.entries.flatMap(({ shifter, tally }) => [shifter, tally])];
  }
}

function entryFor(spec: MetricSpec, fields: readonly string[]): Entry {
  const tally = tallyFor(spec);
  const element = spec.inferenceElement ?? 'prediction';
  const field = spec.field ?? '';
  assertInput(
    Object.hasOwn(DELAYS, element),
    `inferenceElement must be one of ${Object.keys(DELAYS).join(', ')}.`,
  );
  if (element !== 'classification') {
    assertInput(field !== '', 'It needs the field that holds the truth.');
    assertInput(fields.length === 0 || fields.includes(field), `"${field}" is not among the fields.`);
  }
  return {
    element,
    field,
    encodedField: spec.params?.predictionField ?? field,
    position: Math.max(0, fields.indexOf(field)),
    shifter: new Shifter(DELAYS[element]),
    tally,
  };
}
