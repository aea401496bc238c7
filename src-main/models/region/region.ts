import { assertInput, atLocation } from '../../common/errors';
import { formatCount, quote } from '../../common/format';
import { valueAt } from '../../common/key-paths';
import { BacktrackingMemory } from '../../htm/backtracking-memory/backtracking-memory';
import { CategoryEncoder, MultiEncoder } from '../../htm/encoders';
import type { MultiEncoderState } from '../../htm/encoders/multi-encoder';
import { deriveSeed } from '../../htm/random';
import { SDR } from '../../htm/sdr';
import { SpatialPooler, type SpatialPoolerState } from '../../htm/spatial-pooler/spatial-pooler';
import type { RegionConfig } from './settings';
import type { StreamRow } from '../stream-row';
import { layOut } from './layout';
import { type Memory, type MemoryState, buildMemory, memoryOptions, restoreMemory } from './memories';
import { type ScoresByPredictor, type PredictorScoresState, PredictorScores } from './predictor-scores';

export interface RegionState {
  encoder: MultiEncoderState;
  /** Null also for a pooler that never learns, which its seed makes again. */
  pooler: SpatialPoolerState | null;
  memory: MemoryState;
  contest: PredictorScoresState | null;
  /** The active bits of the latest row. */
  encoding: Uint32Array;
  activeColumns: Uint32Array;
}

/** Stands for the row's time among the places of its values. */
const CLOCK = -1;
const DAMAGED = 'The saved model is damaged, or was made with other settings.';

/**
 * Encoders, a pooler if one is enabled, and either sequence memory, as a config describes them. Read the cells,
 * predictions, raw anomaly and sizes from `memory`. Every SDR is overwritten by the next step.
 */
export class Region {
  readonly encoder: MultiEncoder;
  readonly pooler?: SpatialPooler;
  readonly memory: Memory;
  /** The latest row's bits. */
  encoding: SDR;
  activeColumns: SDR;
  private readonly contest?: PredictorScores;
  /** For each encoder, the place of its value in a row. */
  private readonly sources: number[];
  /** It starts as NaNs, so that V8 keeps it as plain doubles for as long as no text comes. */
  private readonly values: unknown[];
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
      if (config.pooler.learn || state.pooler) assertSameOptions(state.pooler, pooler ?? {});
      assertInput(
        state.encoding instanceof Uint32Array && state.activeColumns instanceof Uint32Array,
        DAMAGED,
      );
      assertInput(Boolean(state.contest) === config.trivialPredictors.length > 0, DAMAGED);
    }
    this.encoder = state ? MultiEncoder.restore(state.encoder) : encoder;
    assertInput(isSame(this.encoder.fields, encoder.fields), DAMAGED);
    if (pooler) this.pooler = state?.pooler ? SpatialPooler.restore(state.pooler) : new SpatialPooler(pooler);
    this.memory = state
      ? restoreMemory(config.memory, state.memory)
      : buildMemory(config.memory, columns, seed);
    if (config.trivialPredictors.length > 0) {
      this.contest = new PredictorScores(config, columns, state?.contest ?? undefined);
    }
    this.encoding = new SDR(encoder.size, state?.encoding);
    this.activeColumns = new SDR(columns, state?.activeColumns);
    this.poolerInput = new SDR(this.pooler?.inputCount ?? 1);
    this.noColumns = new SDR(columns);
    this.sources = (config.encoders ?? []).map(({ type, field }) => {
      assertInput(
        type === 'date' || fields.includes(field),
        `The rows have no column ${quote(field)} to encode.`,
      );
      return type === 'date' ? CLOCK : fields.indexOf(field);
    });
    this.values = this.sources.map(() => NaN);
  }

  /**
   * Returns the cells for a classifier: the active ones, or what a backtracking memory's `outputType` names. A
   * missing value gives no bits, and a row without any bits activates no columns.
   */
  step(row: StreamRow, learn = true): SDR {
    const { sources, values, memory } = this;
    for (let i = 0; i < sources.length; i++) {
      if (sources[i] === CLOCK) values[i] = row.wallClock;
      else values[i] = row.values[sources[i]];
    }
    try {
      this.encoding = this.encoder.encodeValues(values);
    } catch (error) {
      throw atLocation(`Row ${row.index}`, error);
    }
    this.activeColumns = this.pool(this.encoding, learn && this.config.pooler.learn);
    this.contest?.record(this.activeColumns, memory.predictedColumns, learn);
    return memory.compute(this.activeColumns, learn);
  }

  /** Ends a sequence: the next row is not learned as following the last. */
  reset(): void {
    this.memory.reset();
    this.contest?.reset();
  }

  /** How well the memory and the chosen trivial predictors have foreseen the columns. Empty unless asked for. */
  predictionScores(): ScoresByPredictor {
    const byConfidence = this.memory instanceof BacktrackingMemory && this.memory.getStats();
    return { ...this.contest?.scores(), ...(byConfidence && { memory: byConfidence }) };
  }

  /** About the rows so far. Those about the settings come from `planRegion`. */
  warnings(): string[] {
    return this.encoder.parts
      .filter(({ encoder }) => encoder.clippedCount > 0)
      .map(({ field, encoder }) => {
        const values = `${formatCount(encoder.clippedCount, 'value')} of ${quote(field)}`;
        return encoder instanceof CategoryEncoder
          ? `The encoder's categoryList lacked ${values}; all such values share one code.`
          : `The encoder clipped ${values} to its range. The hashed encoder has no range.`;
      });
  }

  save(): RegionState {
    return {
      encoder: this.encoder.save(),
      pooler: this.pooler && this.config.pooler.learn ? this.pooler.save() : null,
      memory: this.memory.save(),
      contest: this.contest?.save() ?? null,
      encoding: this.encoding.clone().indices,
      activeColumns: this.activeColumns.clone().indices,
    };
  }

  static restore(config: RegionConfig, fields: readonly string[], state: unknown): Region {
    assertInput(typeof state === 'object' && state !== null, DAMAGED);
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
  assertInput(Object.entries(options).every(same), DAMAGED);
}

const isSame = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);
