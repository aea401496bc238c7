import { formatCount, formatNumber, formatPercent } from '../../../common/format';
import type { SavedRun } from '../../../runner/kind';
import type { Figure, RunView, Verdict, ViewRequest } from '../../../views/panels';
import { NOISE_LEVELS, noiseRobustness, similarityCorrelation, type Measures } from '../measure';
import type { PoolerExperiment } from '../schema';
import { oneInputSections } from './one-input';
import { qualitySection } from './quality-charts';
import { receptiveFieldSection } from './receptive-fields';
import { openTrained, type TrainedPooler } from './trained-pooler';

const SETTLED = 0.97;
/** The verdict quotes this one of the noise levels. */
const QUOTED_NOISE = 4;

export async function viewPooler(
  run: SavedRun<PoolerExperiment>,
  { controls }: ViewRequest,
): Promise<RunView> {
  const trained = openTrained(run.folder);
  if (!trained) return { figures: [], sections: [] };
  return {
    verdict: verdictOf(trained, run),
    figures: figuresOf(trained, run),
    sections: [
      ...oneInputSections(trained, controls),
      receptiveFieldSection(trained, controls),
      qualitySection(trained, run.config),
    ],
  };
}

function verdictOf({ epochs, inputs, trained, untrained }: TrainedPooler, { record }: SavedRun): Verdict {
  if (epochs.length === 0)
    return { tone: 'neutral', text: 'This is the pooler before it has learned anything.' };
  const after = `After ${formatCount(epochs.length, 'epoch')}`;
  if (record.metrics.distinctSdrs === 1 && inputs.names.length > 1) {
    return {
      tone: 'bad',
      text: `${after} every input has the same SDR, so the pooler tells none of them apart.`,
    };
  }
  const settled = (epochs.at(-1)?.stability ?? 0) >= SETTLED;
  const [now, before] = [trained, untrained].map(({ keptUnderNoise }) => keptUnderNoise[QUOTED_NOISE]);
  return {
    tone: settled && now > before ? 'good' : 'neutral',
    text:
      `${after} the SDRs ${settled ? 'have settled' : 'are still changing'}: with ` +
      `${formatPercent(NOISE_LEVELS[QUOTED_NOISE])} noise an input keeps ${formatPercent(now)} of its columns, ` +
      `against ${formatPercent(before)} before training.`,
  };
}

const correlationOf = (measures: Measures) => similarityCorrelation(measures)?.toFixed(2) ?? '–';

function figuresOf({ epochs, inputs, trained, untrained }: TrainedPooler, { record }: SavedRun): Figure[] {
  return [
    {
      label: 'Mean robustness to noise',
      value: formatPercent(noiseRobustness(trained)),
      note: `${formatPercent(noiseRobustness(untrained))} before training`,
      help: 'The share of its columns that an input keeps, averaged from no noise to nothing but noise.',
    },
    {
      label: 'Stability',
      value: formatPercent(epochs.at(-1)?.stability, 1),
      note: 'in the last epoch',
      help: 'The share of its columns that an input kept from one epoch to the next.',
    },
    {
      label: 'Similarity kept (correlation)',
      value: correlationOf(trained),
      note: `${correlationOf(untrained)} before training`,
      help: 'The correlation between how alike two inputs are and how alike their SDRs are. The most is 1.',
    },
    {
      label: 'Columns in use',
      value: formatPercent(trained.usedShare),
      note: `${formatPercent(untrained.usedShare)} before training`,
      help: 'The share of the columns that win for at least one input.',
    },
    ...(trained.entropy === undefined
      ? []
      : [
          {
            label: 'Entropy (bits per column)',
            value: formatNumber(trained.entropy, 3),
            note: `${formatNumber(untrained.entropy, 3)} before training`,
            help: 'It is highest when all columns win equally often.',
          },
        ]),
    {
      label: 'Distinct SDRs',
      value: formatNumber(record.metrics.distinctSdrs),
      note: `for ${formatCount(inputs.names.length, inputs.width ? 'image' : 'number')}`,
      help: 'An SDR (sparse distributed representation) is the small set of columns that stands for an input.',
    },
  ];
}
