import { InputError } from '../../common/errors';
import { RESULTS_FILE } from '../../runs/run-folder';
import { TableReader } from '../../runs/table-reader';
import type { ExperimentKind, MetricInfo, NamedFile, SavedRun } from '../../runner/kind';
import { evidenceSchema, importMontyConfig, type EvidenceConfig } from './schema';
import { evidenceExample } from './example';
import { parseBits } from './overlaps';
import { planEvidence, type EvidenceDetails } from './plan';
import { runEvidence } from './run';
import { looksLikeMatrix } from './similarity-matrix';
import { viewEvidence } from './view';

const METRICS = new Map<string, MetricInfo>([
  ['errorBits', { label: 'Mean error (bits)', better: 'lower' }],
  ['normalisedError', { label: 'Normalised error', better: 'lower' }],
  ['lastEpochsError', { label: 'Normalised error of the last ten epochs', better: 'lower' }],
  ['worstPairBits', { label: 'Worst pair (bits)', better: 'lower' }],
  ['randomErrorBits', { label: 'Error of random SDRs (bits)' }],
  ['keptShare', { label: 'Share of bits kept per stage', better: 'higher' }],
  ['objects', { label: 'Objects' }],
]);

async function sdrsAsJson({ config, folder }: SavedRun<EvidenceConfig>): Promise<NamedFile[]> {
  // Not through the cache, which is for files that only grow.
  const results = await new TableReader(folder.file(RESULTS_FILE), { texts: ['object', 'bits'] }).read();
  if (results.length === 0) throw new InputError('This run has no SDRs yet.');
  const bits = results.texts('bits');
  const sdrs = results
    .texts('object')
    .map((object, at) => JSON.stringify({ object, bits: parseBits(bits[at]) }));
  const sizes = `"sdrLength": ${config.sdr_length}, "onBits": ${config.sdr_on_bits}`;
  return [{ name: 'sdrs.json', content: `{${sizes}, "sdrs": [\n${sdrs.join(',\n')}\n]}\n` }];
}

const evidence: ExperimentKind<EvidenceConfig, EvidenceDetails> = {
  name: 'evidence',
  title: 'Evidence SDRs',
  summary: 'Give objects SDRs that share more bits the more alike the objects are.',
  order: 4,
  schema: evidenceSchema,
  example: evidenceExample,
  claims: looksLikeMatrix,
  importConfig: importMontyConfig,
  plan: planEvidence,
  run: runEvidence,
  view: viewEvidence,
  describeMetric: (key) => METRICS.get(key) ?? { label: key },
  headlineMetric: () => 'errorBits',
  exports: {
    gif: {
      title: 'Training animation (GIF)',
      // Loaded when needed, since it brings a typeface with it.
      create: async (run) => (await import('./animation/gif')).playbackAsGif(run),
    },
    sdrs: { title: 'SDRs as lists of bits (JSON)', create: sdrsAsJson },
  },
};

export default evidence;
