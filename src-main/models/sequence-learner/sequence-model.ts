import type { Encoder } from '../../htm/encoders';
import { assertInput } from '../../common/errors';
import { SDR } from '../../htm/sdr';
import { SpatialPooler, type SpatialPoolerState } from '../../htm/spatial-pooler/spatial-pooler';
import type { TemporalMemoryState } from '../../htm/temporal-memory/state';
import { TemporalMemory } from '../../htm/temporal-memory/temporal-memory';
import type { SequencesConfig } from '../../experiments/sequences/schema';
import { type Sequence, distinctElements } from '../../experiments/sequences/sequence-sets';
import { ContextLabels, type LabelState } from './context-labels';
import { type Contexts, findContexts } from './contexts';
import { layOut } from './layout';

export interface ModelState {
  pooler: SpatialPoolerState | null;
  memory: TemporalMemoryState;
  labels: LabelState;
}

/** An element that the memory expects next. */
export interface Candidate {
  element: string;
  /** The share of its columns that are predicted, in its best context. */
  share: number;
  /** The index of a training sequence for each place at which the element is expected. */
  places: number[];
}

/** Encoder, pooler and temporal memory, with the labels that turn predictive cells back into elements. */
export class SequenceModel {
  readonly encoder: Encoder<string | number>;
  readonly pooler?: SpatialPooler;
  readonly memory: TemporalMemory;
  readonly contexts: Contexts;
  readonly labels: ContextLabels;
  /** The training elements, each with its place in the order in which they first occur. */
  readonly vocabulary: ReadonlyMap<string, number>;
  /** The encoder's bits, in an SDR as large as the pooler's input. */
  private readonly input: SDR;

  constructor(
    readonly config: SequencesConfig,
    readonly training: readonly Sequence[],
    state?: ModelState,
  ) {
    const { encoder, pooler, memory } = layOut(config);
    this.encoder = encoder;
    if (pooler) this.pooler = state?.pooler ? SpatialPooler.restore(state.pooler) : new SpatialPooler(pooler);
    this.memory = state ? TemporalMemory.restore(state.memory) : new TemporalMemory(memory);
    this.contexts = findContexts(training);
    this.labels = new ContextLabels(this.contexts.all.length, this.memory.options.cellsPerColumn);
    this.vocabulary = new Map(distinctElements(training).map((element, rank) => [element, rank]));
    this.input = new SDR(this.pooler?.inputCount ?? encoder.size);
    if (state) this.labels.load(state.labels);
  }

  static restore(config: SequencesConfig, training: readonly Sequence[], saved: unknown): SequenceModel {
    const state = saved as ModelState | undefined;
    const unfit = 'The saved model is damaged, or does not fit the config.';
    assertInput(Boolean(state?.memory) && Boolean(state?.pooler) === config.pooler.enabled, unfit);
    const model = new SequenceModel(config, training, state);
    const { encoder, pooler, memory, input } = model;
    assertInput(
      input.size >= encoder.size && memory.columnCount === (pooler?.columnCount ?? encoder.size),
      unfit,
    );
    return model;
  }

  /** The SDR is reused by the next call. */
  columnsOf(element: string, learn = false): SDR {
    const bits = this.encoder.encode(this.config.encoder.type === 'scalar' ? Number(element) : element);
    this.input.indices = bits.indices;
    this.input.count = bits.count;
    return this.pooler?.compute(this.input, learn) ?? bits;
  }

  /** What the predictive cells stand for, best first. A tie goes to the element that training shows first. */
  candidates(): Candidate[] {
    const found = new Map<string, Candidate>();
    for (const { context, share } of this.labels.recognise(this.memory.predictiveCells)) {
      const { element, sequences } = this.contexts.all[context];
      const known = found.get(element);
      if (!known || share > known.share) found.set(element, { element, share, places: [...sequences] });
      else if (share === known.share) known.places.push(...sequences);
    }
    const rankOf = ({ element }: Candidate) => this.vocabulary.get(element) ?? 0;
    return [...found.values()].sort((a, b) => compareSupport(a, b) || rankOf(a) - rankOf(b));
  }

  /** The names of the training sequences behind a candidate, in their order. */
  sourcesOf({ places }: Candidate): string[] {
    return [...new Set(places)].sort((a, b) => a - b).map((sequence) => this.training[sequence].name);
  }

  save(): ModelState {
    return { pooler: this.pooler?.save() ?? null, memory: this.memory.save(), labels: this.labels.save() };
  }
}

const compareSupport = (a: Candidate, b: Candidate) => b.share - a.share || b.places.length - a.places.length;

/** How many of the ranked candidates share the first place. */
export const countLeaders = (candidates: readonly Candidate[]) =>
  candidates.filter((candidate) => compareSupport(candidate, candidates[0]) === 0).length;
