import { z } from 'zod';
import { overlapMatrix } from '../../htm/sdr-statistics';
import { assertInput } from '../../common/errors';
import type { EvidenceEncoder, OverlapError, Pause } from '../../htm/evidence/evidence-encoder';
import { evidenceAmong, targetOverlaps, type Range } from '../../htm/evidence/targets';
import type { Metrics } from '../../runs/run-record';
import type { TableWriter } from '../../runs/table-writer';
import { sumOf, toDecimals } from '../../common/statistics';
import type { EvidenceConfig, EvidenceDetails } from './schema';
import { createEncoder, restoreEncoder } from './encoders';
import { bitsText, randomSdrs, type Bits } from './bits';
import type { ShownTargets, TABLES } from './run-files';
import { overlapRange, scheduleOf, shownObjects, stageRanges, type Schedule } from './schedule';

export type Tables = Record<keyof typeof TABLES, TableWriter>;

/** Monty sums a run up by the mean error of this many last epochs. */
const SUMMARY_EPOCHS = 10;

const tallySchema = z.object({
  epoch: z.int().min(0),
  /** The SDRs of the old objects when the stage began. */
  oldSdrs: z.array(z.array(z.number())),
  keptShares: z.array(z.number()),
  lastErrors: z.array(z.number()),
  error: z.object({ mean: z.number(), worst: z.number() }).optional(),
  randomError: z.number().optional(),
});

const rounded = (value = NaN) => (Number.isFinite(value) ? toDecimals(value, 6) : null);

/** Takes an encoder through the stages, an epoch at a time, and writes down how it fares. */
export class Training {
  readonly schedule: Schedule;
  private readonly ranges: Range[];
  private readonly shown: number[];
  private encoder: EvidenceEncoder;
  private tally: z.infer<typeof tallySchema> = { epoch: 0, oldSdrs: [], keptShares: [], lastErrors: [] };

  constructor(
    private readonly config: EvidenceConfig,
    private readonly objects: EvidenceDetails,
    private readonly pause: Pause,
  ) {
    this.schedule = scheduleOf(config);
    this.ranges = stageRanges(objects.evidence, config);
    this.shown = shownObjects(objects.names.length);
    this.encoder = createEncoder(config);
  }

  get epoch(): number {
    return this.tally.epoch;
  }

  get betweenStages(): boolean {
    return this.epoch % this.schedule.epochsPerStage === 0;
  }

  /** Of the last epoch that was trained. */
  private get stage(): number {
    return Math.ceil(this.epoch / this.schedule.epochsPerStage) - 1;
  }

  trainEpoch(tables: Tables): void {
    const { tally, schedule } = this;
    if (this.betweenStages) this.startStage(this.stage + 1, tables);
    this.encoder.trainEpoch(this.pause);
    const epoch = ++tally.epoch;
    if (schedule.errorDue(epoch) || schedule.snapshots.due(epoch)) this.writeError(tables);
    if (schedule.snapshots.due(epoch)) this.writeSnapshot(tables);
    if (epoch > schedule.epochs - Math.min(SUMMARY_EPOCHS, schedule.epochsPerStage)) {
      tally.lastErrors.push(this.encoder.error(this.pause).mean);
    }
    if (this.betweenStages) this.endStage(tables);
  }

  sdrs(): number[][] {
    return Array.from({ length: this.encoder.objectCount }, (_, object) =>
      this.encoder.sdr(object).toArray(),
    );
  }

  shownTargets(): ShownTargets {
    const { shown, objects, ranges, schedule } = this;
    return {
      objects: shown,
      names: shown.map((object) => objects.names[object]),
      evidence: evidenceAmong(objects.evidence, shown) as ShownTargets['evidence'],
      stages: ranges.map((range, stage) => ({ objects: schedule.sizes[stage], range })),
    };
  }

  metrics(): Metrics {
    const { error, randomError, keptShares, lastErrors } = this.tally;
    if (!error) return {};
    const onBits = this.config.sdr_on_bits;
    return {
      errorBits: rounded(error.mean),
      normalisedError: rounded(error.mean / onBits),
      lastEpochsError: rounded(sumOf(lastErrors) / lastErrors.length / onBits),
      worstPairBits: error.worst,
      randomErrorBits: rounded(randomError),
      keptShare: rounded(sumOf(keptShares) / keptShares.length),
      objects: this.encoder.objectCount,
    };
  }

  save(): unknown {
    return { ...this.tally, encoder: this.encoder.save() };
  }

  /** Changes nothing if it throws. */
  restore(state: unknown, epoch: number): void {
    const saved = tallySchema.extend({ encoder: z.unknown() }).safeParse(state).data;
    assertInput(saved?.epoch === epoch, 'It is not a checkpoint of this run.');
    const { encoder: encoderState, ...tally } = saved;
    const encoder = restoreEncoder(this.config, encoderState);
    const { sizes, epochsPerStage } = this.schedule;
    const stage = Math.ceil(epoch / epochsPerStage) - 1;
    const inStep = encoder.objectCount === sizes[stage] && encoder.epoch === epoch - stage * epochsPerStage;
    assertInput(
      inStep && tally.oldSdrs.length === (sizes[stage - 1] ?? 0),
      'It is not a checkpoint of this run.',
    );
    this.encoder = encoder;
    this.tally = tally;
  }

  private targetsAmong(objects: number[], stage: number): Uint16Array {
    const evidence = evidenceAmong(this.objects.evidence, objects);
    this.pause();
    return targetOverlaps(evidence, this.ranges[stage], overlapRange(this.config));
  }

  private startStage(stage: number, tables: Tables): void {
    const count = this.schedule.sizes[stage];
    this.tally.oldSdrs = this.sdrs();
    this.encoder.startStage(this.targetsAmong([...Array(count).keys()], stage), this.pause);
    this.tally.randomError = this.errorOfRandomSdrs(stage);
    this.writeError(tables);
    if (stage === 0 && this.schedule.snapshots.due(0)) this.writeSnapshot(tables);
  }

  private endStage({ stages }: Tables): void {
    const { oldSdrs, keptShares, error } = this.tally;
    const keptBits = (old: Bits, object: number) => {
      const now = this.encoder.sdr(object);
      return old.filter((bit) => now.has(bit)).length;
    };
    const kept = sumOf(oldSdrs.map(keptBits)) / (oldSdrs.length * this.config.sdr_on_bits);
    if (oldSdrs.length > 0) keptShares.push(kept);
    const { mean, worst } = error as OverlapError;
    stages.write([this.stage + 1, this.encoder.objectCount, rounded(mean), worst, rounded(kept)]);
  }

  /** The baseline, on a sample of the objects if they are many. */
  private errorOfRandomSdrs(stage: number): number {
    const sample = shownObjects(this.schedule.sizes[stage]);
    const overlaps = overlapMatrix(sample.map(randomSdrs(this.config, 'baseline')), this.config.sdr_length);
    const misses = Array.from(this.targetsAmong(sample, stage), (target, at) =>
      at % (sample.length + 1) === 0 ? 0 : Math.abs(target - overlaps[at]),
    );
    return sumOf(misses) / Math.max(1, misses.length - sample.length);
  }

  private writeError({ errors }: Tables): void {
    const error = (this.tally.error = this.encoder.error(this.pause));
    errors.write([this.epoch, this.encoder.objectCount, rounded(error.mean)]);
  }

  private writeSnapshot({ snapshots }: Tables): void {
    for (const object of this.shown.filter((shown) => shown < this.encoder.objectCount)) {
      snapshots.write([this.epoch, object, bitsText(this.encoder.sdr(object).toArray())]);
    }
  }
}
