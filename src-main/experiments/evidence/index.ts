import type { ExperimentKind, MetricInfo } from '../../runner/kind';
import { evidenceSchema, importMontyConfig, type EvidenceConfig, type EvidenceDetails } from './schema';
import { evidenceExample } from './example';
import { planEvidence } from './plan';
import { runEvidence } from './run';
import { sdrOfObject, sdrsAsJson } from './sdrs';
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
  sdrs: { rowName: 'Object', at: sdrOfObject },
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
