import { toDigits } from '../../common/statistics';
import { csvLine } from '../../data/text/csv-cell';
import { Random, deriveSeed } from '../../htm/random';
import { SDR } from '../../htm/sdr';
import { Classifier, commonestOf } from '../../models/classifier/classifier';
import type { RunContext } from '../../runner/kind';
import { RESULTS_FILE } from '../../runs/run-folder';
import { type ClassifyDetails, RecordEncoder, pickRecords } from './records';
import { MODEL_FILE, NOISE_LEVELS, RECORDS_FILE, SCORES_FILE, type Scores } from './run-files';
import type { ClassifyConfig } from './schema';
import { answersOf, metricsOf } from './scores';
import { groupByLabel } from './split';
import { modelVariant, settingsOf, variantsOf } from './variants';

/** The curves are drawn from this many of the held-out records. */
const PROBES = 400;
const COLUMNS = ['record', 'actual', 'predicted', 'confidence', 'correct', 'alone', 'untrained'];

/** Moves a share of the active bits to random places. */
function withMovedBits(bits: SDR, share: number, random: Random): SDR {
  const moved = Math.floor(share * bits.count + random.next());
  const dense = bits.toDense();
  for (const bit of random.shuffle(bits.indices.slice(0, bits.count), moved).subarray(0, moved))
    dense[bit] = 0;
  for (let placed = 0; placed < moved;) {
    const bit = random.below(bits.size);
    placed += 1 - dense[bit];
    dense[bit] = 1;
  }
  return SDR.fromDense(dense);
}

/** The first few of the shuffled records, taken from each class in turn so that a rare one is among them. */
function storedOf(labels: (string | null)[], most: number): number[] {
  if (labels.length <= most) return [...labels.keys()];
  const kept = [...groupByLabel(labels).values()].map(([first]) => first);
  return [...new Set([...kept, ...labels.keys()])].slice(0, most).sort((a, b) => a - b);
}

/** A run takes seconds, so one that was interrupted starts again. */
export async function runClassify(
  config: ClassifyConfig,
  context: RunContext<ClassifyDetails>,
): Promise<void> {
  const { folder } = context;
  const pause = () => context.throwIfStopped();
  const { classes: known, training, test, unlisted } = await context.details();
  for (const fault of unlisted) context.log(fault);
  const encoder = new RecordEncoder(config);
  encoder.fit(training, pause);
  const stored = pickRecords(training, storedOf(training.labels, config.storedRecords));
  folder.writeState(RECORDS_FILE, { encoder: encoder.save(), stored, test });

  const classes = [...new Set([...known, ...test.labels.map(String)])];
  const numbers = new Map(classes.map((name, at) => [name, at]));
  const numberOf = (label: string | null) => numbers.get(String(label)) ?? 0;
  const learned = config.classifier.type === 'neighbours' ? stored : training;
  const examples = {
    categories: learned.labels.map(numberOf),
    bitsOf: (at: number) => encoder.bitsOf(learned, at),
  };
  const groups = groupByLabel(training.labels);
  const scores: Scores = {
    classes,
    trainingCounts: classes.map((name) => groups.get(name)?.length ?? 0),
    commonest: commonestOf(examples.categories).category,
    actual: Uint32Array.from(test.labels, numberOf),
    variants: {},
  };
  const publish = () => {
    folder.writeState(SCORES_FILE, scores);
    context.record({ metrics: metricsOf(scores, modelVariant(config)) });
  };
  publish();

  const random = new Random(deriveSeed(config.seed, 'noise'));
  const probes = random.shuffle([...test.ids.keys()]).slice(0, PROBES);
  const noisy = NOISE_LEVELS.map((share) =>
    probes.map((at) => {
      pause();
      return withMovedBits(encoder.bitsOf(test, at), share, random);
    }),
  );

  const variants = variantsOf(config);
  for (const [place, variant] of variants.entries()) {
    const settings = settingsOf(config, variant, encoder.size);
    const classifier = new Classifier(settings);
    const infer = (bits: SDR) => {
      pause();
      return classifier.infer(bits);
    };
    const accuracyOn = (inputs: SDR[]) =>
      inputs.filter((bits, at) => infer(bits).category === scores.actual[probes[at]]).length / inputs.length;
    const curve: [number, number][] = [];
    scores.variants[variant] = { curve };
    const steps = settings.readout.passes * examples.categories.length;
    for (const [done, endsStage] of classifier.train(examples)) {
      pause();
      context.progress({
        done: Math.round((place + done) * steps),
        total: variants.length * steps,
        unit: 'steps',
      });
      if (!endsStage) continue;
      curve.push([done, accuracyOn(noisy[0])]);
      publish();
    }
    const results = test.ids.map((_, at) => infer(encoder.bitsOf(test, at)));
    const tested = {
      answers: Uint16Array.from(results, ({ category }) => category),
      confidences: Float32Array.from(results, ({ confidence }) => confidence),
      noise: noisy.map(accuracyOn),
    };
    if (variant === modelVariant(config))
      folder.writeState(MODEL_FILE, { classes: known, classifier: classifier.save() });
    scores.variants[variant] = { curve, tested };
    publish();
  }
  folder.writeText(RESULTS_FILE, resultsText(scores, test.ids, config));
}

function resultsText(scores: Scores, ids: (string | number)[], config: ClassifyConfig): string {
  const { classes, actual, variants } = scores;
  const model = modelVariant(config);
  const confidences = variants[model]?.tested?.confidences ?? [];
  const answers = ([model, 'alone', 'untrained'] as const).map((variant) => answersOf(scores, variant) ?? []);
  const lines = ids.map((id, at) => {
    const [own, ...baselines] = answers.map((each) => classes[each[at]]);
    const label = classes[actual[at]];
    return [id, label, own, toDigits(confidences[at], 4), Number(own === label), ...baselines];
  });
  return [COLUMNS, ...lines].map(csvLine).join('');
}
