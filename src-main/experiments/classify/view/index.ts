import { formatCount, formatNumber, formatPercent, quote } from '../../../common/format';
import { toPercent } from '../../../common/statistics';
import type { SavedRun } from '../../../runner/kind';
import { chartOption, xAxis, yAxis } from '../../../views/charts/chart-style';
import { COLOURS } from '../../../views/charts/palette';
import type { Figure, Panel, RunView, Verdict, ViewRequest } from '../../../views/panels';
import { NOISE_LEVELS, SCORES_FILE, type Scores, scoresSchema } from '../run-files';
import type { ClassifyConfig } from '../schema';
import { accuracyOf, answersOf, commonestAnswers, compareAnswers, metricsOf } from '../scores';
import { VARIANTS, type Variant, modelVariant, variantsOf } from '../variants';
import { classTable, confusionSections } from './confusion';

const VARIANT_COLOURS = { alone: COLOURS.orange, untrained: COLOURS.green, trained: COLOURS.blue };

const percent = (share: number | null) => formatPercent(share, 1);

/** What the pooler did for the model, or would have done. */
function poolerSentence(scores: Scores, model: Variant): string {
  const [alone, untrained, trained] = (['alone', 'untrained', 'trained'] as const).map((each) =>
    answersOf(scores, each),
  );
  const pooled = trained ?? untrained;
  if (!alone || !untrained || !pooled) return '';
  const gain = compareAnswers(scores, pooled, alone);
  if (model === 'alone') {
    const outcome = ['would do worse', 'would add nothing', 'would do better'][gain + 1];
    return ` A pooler ${outcome}: an untrained one gets ${percent(accuracyOf(scores, untrained))}.`;
  }
  const withoutIt = `the classifier alone gets ${percent(accuracyOf(scores, alone))}`;
  if (gain < 0) return ` The pooler added nothing, and did harm: ${withoutIt}.`;
  if (gain === 0) return ` The pooler added nothing beyond chance: ${withoutIt}.`;
  const learningHelped = !trained || compareAnswers(scores, trained, untrained) > 0;
  return ` The pooler helped: ${withoutIt}.${learningHelped ? '' : ' Its learning added nothing to its random start.'}`;
}

function verdictOf(scores: Scores, model: Variant): Verdict {
  const answers = answersOf(scores, model);
  if (!answers)
    return { tone: 'neutral', text: 'The model has not finished learning. Its baselines are trained first.' };
  const guesses = commonestAnswers(scores);
  const isBetter = compareAnswers(scores, answers, guesses) > 0;
  const own = `${percent(accuracyOf(scores, answers))} of ${formatCount(scores.actual.length, 'held-out record')} got the right label`;
  const guess = `${percent(accuracyOf(scores, guesses))} for always answering ${quote(scores.classes[scores.commonest])}`;
  return {
    tone: isBetter ? 'good' : 'bad',
    text: `${own}, ${isBetter ? 'against' : 'which is not clearly better than the'} ${guess}.${poolerSentence(scores, model)}`,
  };
}

/** Wilson's interval, at 95%. */
function likelyRange(share: number, count: number): string {
  const pull = 3.84 / count;
  const reach = Math.sqrt(pull * share * (1 - share) + (pull * pull) / 4);
  return [-reach, reach]
    .map((side) => percent(Math.max(0, share + pull / 2 + side) / (1 + pull)))
    .join(' to ');
}

function figuresOf(scores: Scores, model: Variant): Figure[] {
  const { accuracy, balancedAccuracy, commonestAccuracy, aloneAccuracy, untrainedAccuracy } = metricsOf(
    scores,
    model,
  );
  return [
    {
      label: 'Accuracy',
      value: percent(accuracy),
      note: accuracy === null ? 'still learning' : `likely ${likelyRange(accuracy, scores.actual.length)}`,
      help: 'The share of the held-out records that got the right label, with its 95% interval.',
    },
    {
      label: 'Commonest class',
      value: percent(commonestAccuracy),
      note: `always ${quote(scores.classes[scores.commonest])}`,
      help: 'The accuracy of always giving the commonest training label.',
    },
    {
      label: VARIANTS.alone,
      value: percent(aloneAccuracy),
      note: 'without a pooler',
      help: "The same classifier on the encoders' bits.",
    },
    {
      label: VARIANTS.untrained,
      value: percent(untrainedAccuracy),
      note: 'random connections',
      help: 'The same classifier on a pooler that has learned nothing.',
    },
    {
      label: 'Balanced accuracy',
      value: percent(balancedAccuracy),
      note: `mean over ${formatNumber(new Set(scores.actual).size)} classes`,
      help: 'Each class counts the same, however rare it is.',
    },
  ];
}

function charts(scores: Scores, config: ClassifyConfig): Panel[] {
  const chart = (across: string, max: number, pointsOf: (variant: Variant) => number[][] | undefined) => ({
    type: 'chart' as const,
    width: 'half' as const,
    option: chartOption({
      xAxis: xAxis(across, { min: 0, max }),
      yAxis: yAxis('Accuracy (%)', { max: 100, scale: true }),
      series: variantsOf(config).map((variant) => ({
        type: 'line',
        name: VARIANTS[variant],
        color: VARIANT_COLOURS[variant],
        symbolSize: 5,
        data: (pointsOf(variant) ?? []).map((point) => point.map(toPercent)),
      })),
    }),
  });
  return [
    {
      id: 'learning',
      title: 'Accuracy while learning',
      help: 'On up to 400 of the held-out records. Nothing is chosen by it.',
      ...chart('Training done (%)', 100, (variant) => scores.variants[variant]?.curve),
    },
    {
      id: 'noise',
      title: 'Accuracy as noise is added',
      help: "Noise moves some of a record's active bits to random places. On the same records.",
      ...chart('Active input bits moved (%)', toPercent(Math.max(...NOISE_LEVELS)), (variant) =>
        scores.variants[variant]?.tested?.noise.map((accuracy, at) => [NOISE_LEVELS[at], accuracy]),
      ),
    },
  ];
}

export async function viewClassify(
  run: SavedRun<ClassifyConfig>,
  { controls }: ViewRequest,
): Promise<RunView> {
  const scores = run.folder.readValidState(SCORES_FILE, scoresSchema);
  if (!scores) return { figures: [], sections: [] };
  const model = modelVariant(run.config);
  const tested = scores.variants[model]?.tested;
  const baselines = { id: 'baselines', title: 'What the pooler adds', panels: charts(scores, run.config) };
  return {
    verdict: verdictOf(scores, model),
    figures: figuresOf(scores, model),
    sections: tested
      ? [
          { id: 'classes', panels: [classTable(scores, tested)] },
          ...confusionSections(run, scores, tested, controls),
          baselines,
        ]
      : [baselines],
  };
}
