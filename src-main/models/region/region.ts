import { valueAt } from '../../common/key-paths';
import { assertState } from '../../common/saved-state';
import { BacktrackingMemory } from '../../htm/backtracking-memory/backtracking-memory';
import { MultiEncoder } from '../../htm/encoders';
import type { MultiEncoderState } from '../../htm/encoders/multi-encoder';
import { deriveSeed } from '../../htm/random';
import { SDR } from '../../htm/sdr';
import { SpatialPooler, type SpatialPoolerState } from '../../htm/spatial-pooler/spatial-pooler';
import type { StreamRow } from '../stream';
import { RowEncoder, columnsOf } from './encoders';
import { layOut } from './layout';
import { type Memory, type MemoryState, buildMemory, memoryOptions, restoreMemory } from './memories';
import { type ScoresByPredictor, type PredictorScoresState, PredictorScores } from './predictor-scores';
import type { RegionConfig } from './settings';

export interface RegionState {
  encoder: MultiEncoderState;
  /** Null also for a pooler that never learns, which its seed makes again. */
  pooler: SpatialPoolerState | null;
  memory: MemoryState;
  /** The trivial predictors and their scores, under the name that stored runs use. */
  contest: PredictorScoresState | null;
  /** The active bits of the latest row. */
  encoding: Uint32Array;
  activeColumns: Uint32Array;
}

const OTHER_SETTINGS = 'a part is missing, or was made with other settings';

/**
 * Encoders, a pooler if one is enabled, and either sequence memory, as a config describes them. Read the cells,
 * predictions, raw anomaly and sizes from `memory`. Every SDR is overwritten by the next step.
 */
export class Region {
  readonly encoder: MultiEncoder;
  /** For each of the encoder's parts, the columns that it reads. */
  readonly partColumns: string[][];
  readonly pooler?: SpatialPooler;
  readonly memory: Memory;
  /** The latest row's bits. */
  encoding: SDR;
  activeColumns: SDR;
  private readonly scores?: PredictorScores;
  private readonly rows: RowEncoder;
  /** The encoding, at the size of the pooler's input. */
  private readonly poolerInput: SDR;
  private readonly noColumns: SDR;

  /** `fields` names the values of each row, in order. */
  constructor(
    private readonly config: RegionConfig,
    fields: readonly string[],
    state?: RegionState,
  ) {
    const { encoder, pooler, columns } = layOut(config);
    const seed = deriveSeed(config.seed, 'memory');
    if (state) {
      assertSameOptions(state.memory, memoryOptions(config.memory, columns, seed));
      // The states of release 1.0.0 lack keepBoosts, which takes no memory.
      const { keepBoosts, ...poolerShape } = pooler ?? {};
      if (config.pooler.learn || state.pooler) assertSameOptions(state.pooler, poolerShape);
      assertState(
        state.encoding instanceof Uint32Array && state.activeColumns instanceof Uint32Array,
        'model',
      );
      assertState(Boolean(state.contest) === config.trivialPredictors.length > 0, 'model', OTHER_SETTINGS);
    }
    this.encoder = state ? MultiEncoder.restore(state.encoder) : encoder;
    assertState(isSame(this.encoder.fields, encoder.fields), 'model', OTHER_SETTINGS);
    if (pooler && state?.pooler) this.pooler = SpatialPooler.restore(state.pooler);
    else if (pooler)
      this.pooler = config.pooler.learn ? new SpatialPooler(pooler) : new SpatialPooler(pooler, 'frozen');
    this.memory = state
      ? restoreMemory(config.memory, state.memory)
      : buildMemory(config.memory, columns, seed);
    if (config.trivialPredictors.length > 0) {
      this.scores = new PredictorScores(config, columns, state?.contest ?? undefined);
    }
    this.encoding = new SDR(encoder.size, state?.encoding);
    this.activeColumns = new SDR(columns, state?.activeColumns);
    this.poolerInput = new SDR(this.pooler?.inputCount ?? 1);
    this.noColumns = new SDR(columns);
    this.partColumns = (config.encoders ?? []).map(columnsOf);
    this.rows = new RowEncoder(this.encoder, config.encoders ?? [], fields);
  }

  /**
   * Returns the cells for a classifier: the active ones, or what a backtracking memory's `outputType` names. A
   * missing value gives no bits, and a row without any bits activates no columns.
   */
  step(row: StreamRow, learn = true): SDR {
    const columns = this.activate(row, learn);
    this.scores?.record(columns, this.memory.predictedColumns, learn);
    return this.memory.compute(columns, learn);
  }

  /** The first half of a step: encodes and pools a row, and returns its columns. The memory does not see them. */
  activate(row: Pick<StreamRow, 'index' | 'wallClock' | 'values'>, learn: boolean): SDR {
    this.encoding = this.rows.encode(row);
    this.activeColumns = this.pool(this.encoding, learn && this.config.pooler.learn);
    return this.activeColumns;
  }

  /** Ends a sequence: the next row is not learned as following the last. */
  reset(): void {
    this.memory.reset();
    this.scores?.reset();
  }

  /** How well the memory and the chosen trivial predictors have foreseen the columns. Empty unless asked for. */
  predictionScores(): ScoresByPredictor {
    const byConfidence = this.memory instanceof BacktrackingMemory && this.memory.getStats();
    return { ...this.scores?.scores(), ...(byConfidence && { memory: byConfidence }) };
  }

  /** About the rows so far. Those about the settings come from `planRegion`. */
  warnings(): string[] {
    return this.rows.warnings();
  }

  save(): RegionState {
    return {
      encoder: this.encoder.save(),
      pooler: this.pooler && this.config.pooler.learn ? this.pooler.save() : null,
      memory: this.memory.save(),
      contest: this.scores?.save() ?? null,
      encoding: this.encoding.clone().indices,
      activeColumns: this.activeColumns.clone().indices,
    };
  }

  static restore(config: RegionConfig, fields: readonly string[], state: unknown): Region {
    assertState(typeof state === 'object' && state !== null, 'model');
    return new Region(config, fields, state as RegionState);
  }

  private pool(encoding: SDR, learn: boolean): SDR {
    if (!this.pooler) return encoding;
    // The pooler would still pick winners, and they would be learned as if they meant something.
    if (encoding.count === 0) return this.noColumns;
    this.poolerInput.indices = encoding.indices;
    this.poolerInput.count = encoding.count;
    return this.pooler.compute(this.poolerInput, learn);
  }
}

/** Checked before a part is restored, so that a state cannot ask for more memory than its config was allowed. */
function assertSameOptions(part: unknown, options: object): void {
  const same = ([key, value]: [string, unknown]) => isSame(valueAt(part, ['options', key]), value);
  assertState(Object.entries(options).every(same), 'model', OTHER_SETTINGS);
}

const isSame = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);
