import type { Reading } from '../schema';

/** A sequence as its file spells it. */
export interface DraftSequence {
  name?: string;
  data: string[];
  /** Finds its line in the file, for messages. */
  line(): number | undefined;
}

/** The options under which a file is read. Each one that was left open is settled once, with its reason. */
export class Choices {
  readonly reading: Reading;
  readonly reasons: Record<string, string> = {};
  readonly warnings: string[] = [];

  constructor(given: Reading) {
    this.reading = { ...given };
  }

  settle<Key extends keyof Reading>(
    key: Key,
    detect: () => [value: NonNullable<Reading[Key]>, reason: string],
  ): NonNullable<Reading[Key]> {
    const given = this.reading[key];
    if (given !== undefined) return given as NonNullable<Reading[Key]>;
    const [value, reason] = detect();
    this.reading[key] = value;
    this.reasons[key] = reason;
    return value;
  }
}

export interface Draft {
  sequences: DraftSequence[];
  /** Whether the content could hardly be anything but sequences. */
  isPlain: boolean;
}

/** The share of the items that pass the test. */
export function shareOf<Item>(items: readonly Item[], test: (item: Item) => boolean): number {
  return items.filter((item) => test(item)).length / Math.max(1, items.length);
}

export const isRagged = (rows: readonly unknown[][]) =>
  rows.length > 1 && rows.every((row) => shareOf(rows, (other) => other.length === row.length) <= 0.7);

export const wordsOf = (text: string) => text.split(/\s+/).filter(Boolean);

/** A letter keeps its accents, and a blank becomes a visible sign. */
export const lettersOf = (text: string): string[] => text.replace(/\s+/g, '␣').match(/\P{M}\p{M}*/gu) ?? [];
