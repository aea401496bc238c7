import { csvLine } from '../../data/text/csv-cell';
import { InputError, assertInput } from '../../common/errors';
import { deriveSeed, Random } from '../../htm/random';
import { SDR } from '../../htm/sdr';
import { SpatialPooler } from '../../htm/spatial-pooler/spatial-pooler';
import { RESULTS_FILE } from '../../runs/run-folder';
import type { Metrics } from '../../runs/run-record';
import { meanOf } from '../../common/statistics';
import type { RunContext } from '../../runner/kind';
import { inputSdr, inputsSchema, type Inputs } from './inputs';
import { measure, noiseRobustness, similarity, similarityCorrelation, usedShare } from './measure';
import type { PoolerDetails } from './plan';
import { EPOCHS_FILE, INPUTS_FILE, TRAINING_FILE, snapshotSchema, type Snapshot } from './run-files';
import { optionsOf, type PoolerExperiment } from './schema';

const SNAPSHOT_EVERY_MS = 700;
/** Snapshots may take about this share of the run. */
const MAX_SNAPSHOT_SHARE = 0.2;

type Context = RunContext<PoolerDetails>;

interface Training extends Pick<Snapshot, 'epochs'>, Partial<Pick<Snapshot, 'untrained'>> {
  pooler: SpatialPooler;
  winners: SDR[];
}

export async function runPooler(config: PoolerExperiment, context: Context): Promise<void> {
  const inputs = await storedInputs(context);
  const training: Training = resume(inputs, context) ?? {
    pooler: new SpatialPooler(optionsOf(config.pooler, inputs.size, inputs.width, config.seed)),
    epochs: [],
    winners: [],
  };
  const sdrs = inputs.names.map((_, at) => inputSdr(inputs, at, training.pooler.inputCount));
  const pause = () => context.throwIfStopped();

  let nextSnapshotAt = 0;
  const takeSnapshot = () => {
    const began = performance.now();
    const pooler = training.pooler.save();
    const { outputs, measures } = measure(SpatialPooler.restore(pooler), sdrs, config.seed, pause);
    const snapshot: Snapshot = {
      pooler,
      epochs: training.epochs,
      winners: training.winners.map((columns) => Uint32Array.from(columns.toArray())),
      untrained: (training.untrained ??= measures),
      trained: measures,
    };
    context.folder.writeState(TRAINING_FILE, snapshot);
    writeTables(inputs, outputs, snapshot, context);
    context.record({ metrics: metricsOf(snapshot, outputs) });
    const ended = performance.now();
    nextSnapshotAt = ended + Math.max(SNAPSHOT_EVERY_MS, (ended - began) / MAX_SNAPSHOT_SHARE);
  };

  while (training.epochs.length < config.epochs) {
    if (performance.now() >= nextSnapshotAt) takeSnapshot();
    trainEpoch(training, sdrs, config, pause);
    context.progress({ done: training.epochs.length, total: config.epochs, unit: 'epochs' });
  }
  takeSnapshot();
}

/** The run keeps its own copy of the bits, so it goes on without the images. */
async function storedInputs(context: Context): Promise<Inputs> {
  const stored = context.folder.readValidState(INPUTS_FILE, inputsSchema);
  if (stored) return stored;
  const { inputs, unlisted } = await context.details();
  for (const fault of unlisted) context.log(fault);
  context.folder.writeState(INPUTS_FILE, inputs);
  return inputs;
}

function resume(inputs: Inputs, context: Context): Training | undefined {
  try {
    const snapshot = context.folder.readValidState(TRAINING_FILE, snapshotSchema);
    if (!snapshot) return undefined;
    const { epochs, untrained } = snapshot;
    const pooler = SpatialPooler.restore(snapshot.pooler);
    const winners = snapshot.winners.map((columns) => new SDR(pooler.columnCount, columns));
    assertInput(winners.length === (epochs.length && inputs.names.length), 'It belongs to other inputs.');
    context.log(`Going on after epoch ${epochs.length}.`);
    return { pooler, epochs, winners, untrained };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    context.warn(`The saved training was refused, and is done again: ${error.message}`);
    return undefined;
  }
}

function trainEpoch(training: Training, inputs: SDR[], config: PoolerExperiment, pause: () => void): void {
  const { pooler, epochs, winners: before } = training;
  if (epochs.length === config.boostedEpochs) pooler.stopHomeostasis();
  const winners = new Array<SDR>(inputs.length);
  const random = new Random(deriveSeed(config.seed, `order of epoch ${epochs.length}`));
  for (const at of random.shuffle([...inputs.keys()])) {
    pause();
    winners[at] = pooler.compute(inputs[at]).clone();
  }
  const stability = before.length > 0 ? meanOf(winners.map((now, at) => similarity(now, before[at]))) : null;
  epochs.push({ stability, usedShare: usedShare(winners) });
  training.winners = winners;
}

function writeTables(
  { names, bits }: Inputs,
  outputs: SDR[],
  { epochs }: Snapshot,
  { folder }: Context,
): void {
  const results = names.map((name, at) => [name, outputs[at].toArray().join(' '), bits[at].join(' ')]);
  folder.writeText(RESULTS_FILE, [['input', 'bits', 'input_bits'], ...results].map(csvLine).join(''));
  const history = epochs.map((epoch, at) => [at + 1, epoch.stability, epoch.usedShare]);
  folder.writeText(EPOCHS_FILE, [['epoch', 'stability', 'used_share'], ...history].map(csvLine).join(''));
}

function metricsOf({ epochs, trained, untrained }: Snapshot, outputs: SDR[]): Metrics {
  return {
    noiseRobustness: noiseRobustness(trained),
    untrainedNoiseRobustness: noiseRobustness(untrained),
    stability: epochs.at(-1)?.stability ?? null,
    similarityCorrelation: similarityCorrelation(trained),
    usedShare: trained.usedShare,
    distinctSdrs: new Set(outputs.map((output) => output.toArray().join())).size,
    inputs: outputs.length,
    entropy: trained.entropy ?? null,
    untrainedEntropy: untrained.entropy ?? null,
  };
}
