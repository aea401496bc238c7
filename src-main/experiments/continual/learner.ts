import { Random, deriveSeed } from '../../htm/random';
import { SDR } from '../../htm/sdr';
import type { TemporalMemoryOptions } from '../../htm/temporal-memory/options';
import type { TemporalMemoryState } from '../../htm/temporal-memory/state';
import { TemporalMemory } from '../../htm/temporal-memory/temporal-memory';
import type { ContinualConfig } from './schema';
import { type Element, sequenceSets } from './stream';

/** How an element was predicted. An element that does not count has no score. */
export interface Prediction {
  symbols: string[];
  score: number | null;
}

export const memoryOptions = ({ memory, columns, seed }: ContinualConfig): TemporalMemoryOptions => ({
  ...memory,
  columnDimensions: [columns],
  seed: deriveSeed(seed, 'memory'),
});

export function columnsOf(symbol: string, { columns, activeColumns, seed }: ContinualConfig): SDR {
  const random = new Random(deriveSeed(seed, `symbol ${symbol}`));
  const chosen = new Set<number>();
  while (chosen.size < activeColumns) chosen.add(random.below(columns));
  return new SDR(columns, chosen);
}

export const endingScore = (symbols: string[], { symbol, role }: Element) =>
  role === 'ending' ? Number(symbols.includes(symbol)) : null;

/** A temporal memory that follows the stream, and is scored on each element before it sees it. */
export class StreamLearner {
  readonly memory: TemporalMemory;
  /** The columns of the symbols that occur in sequences. */
  readonly alphabet: Map<string, SDR>;

  constructor(
    private readonly config: ContinualConfig,
    private readonly stream: readonly Element[],
    state?: TemporalMemoryState,
  ) {
    this.memory = state ? TemporalMemory.restore(state) : new TemporalMemory(memoryOptions(config));
    const symbols = sequenceSets(config).flatMap((set) =>
      set.flatMap(({ body, endings }) => [...body, ...endings]),
    );
    this.alphabet = new Map([...new Set(symbols)].map((symbol) => [symbol, columnsOf(symbol, config)]));
  }

  /** The symbols that the predicted columns stand for, best first. Ties are broken differently on each row. */
  ranking(row: number): { symbol: string; share: number }[] {
    const predicted = this.memory.predictedColumns;
    if (predicted.count === 0) return [];
    return new Random(deriveSeed(this.config.seed, `ties ${row}`))
      .shuffle([...this.alphabet])
      .map(([symbol, columns]) => ({ symbol, share: columns.overlap(predicted) / columns.count }))
      .filter(({ share }) => share > 0)
      .sort((a, b) => b.share - a.share);
  }

  step({ index }: { index: number }): Prediction {
    const { memory, config } = this;
    const { death } = config;
    const element = this.stream[index];
    const columns = this.alphabet.get(element.symbol) ?? columnsOf(element.symbol, config);
    const symbols = this.ranking(index)
      .slice(0, config.top)
      .map(({ symbol }) => symbol);
    const predicted = memory.predictedColumns;
    const score =
      config.score === 'endings'
        ? endingScore(symbols, element)
        : predicted.overlap(columns) / (predicted.count || 1);
    const deathAt = death.share > 0 ? (death.at ?? 0) : Infinity;
    if (index === deathAt) memory.killCells(death.share);
    memory.compute(columns, index < deathAt || death.learn);
    return { symbols, score };
  }

  save(): TemporalMemoryState {
    return this.memory.save();
  }
}
