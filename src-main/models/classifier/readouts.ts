import { meanOf } from '../../common/statistics';
import { SDRClassifier, type SDRClassifierState } from '../../htm/classifier/sdr-classifier';
import {
  type DistanceMethod,
  NearestNeighbours,
  type NearestNeighboursState,
} from '../../htm/nearest-neighbours';
import type { SDR } from '../../htm/sdr';

export interface ReadoutSettings {
  type: 'sdr' | 'neighbours';
  passes: number;
  /** Divided by the active bits, it is the SDR classifier's first alpha. */
  learningRate: number;
  /** A fixed alpha instead. */
  alpha?: number;
  k: number;
  distance: DistanceMethod;
}

export interface Answer {
  category: number;
  /** The SDR classifier's probability, or the share of the neighbours' votes. */
  confidence: number;
}

/** Turns a code, which is a pooler's columns or the encoders' bits, into a class. */
export interface Readout {
  /** Called now and then, with the share of the training that is done and a few typical codes' counts. */
  pace?(done: number, activeBits: number[]): void;
  learn(code: SDR, category: number): void;
  infer(code: SDR): Answer;
  save(): unknown;
}

class SoftmaxReadout implements Readout {
  private classifier: SDRClassifier;
  private record: number;

  constructor(
    private readonly settings: ReadoutSettings,
    state?: SDRClassifierState,
  ) {
    this.classifier = state
      ? SDRClassifier.restore(state)
      : new SDRClassifier({ steps: [0], cellsPerColumn: 1 });
    this.record = (state?.history.at(-1)?.recordNum ?? -1) + 1;
  }

  /** A rate that falls towards 0 lets the weights settle. */
  pace(done: number, activeBits: number[]): void {
    const { learningRate, alpha = (learningRate * (1 - done)) / Math.max(1, meanOf(activeBits)) } =
      this.settings;
    const state = this.classifier.save();
    this.classifier = SDRClassifier.restore({ ...state, options: { ...state.options, alpha } });
  }

  learn(code: SDR, category: number): void {
    this.classifier.compute(this.record++, code, category, category, true, false);
  }

  infer(code: SDR): Answer {
    this.classifier.compute(this.record++, code, null, null, false);
    const category = this.classifier.mostLikelyBucket(0);
    return { category, confidence: this.classifier.probabilities(0)[category] };
  }

  save() {
    return this.classifier.save();
  }
}

class NeighbourReadout implements Readout {
  private readonly neighbours: NearestNeighbours;

  constructor({ k, distance }: ReadoutSettings, state?: NearestNeighboursState) {
    this.neighbours = state
      ? NearestNeighbours.restore(state)
      : new NearestNeighbours({ k, distanceMethod: distance });
  }

  learn(code: SDR, category: number): void {
    this.neighbours.learn(code, category);
  }

  infer(code: SDR): Answer {
    const { category, share } = this.neighbours.infer(code);
    return { category: category ?? 0, confidence: share };
  }

  save() {
    return this.neighbours.save();
  }
}

/** Each readout checks its own state. */
export const buildReadout = (settings: ReadoutSettings, state?: unknown): Readout =>
  new { sdr: SoftmaxReadout, neighbours: NeighbourReadout }[settings.type](settings, state as never);
