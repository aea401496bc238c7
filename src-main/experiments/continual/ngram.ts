/** Predicts what followed the same elements before, trusting the longest context that it has met. */
export class Ngram {
  /** The latest successors of each context, oldest first. */
  private readonly successors = new Map<string, string[]>();
  /** The last element, the last two, and so on. */
  private contexts: string[] = [];

  constructor(
    private readonly order: number,
    private readonly remembered: number,
  ) {}

  /** Up to `count` symbols: the commonest first, and of equals the latest. Shorter contexts fill the rest. */
  predict(count: number): string[] {
    const named = new Set<string>();
    for (const context of this.contexts.toReversed()) {
      const votes = new Map<string, number>();
      for (const symbol of this.successors.get(context)?.toReversed() ?? [])
        votes.set(symbol, (votes.get(symbol) ?? 0) + 1);
      for (const [symbol] of [...votes].sort((a, b) => b[1] - a[1])) named.add(symbol);
      if (named.size >= count) break;
    }
    return [...named].slice(0, count);
  }

  learn(symbol: string): void {
    for (const context of this.contexts) {
      this.successors.set(context, [...(this.successors.get(context) ?? []), symbol].slice(-this.remembered));
    }
    this.contexts = [symbol, ...this.contexts.map((context) => `${context}|${symbol}`)].slice(0, this.order);
  }
}
