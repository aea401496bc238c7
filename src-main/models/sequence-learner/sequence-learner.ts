import { assertInput, assertInteger } from '../../common/errors';
import { quote } from '../../common/format';
import { withDefaults } from '../../common/options';
import { assertState } from '../../common/saved-state';
import { busiestElement, findContexts } from './contexts';
import { Recall } from './recall';
import { type ModelState, SequenceModel } from './sequence-model';
import { SEQUENCE_DEFAULTS, cellsFor, estimateBytes } from './settings';
import { type CycleScore, Trainer, hasConverged } from './trainer';

/** Compared as text, so 7 and '7' are one element. */
type Element = string | number;
type NamedSequence = [name: string, elements: Element[]];

export interface SequenceLearnerOptions {
  /** Default 0. */
  seed?: number;
  /** Training ends after this many passes over the sequences, learned or not. Default 30. */
  maxCycles?: number;
}

export interface SequencePrediction {
  /** As it was first given to `learn`. */
  element: Element;
  /** Of the places at which the memory expects something, the share that expect this element. */
  share: number;
  /** The names of the sequences that go on with it. */
  sequences: string[];
}

export interface SequenceLearnerState {
  options: Required<SequenceLearnerOptions>;
  sequences: NamedSequence[];
  model: ModelState | null;
}

const DEFAULTS = { seed: SEQUENCE_DEFAULTS.seed, maxCycles: SEQUENCE_DEFAULTS.training.maxCycles };

/**
 * Learns named sequences of symbols, and predicts what follows a fragment from anywhere in them. It chooses its size
 * from the sequences, and gives the answers of the app's sequences experiment. Training time grows with the square of
 * the elements. It recalls rather than generalises: a table of longest suffixes is as accurate (Hawkins and Ahmad,
 * "Why Neurons Have Thousands of Synapses", 2016).
 *
 * @example
 * ```js
 * import { SequenceLearner } from 'htm-lab';
 *
 * const learner = new SequenceLearner();
 * learner.learn({ first: ['A', 'B', 'C', 'D'], second: ['X', 'B', 'C', 'Y'] });
 * const [best] = learner.predict(['X', 'B', 'C']);
 * console.log(best.element, best.sequences[0]); // Y second
 * console.log(learner.predict(['B', 'C']).length); // 2
 * ```
 */
export class SequenceLearner {
  readonly options: Readonly<Required<SequenceLearnerOptions>>;
  private sequences: NamedSequence[] = [];
  /** Each element as it was given, by its text. */
  private elements = new Map<string, Element>();
  private model?: SequenceModel;

  constructor(options: SequenceLearnerOptions = {}) {
    this.options = withDefaults(DEFAULTS, options, { owner: 'SequenceLearner' });
    assertInteger('seed', this.options.seed, 0, 0xffffffff);
    assertInteger('maxCycles', this.options.maxCycles, 1);
  }

  /**
   * Adds the sequences, in place of any with the same names. The model's size depends on them all, so each call
   * trains it anew: give them together where you can. `converged` says that all were learned without a fault.
   */
  learn(sequences: Readonly<Record<string, readonly Element[]>>): { converged: boolean; cycles: number } {
    const added = Object.entries(sequences ?? {}).map(copySequence);
    assertInput(added.length > 0, 'learn needs sequences by name, such as { up: [1, 2, 3] }.');
    const model = this.build([...new Map([...this.sequences, ...added])]);
    const trainer = new Trainer(model);
    const scores: CycleScore[] = [];
    while (scores.length < this.options.maxCycles && !hasConverged(model, scores))
      scores.push(trainer.cycle());
    return { converged: hasConverged(model, scores), cycles: scores.length };
  }

  /**
   * What may come next, best first; empty if it knows of nothing. Where it has never seen the whole fragment, it
   * goes by the longest end that it has seen.
   */
  predict(fragment: readonly Element[]): SequencePrediction[] {
    const { model } = this;
    assertElements('The fragment', fragment);
    if (!model) return [];
    const candidates = new Recall(model).feedAll(fragment.map(String));
    const places = candidates.reduce((sum, candidate) => sum + candidate.places.length, 0);
    return candidates.map((candidate) => ({
      element: this.elements.get(candidate.element) ?? candidate.element,
      share: candidate.places.length / places,
      sequences: model.sourcesOf(candidate),
    }));
  }

  save(): SequenceLearnerState {
    const { options, sequences, model } = this;
    return { ...structuredClone({ options, sequences }), model: model?.save() ?? null };
  }

  static restore(state: SequenceLearnerState): SequenceLearner {
    assertState(
      state?.options && Array.isArray(state.sequences) && state.sequences.every(Array.isArray),
      'sequence learner',
    );
    assertState(Boolean(state.model) === state.sequences.length > 0, 'sequence learner');
    const learner = new SequenceLearner(state.options);
    if (state.model) learner.build(state.sequences.map(copySequence), state.model);
    return learner;
  }

  private build(sequences: NamedSequence[], state?: ModelState): SequenceModel {
    const training = sequences.map(([name, elements]) => ({ name, data: elements.map(String) }));
    const contexts = findContexts(training).all;
    const memory = { ...SEQUENCE_DEFAULTS.memory, cellsPerColumn: cellsFor(busiestElement(contexts)[1]) };
    const settings = { ...SEQUENCE_DEFAULTS, seed: this.options.seed, memory };
    estimateBytes(settings, contexts.length);
    this.model = new SequenceModel(settings, training, state);
    this.sequences = sequences;
    const elements = sequences.flatMap(([, elements]) => elements).reverse();
    this.elements = new Map(elements.map((element) => [String(element), element]));
    return this.model;
  }
}

function assertElements(owner: string, elements: readonly Element[]): void {
  assertInput(Array.isArray(elements), `${owner} must be a list of texts or numbers.`);
  const odd = elements.findIndex((element) => typeof element !== 'string' && !Number.isFinite(element));
  assertInput(odd < 0, `${owner} has ${String(elements[odd])} at index ${odd}, which is no text or number.`);
}

function copySequence([name, elements]: readonly [string, readonly Element[]]): NamedSequence {
  const owner = `The sequence ${quote(String(name))}`;
  assertElements(owner, elements);
  assertInput(elements.length > 1, `${owner} needs at least two elements.`);
  return [name, [...elements]];
}
