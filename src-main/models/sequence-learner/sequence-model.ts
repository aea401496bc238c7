import { assertState } from '../../common/saved-state';
import type { SDR } from '../../htm/sdr';
import type { SpatialPoolerState } from '../../htm/spatial-pooler/spatial-pooler';
import type { TemporalMemoryState } from '../../htm/temporal-memory/state';
import type { TemporalMemory } from '../../htm/temporal-memory/temporal-memory';
import { buildEncoders } from '../region/encoders';
import { Region } from '../region/region';
import { ContextLabels, type LabelState } from './context-labels';
import { type Contexts, type Sequence, distinctElements, findContexts } from './contexts';
import { ELEMENT, type SequenceSettings, regionConfigOf } from './settings';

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

/** A region, with the labels that turn predictive cells back into elements. */
export class SequenceModel {
  readonly region: Region;
  readonly memory: TemporalMemory;
  readonly contexts: Contexts;
  readonly labels: ContextLabels;
  /** The training elements, each with its place in the order in which they first occur. */
  readonly vocabulary: ReadonlyMap<string, number>;

  constructor(
    readonly config: SequenceSettings,
    readonly training: readonly Sequence[],
    state?: ModelState,
  ) {
    const regionConfig = regionConfigOf(config);
    // The encoder remembers nothing and the latest row does not matter, so only the pooler and memory are saved.
    const regionState = state && {
      ...state,
      encoder: buildEncoders(regionConfig.encoders, config.seed).save(),
      contest: null,
      encoding: new Uint32Array(),
      activeColumns: new Uint32Array(),
    };
    this.region = new Region(regionConfig, [ELEMENT], regionState);
    this.memory = this.region.memory as TemporalMemory;
    this.contexts = findContexts(training);
    this.labels = new ContextLabels(this.contexts.all.length, this.memory.options.cellsPerColumn);
    this.vocabulary = new Map(distinctElements(training).map((element, rank) => [element, rank]));
    if (state) this.labels.load(state.labels);
  }

  static restore(config: SequenceSettings, training: readonly Sequence[], saved: unknown): SequenceModel {
    assertState(typeof saved === 'object' && saved !== null, 'model');
    return new SequenceModel(config, training, saved as ModelState);
  }

  /** The SDR is reused by the next call. */
  columnsOf(element: string, learn = false): SDR {
    const value = this.config.encoder.type === 'scalar' ? Number(element) : element;
    return this.region.activate({ index: 0, wallClock: NaN, values: [value] }, learn);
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
    const { pooler, memory } = this.region.save();
    return { pooler, memory: memory as TemporalMemoryState, labels: this.labels.save() };
  }
}

const compareSupport = (a: Candidate, b: Candidate) => b.share - a.share || b.places.length - a.places.length;

/** How many of the ranked candidates share the first place. */
export const countLeaders = (candidates: readonly Candidate[]) =>
  candidates.filter((candidate) => compareSupport(candidate, candidates[0]) === 0).length;
