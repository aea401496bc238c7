import type { Sequence } from '../../experiments/sequences/sequence-sets';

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
