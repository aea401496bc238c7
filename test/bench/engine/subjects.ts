// What the engine benchmark times. A subject's `build` gives its stages, each a function of the row's number.
import '../../../src-main/experiments';
import { anomalyExperiment } from '../../../src-main/experiments/anomaly/run';
import { streamsOf } from '../../../src-main/experiments/anomaly/streams';
import { readRunConfig } from '../../../src-main/runner/create-run';
import { forecastExperiment } from '../../../src-main/experiments/forecast/run';
import { memoryOptions } from '../../../src-main/models/region/memories';
import { layOut } from '../../../src-main/models/region/layout';
import { InputStore } from '../../../src-main/runner/stream/input-store';
import { SDRClassifier } from '../../../src-main/htm/classifier/sdr-classifier';
import { Random, deriveSeed } from '../../../src-main/htm/random';
import { SDR } from '../../../src-main/htm/sdr';
import { SpatialPooler } from '../../../src-main/htm/spatial-pooler/spatial-pooler';
import { TemporalMemory } from '../../../src-main/htm/temporal-memory/temporal-memory';
import { RunFolder } from '../../../src-main/runs/run-folder';
import { ReferenceClassifier } from '../../../src-main/htm/classifier/reference';
import { ReferenceMemory } from '../../../src-main/htm/temporal-memory/reference';
import { ReferencePooler } from '../../../src-main/htm/spatial-pooler/reference';

const PARTS = {
  engine: { Pooler: SpatialPooler, Memory: TemporalMemory, Classifier: SDRClassifier },
  plain: { Pooler: ReferencePooler, Memory: ReferenceMemory, Classifier: ReferenceClassifier },
};

const LOCAL_STEPS = 1000;
const LOCAL_ACTIVE_BITS = 205;
const LOCAL_POOLER = {
  inputDimensions: [32, 32],
  columnDimensions: [64, 64],
  potentialRadius: 5,
  potentialPct: 0.5,
  globalInhibition: false,
  localAreaDensity: 0.02,
  wrapAround: true,
  stimulusThreshold: 0,
  synPermConnected: 0.1,
  synPermActiveInc: 0.05,
  synPermInactiveDec: 0.008,
  boostStrength: 3,
};

/** `workload` is the folder of a finished run, whose config and rows are used, or the seed of the local pooler. */
export function subjectOf(name, workload) {
  if (/^\d+$/.test(workload)) return localPooler(PARTS[name], Number(workload));
  const folder = new RunFolder(workload);
  const { config } = readRunConfig(folder);
  const input = InputStore.open(folder);
  const rowAt = input.reader();
  const rows = Array.from({ length: input.rows }, (_, index) => structuredClone(rowAt(index)));
  const build = () => (name === 'model' ? wholeModel(config, rows) : algorithms(PARTS[name], config, rows));
  return { length: rows.length, build };
}

/** All that the command does for a row, but for reading and writing it. */
function wholeModel(config, rows) {
  const model = (config.kind === 'forecast' ? forecastExperiment : anomalyExperiment).create(config);
  return { model: (row) => model.step(rows[row]) };
}

function algorithms({ Pooler, Memory, Classifier }, config, rows) {
  const { encoders } = config.kind === 'forecast' ? config : streamsOf(config)[0];
  const { encoder, pooler: poolerOptions, columns } = layOut({ ...config, encoders });
  const pooler = new Pooler(poolerOptions);
  const memory = new Memory(memoryOptions(config.memory, columns, deriveSeed(config.seed, 'memory')));
  const values = rows.map((row) =>
    encoders.map(({ type }) => (type === 'date' ? row.wallClock : row.values[0])),
  );
  let sdr;
  const stages = {
    encoder: (row) => (sdr = encoder.encodeValues(values[row])),
    pooler: () => (sdr = pooler.compute(sdr)),
    memory: () => (sdr = memory.compute(sdr)),
  };
  if (!config.classifier) return stages;

  const { steps } = config;
  const { cellsPerColumn } = config.memory;
  const classifier = new Classifier({ steps, alpha: config.classifier.alpha, cellsPerColumn });
  const { resolution } = encoders.find(({ type }) => type === 'rdse');
  const lowest = Math.min(...rows.map((row) => row.values[0]));
  const classify = (row) => {
    const value = rows[row].values[0];
    classifier.compute(row, sdr, Math.floor((value - lowest) / resolution), value);
    for (let i = 0; i < steps.length; i++) classifier.mostLikelyValue(steps[i]);
  };
  return { ...stages, classifier: classify };
}

function localPooler({ Pooler }, seed) {
  const random = new Random(seed);
  const size = LOCAL_POOLER.inputDimensions[0] * LOCAL_POOLER.inputDimensions[1];
  const inputs = Array.from({ length: LOCAL_STEPS }, () => {
    const bits = new Set();
    while (bits.size < LOCAL_ACTIVE_BITS) bits.add(random.below(size));
    return new SDR(size, bits);
  });
  const build = () => {
    const pooler = new Pooler({ ...LOCAL_POOLER, seed });
    return { pooler: (row) => pooler.compute(inputs[row]) };
  };
  return { length: inputs.length, build };
}
