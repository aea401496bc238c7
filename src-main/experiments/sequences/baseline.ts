import type { Sequence } from '../../models/sequence-learner/contexts';

interface SuffixAnswer {
  /** The commonest successor of the longest suffix that has one. A tie goes to the one that training shows first. */
  predicted?: string;
  /** Whether the whole fragment so far occurs in training, with only one successor. */
  determined: boolean;
}

/**
 * Looks the answer up in the training sequences, without any model: the best that exact recall can do. A step costs
 * time in proportion to the occurrences of its element.
 */
export class LongestSuffix {
  /** All sequences end to end. */
  private readonly elements: string[];
  /** By element, the places where it has a successor. */
  private readonly places = new Map<string, number[]>();
  private readonly ranks = new Map<string, number>();

  constructor(training: readonly Sequence[]) {
    this.elements = [];
    for (const { data } of training) {
      data.forEach((element, position) => {
        if (!this.places.has(element)) this.places.set(element, []);
        if (!this.ranks.has(element)) this.ranks.set(element, this.ranks.size);
        if (position < data.length - 1) this.places.get(element)?.push(this.elements.length);
        this.elements.push(element);
      });
    }
  }

  /** The answer after each element of a fragment. */
  *answers(fragment: readonly string[]): Generator<SuffixAnswer, undefined> {
    let lengths = new Map<number, number>();
    for (const [position, element] of fragment.entries()) {
      const before = lengths;
      lengths = new Map(this.places.get(element)?.map((place) => [place, (before.get(place - 1) ?? 0) + 1]));
      const longest = [...lengths.values()].reduce((most, length) => Math.max(most, length), 0);
      const votes = new Map<string, number>();
      for (const [place, length] of lengths) {
        const next = this.elements[place + 1];
        if (length === longest) votes.set(next, (votes.get(next) ?? 0) + 1);
      }
      const rankOf = (next: string) => this.ranks.get(next) ?? 0;
      const [best] = [...votes].sort(([a, forA], [b, forB]) => forB - forA || rankOf(a) - rankOf(b));
      yield { predicted: best?.[0], determined: longest === position + 1 && votes.size === 1 };
    }
  }
}
