/** An element is text. A number is written the way `String` writes it, so equal numbers are one element. */
export interface Sequence {
  name: string;
  data: string[];
}

export const countElements = (set: readonly Pick<Sequence, 'data'>[]) =>
  set.reduce((sum, { data }) => sum + data.length, 0);

/** A sequence's first element is given; each of the others is predicted. */
export const countPredictions = (set: readonly Sequence[]) => countElements(set) - set.length;

/** In the order in which they first occur. */
export const distinctElements = (set: readonly Sequence[]) => [...new Set(set.flatMap(({ data }) => data))];

/** An element together with all that precedes it. Sequences that begin alike share their first contexts. */
export interface Context {
  index: number;
  element: string;
  /** The indices of the sequences that pass through it. */
  sequences: number[];
  next: Map<string, Context>;
}

export interface Contexts {
  all: Context[];
  /** For each sequence, the context at each position. */
  paths: Context[][];
}

export function findContexts(training: readonly Sequence[]): Contexts {
  const all: Context[] = [];
  const beginnings = new Map<string, Context>();
  const paths = training.map(({ data }, sequence) => {
    let known = beginnings;
    return data.map((element) => {
      const context: Context = known.get(element) ?? {
        index: all.length,
        element,
        sequences: [],
        next: new Map(),
      };
      if (!known.has(element)) all.push(context);
      known.set(element, context);
      context.sequences.push(sequence);
      known = context.next;
      return context;
    });
  });
  return { all, paths };
}

/** The element that occurs in the most contexts, and in how many. */
export function busiestElement(contexts: readonly Context[]): [element: string, contexts: number] {
  const counts = new Map<string, number>();
  for (const { element } of contexts) counts.set(element, (counts.get(element) ?? 0) + 1);
  return [...counts].reduce((busiest, entry) => (entry[1] > busiest[1] ? entry : busiest));
}
