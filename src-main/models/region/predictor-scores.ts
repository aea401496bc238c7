import { assertState } from '../../common/saved-state';
import {
  type PredictionScores,
  PredictionStats,
  type PredictionStatsState,
} from '../../htm/prediction-stats';
import { deriveSeed } from '../../htm/random';
import type { SDR } from '../../htm/sdr';
import {
  type TrivialMethod,
  TrivialPredictors,
  type TrivialPredictorsState,
} from '../../htm/trivial-predictors';
import type { RegionConfig } from './settings';

export interface PredictorScoresState {
  memory: PredictionStatsState;
  trivial: TrivialPredictorsState;
}

export type ScoresByPredictor = Partial<Record<'memory' | TrivialMethod, PredictionScores>>;

/** Scores a memory's predicted columns and those of the trivial predictors, by the same rules. */
export class PredictorScores {
  private readonly methods: readonly TrivialMethod[];
  private readonly memory: PredictionStats;
  private readonly trivial: TrivialPredictors;

  constructor(config: RegionConfig, columns: number, state?: PredictorScoresState) {
    const burnIn = config.memory.type === 'backtracking' ? config.memory.burnIn : undefined;
    const seed = deriveSeed(config.seed, 'trivial predictors');
    this.methods = config.trivialPredictors;
    this.memory = state ? PredictionStats.restore(state.memory) : new PredictionStats({ burnIn });
    this.trivial = state
      ? TrivialPredictors.restore(state.trivial)
      : new TrivialPredictors({ columnDimensions: [columns], burnIn, seed });
    assertState(this.trivial.columnCount === columns, 'model', 'its trivial predictors belong to another');
  }

  /** Call it before the memory sees the columns. */
  record(activeColumns: SDR, predictedColumns: SDR, learn: boolean): void {
    this.memory.record(activeColumns, predictedColumns);
    this.trivial.compute(activeColumns, learn);
  }

  reset(): void {
    this.memory.reset();
    this.trivial.reset();
  }

  scores(): ScoresByPredictor {
    const all = this.trivial.getStats();
    return {
      memory: this.memory.getStats(),
      ...Object.fromEntries(this.methods.map((name) => [name, all[name]])),
    };
  }

  save(): PredictorScoresState {
    return { memory: this.memory.save(), trivial: this.trivial.save() };
  }
}
