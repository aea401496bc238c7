// Connections written for reading, not for speed. The kernel must agree with it after every call.

import { Random } from '../random';
import type { SDR } from '../sdr';
import { PERMANENCE_STEPS } from '../temporal-memory/options';
import {
  type ConnectionsOptions,
  type LearningRule,
  type SegmentActivity,
  resolveOptions,
  toSteps,
} from './options';

interface Segment {
  segment: number;
  cell: number;
  /** The permanence of each synapse in whole steps, by presynaptic cell, oldest first. */
  synapses: Map<number, number>;
}

export class ReferenceConnections {
  readonly options: Required<ConnectionsOptions>;
  readonly segments = new Set<Segment>();
  private readonly random: Random;
  private nextSegment = 0;

  constructor(options: ConnectionsOptions = {}) {
    this.options = resolveOptions(options);
    this.random = new Random(this.options.seed);
  }

  createSegment(cell: number): Segment {
    const segment = { segment: this.nextSegment++, cell, synapses: new Map<number, number>() };
    this.segments.add(segment);
    return segment;
  }

  destroySegment(segment: Segment): void {
    this.segments.delete(segment);
  }

  /** Creates the synapse, or updates it. */
  setSynapse({ synapses }: Segment, presynapticCell: number, permanence: number): void {
    synapses.set(presynapticCell, toSteps(permanence));
  }

  destroySynapse({ synapses }: Segment, presynapticCell: number): void {
    synapses.delete(presynapticCell);
  }

  computeActivity(activeInputs: SDR, minThreshold = 1): SegmentActivity[] {
    const connectedFrom = toSteps(this.options.connectedPermanence);
    return [...this.segments]
      .map(({ segment, cell, synapses }) => {
        const active = [...synapses].filter(([input]) => activeInputs.has(input));
        const connected = active.filter(([, permanence]) => permanence >= connectedFrom).length;
        return { segment, cell, potential: active.length, connected };
      })
      .filter(({ potential }) => potential >= minThreshold)
      .sort((a, b) => a.cell - b.cell);
  }

  trainSegments(segments: Segment[], activeInputs: SDR, rule: LearningRule, candidates = activeInputs): void {
    for (const { synapses } of segments) {
      const activeCount = [...synapses.keys()].filter((input) => activeInputs.has(input)).length;
      for (const [input, permanence] of synapses) {
        const change = activeInputs.has(input) ? rule.permanenceIncrement : -rule.permanenceDecrement;
        const changed = permanence + Math.sign(change) * toSteps(Math.abs(change));
        if (changed > 0) synapses.set(input, Math.min(PERMANENCE_STEPS, changed));
        else synapses.delete(input);
      }
      const unknown = candidates.toArray().filter((input) => !synapses.has(input));
      const count = Math.max(0, Math.min(unknown.length, rule.sampleSize - activeCount));
      for (const input of this.random.shuffle(unknown, count).slice(0, count)) {
        synapses.set(input, toSteps(rule.initialPermanence));
      }
    }
  }
}
