import path from 'node:path';
import { hashFile } from '../../data/file-bytes';
import { formatNumber } from '../../common/format';
import type { ReadOptions } from '../../data/table/read-options';
import { EVIDENCE_LIMITS } from '../../htm/evidence/evidence-encoder';
import { MAX_VECTOR_ENTRIES } from '../../htm/evidence/gradient-encoder';
import { extremesOf, syntheticEvidence, targetOverlaps, type Range } from '../../htm/evidence/targets';
import { ConfigError } from '../../runner/config/problems';
import type { Plan } from '../../runner/kind';
import { evidenceSchema, type EvidenceConfig, type EvidenceDetails } from './schema';
import { bytesForEncoder } from './encoders';
import { evidencePreview } from './heatmaps';
import { overlapRange, scheduleOf, shownObjects, stageRanges, stageSizes } from './schedule';
import { readSimilarityMatrix, type SimilarityMatrix } from './similarity-matrix';

const DEFAULT_STAGES = [10, 10, 10, 10, 10];
const METHOD_KEYS = {
  anneal: ['anneal_epochs', 'stability', 'min_kept'],
  gradient: ['num_epochs', 'lr', 'batch_size'],
} as const;

function refuse(key: keyof EvidenceConfig, message: string): never {
  throw new ConfigError([{ key, message }]);
}

/** The editor plans after each edit, and a large matrix takes seconds to read. */
let lastRead: { key: string; matrix: SimilarityMatrix } | undefined;

async function readMatrix(file: string, read: ReadOptions) {
  const hash = await hashFile(file);
  const key = JSON.stringify([hash, read]);
  if (lastRead?.key !== key) lastRead = { key, matrix: await readSimilarityMatrix(file, read) };
  const { matrix } = lastRead;
  const rows = Math.sqrt(matrix.values.length);
  return { ...matrix, source: { name: path.basename(file), hash, rows, read: matrix.reading } };
}

export async function planEvidence(given: EvidenceConfig): Promise<Plan<EvidenceConfig, EvidenceDetails>> {
  const matrix = given.data === undefined ? undefined : await readMatrix(given.data, given.read);
  const { sample_size, ...kept } = given;
  const reasons: Record<string, string> = {};
  if (given.num_objects === undefined) {
    reasons.num_objects = matrix ? 'All objects of the matrix, in one stage.' : 'Fifty synthetic objects.';
  }
  if (!given.overlap_range) reasons.overlap_range = 'From no shared bits to all of them.';
  const config: EvidenceConfig = {
    ...kept,
    read: matrix?.reading ?? given.read,
    num_objects: [given.num_objects ?? matrix?.source.rows ?? DEFAULT_STAGES].flat(),
    overlap_range: [...overlapRange(given)],
    batch_size: batchSize(given),
  };
  const count = stageSizes(config).at(-1) ?? 0;
  assertFeasible(config, count, matrix?.source.rows);

  const evidence = matrix?.values ?? syntheticEvidence(count, config.seed);
  const names = matrix?.names ?? Array.from({ length: count }, (_, object) => String(object));
  const range = stageRanges(evidence, config).at(-1) as Range;
  const { stride } = scheduleOf(config).snapshots;
  if (config.log_pth && stride !== config.log_every) {
    reasons.log_every = `Snapshots are ${formatNumber(stride)} epochs apart, which keeps the playback small.`;
  }
  return {
    config,
    data: matrix?.source,
    reasons,
    warnings: [
      ...(matrix?.warnings ?? []),
      ...targetWarnings(config, evidence, range),
      ...unusedKeys(config),
    ],
    // The evidence, one stage's part of it, and its targets.
    estimatedBytes: bytesForEncoder(config, count) + 18 * count ** 2,
    preview: [evidencePreview({ names, evidence }, shownObjects(count), range, overlapRange(config))],
    details: { names, evidence },
  };
}

function batchSize({ batch_size, sample_size }: EvidenceConfig): number {
  if (batch_size && sample_size && batch_size !== sample_size) {
    refuse(
      'sample_size',
      `This is another name for batch_size, which is ${batch_size}. Keep one of the two.`,
    );
  }
  return sample_size || batch_size;
}

function assertFeasible(config: EvidenceConfig, count: number, matrixSize = count): void {
  const { sdr_length, sdr_on_bits, evidence_range, method } = config;
  if (count !== matrixSize) {
    refuse('num_objects', `The stages add up to ${count} objects, but the matrix has ${matrixSize}.`);
  }
  if (count < 2 || count > EVIDENCE_LIMITS.objects) {
    refuse(
      'num_objects',
      `The stages must add up to between 2 and ${EVIDENCE_LIMITS.objects} objects, not ${count}.`,
    );
  }
  if (sdr_on_bits >= sdr_length) {
    refuse('sdr_on_bits', `Must be below sdr_length, which is ${sdr_length}, not ${sdr_on_bits}.`);
  }
  if (method === 'gradient' && count * sdr_length > MAX_VECTOR_ENTRIES) {
    const most = Math.floor(MAX_VECTOR_ENTRIES / count);
    refuse(
      'sdr_length',
      `The limit for ${count} objects is ${most} with the gradient method. Lower it, or anneal.`,
    );
  }
  const [low, high] = evidence_range;
  if (!(low < high && Number.isFinite(high - low)) && (low !== 0 || high !== 0)) {
    refuse('evidence_range', 'Must rise from its first number to its second, or be [0, 0].');
  }
}

function targetWarnings(config: EvidenceConfig, evidence: Float64Array, range: Range): string[] {
  const size = Math.sqrt(evidence.length);
  const isOwn = (at: number) => at % (size + 1) === 0;
  const between = extremesOf(evidence.map((value, at) => (isOwn(at) ? NaN : value)));
  const own = extremesOf(Array.from({ length: size }, (_, object) => evidence[object * (size + 1)]));
  const overlaps = overlapRange(config);
  const [lowest, highest] = targetOverlaps(Float64Array.from(between), range, overlaps);
  const warnings = [];
  if (lowest === highest && size > 2) {
    const advice = config.evidence_range.some(Boolean)
      ? ' Set evidence_range to [0, 0] to use all of it.'
      : '';
    warnings.push(
      `Every pair of objects has the same target, ${lowest} bits, so the SDRs will say nothing about similarity. ` +
        `The evidence between objects runs from ${between.map((end) => formatNumber(end)).join(' to ')}.${advice}`,
    );
  }
  if (own[1] <= between[0] && own[1] < between[1] && overlaps[0] < overlaps[1]) {
    warnings.push(
      "The diagonal holds the matrix's lowest values, as in a table of distances. If it is one, set overlap_range " +
        `to [${overlaps[1]}, ${overlaps[0]}], so that near objects share the most bits.`,
    );
  }
  if (Math.max(...overlaps) > config.sdr_on_bits) {
    warnings.push(
      `overlap_range reaches ${Math.max(...overlaps)}, but two SDRs can share only their ${config.sdr_on_bits} active bits.`,
    );
  }
  return warnings;
}

function unusedKeys(config: EvidenceConfig): string[] {
  const other = config.method === 'anneal' ? 'gradient' : 'anneal';
  return METHOD_KEYS[other]
    .filter((key) => config[key] !== evidenceSchema.shape[key].parse(undefined))
    .map((key) => `${key} has no effect here: it belongs to the method "${other}".`);
}
