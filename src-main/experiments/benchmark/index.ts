import { PRESETS } from '../anomaly/presets';
import { withFirstDefaults } from '../anomaly/schema';
import type { ExperimentKind } from '../../runner/kind';
import { type CorpusFile, hasNabLayout, planBenchmark } from './plan';
import { detectFile, type FileTask } from './detect-file';
import { example } from './example';
import { describeMetric } from './metrics';
import { nabExport } from './nab-export';
import { runBenchmark } from './run';
import { type BenchmarkConfig, benchmarkSchema } from './schema';
import { holdsLabelledTables } from './table-corpus';
import { benchmarkView } from './view';

const benchmark: ExperimentKind<BenchmarkConfig, CorpusFile[]> = {
  name: 'benchmark',
  title: 'Benchmark',
  summary: "Score a detector on a folder of labelled series, by NAB's rules or row by row.",
  order: 6,
  schema: benchmarkSchema,
  presets: PRESETS,
  example,
  withFirstDefaults,
  claims: async (folder) => (await hasNabLayout(folder)) || holdsLabelledTables(folder),
  plan: planBenchmark,
  run: runBenchmark,
  coordinates: true,
  work: (task, throwIfStopped) => detectFile(task as FileTask, throwIfStopped),
  view: benchmarkView,
  describeMetric,
  headlineMetric: (metrics) => (typeof metrics.vusPr === 'number' ? 'vusPr' : 'score'),
  exports: { nab: nabExport },
};

export default benchmark;
