import type { RawConfig } from '../common/key-paths';

/** An entry of the start screen's shelf. */
export interface Paper {
  authors: string;
  title: string;
  journal: string;
  /** Two sentences. */
  claim: string;
  /** Each is a sweep, without the keys that `paperConfig` adds. */
  experiments: { label: string; sweep: RawConfig }[];
  /** For a paper of pure arithmetic: the sizes that the workbench's capacity tab opens with. */
  capacity?: Record<'size' | 'activeBits' | 'threshold' | 'sample', string>;
}

const SEEDS = [0, 1, 2];
/** What counts as agreeing: 5 points of a share, a fifth of a number of elements, and 0.4 of a touch. */
const share = (label: string, metric: string, value: number, more = {}) => ({
  label,
  metric,
  value,
  within: 0.05,
  fromFigure: true,
  ...more,
});
const element = (label: string, metric: string, value: number, more = {}) =>
  share(label, metric, value, { within: value / 5, ...more });
const touches = (label: string, value: number, more = {}) =>
  share(label, 'touches', value, { within: 0.4, ...more });

const withoutOneCell = { kind: 'continual', baselines: { oneCell: false } };
const DEATHS = [
  [0.4, 0.49],
  [0.5, 0.43],
  [0.6, 0.33],
  [0.75, 0.17],
];
const CAPACITY = {
  ...{ kind: 'objects', features: 5000, places: 5000 },
  test: { steps: 1, samePoint: true, rule: 'overlap' },
  inputLayer: { activationThreshold: 12, minThreshold: 12, sampleSize: 24, feedback: false },
  outputLayer: { activationThresholdDistal: 18 },
};

function recognised(side: number, shares: number[]) {
  return shares.map((value, at) =>
    share(`${side} × ${side} cells: recognised by touch ${at + 2}`, `recognisedBy${at + 2}`, value, {
      where: { 'grid.cellsPerAxis': side },
      fromFigure: false,
    }),
  );
}

export const PAPERS: Paper[] = [
  {
    authors: 'Hawkins and Ahmad 2016',
    title: 'Why Neurons Have Thousands of Synapses, a Theory of Sequence Memory in Neocortex',
    journal: 'Frontiers in Neural Circuits 10:23',
    claim:
      'Cells that their dendrites prime to fire first can learn long sequences from an unbroken, noisy stream. They relearn when it changes, and recover when many of them die.',
    experiments: [
      {
        label: 'A changing stream',
        sweep: {
          base: { kind: 'continual', preset: 'hawkins-ahmad' },
          published: [
            share('Accuracy before the change', 'accuracyBefore', 0.5),
            element('Learned at element', 'learnedAt', 2500, {
              note: 'Ours is where a wavering curve first touches 49%.',
            }),
            share('Dip after the change', 'dip', 0.28),
            element('Recovered at element', 'recoveredAt', 5800),
            share('Accuracy at the end', 'accuracy', 0.5),
            share('With one cell per column', 'oneCellAccuracy', 0.32),
          ],
        },
      },
      {
        label: 'Cell death',
        sweep: {
          base: {
            ...withoutOneCell,
            preset: 'hawkins-ahmad',
            changeAt: 0,
            elements: 8000,
            death: { at: 3500 },
          },
          vary: { 'death.share': DEATHS.map(([dead]) => dead) },
          published: DEATHS.flatMap(([dead, dip]) => [
            share(`${100 * dead}% dead: dip`, 'dip', dip, { where: { 'death.share': dead } }),
            share(`${100 * dead}% dead: recovers to`, 'accuracy', 0.5, { where: { 'death.share': dead } }),
          ]),
        },
      },
    ],
  },
  {
    authors: 'Cui, Ahmad and Hawkins 2016',
    title: 'Continuous Online Sequence Learning with an Unsupervised Neural Network Model',
    journal: 'Neural Computation 28(11)',
    claim:
      'Sequence memory learns online to predict endings that depend on a symbol long past, and recovers quickly when they swap. Where a sequence has several endings, it predicts them all at once.',
    experiments: [
      {
        label: 'Swapped endings',
        sweep: {
          base: { ...withoutOneCell, preset: 'cui' },
          published: [
            share('Accuracy before the change', 'accuracyBefore', 1),
            element('Reaches 100% at element', 'learnedAt', 5000),
            share('Dip after the change', 'dip', 0.37),
            element('Back at 100% at element', 'recoveredAt', 13_500),
          ],
        },
      },
      {
        label: 'Two and four endings',
        sweep: {
          base: withoutOneCell,
          vary: { preset: ['cui-two-endings', 'cui-four-endings'] },
          published: [
            share('Two endings: accuracy', 'accuracy', 1, { where: { preset: 'cui-two-endings' } }),
            element('Two endings: 100% at element', 'learnedAt', 4500, {
              where: { preset: 'cui-two-endings' },
            }),
            share('Four endings: accuracy', 'accuracy', 0.98, { where: { preset: 'cui-four-endings' } }),
            element('Four endings: 98% at element', 'learnedAt', 10_000, {
              where: { preset: 'cui-four-endings' },
            }),
          ],
        },
      },
    ],
  },
  {
    authors: 'Cui, Ahmad and Hawkins 2017',
    title: 'The HTM Spatial Pooler: A Neocortical Algorithm for Online Sparse Distributed Coding',
    journal: 'Frontiers in Computational Neuroscience 11:111',
    claim:
      'Competition and Hebbian learning turn any input into a code of fixed sparsity. Learning makes that code more robust to noise, and spreads the work more evenly over the columns.',
    experiments: [
      {
        label: 'Random inputs',
        sweep: {
          base: {
            ...{ kind: 'pooler', epochs: 50, boostedEpochs: 50, random: { count: 100 } },
            pooler: {
              ...{ globalInhibition: false, potentialRadius: 12, potentialPct: 1, localAreaDensity: 0.02 },
              ...{
                stimulusThreshold: 1,
                synPermConnected: 0.5,
                synPermActiveInc: 0.1,
                synPermInactiveDec: 0.02,
              },
              ...{ boostStrength: 100, minPctOverlapDutyCycle: 0 },
            },
          },
          published: [
            {
              label: 'Robustness to noise, with learning',
              metric: 'noiseRobustness',
              above: 'untrainedNoiseRobustness',
            },
            {
              label: 'Entropy in bits per column, with learning',
              metric: 'entropy',
              above: 'untrainedEntropy',
            },
          ],
        },
      },
    ],
  },
  {
    authors: 'Ahmad and Hawkins 2016',
    title: 'How Do Neurons Operate on Sparse Distributed Representations?',
    journal: 'arXiv:1601.00720',
    claim:
      'A dendrite with two dozen synapses can recognise a pattern among thousands of cells, even when it is noisy. False matches all but vanish, provided that the cells are many and few are active.',
    experiments: [],
    capacity: { size: '1100', activeBits: '64', threshold: '12', sample: '24' },
  },
  {
    authors: 'Hawkins, Ahmad and Cui 2017',
    title: 'A Theory of How Columns in the Neocortex Enable Learning the Structure of the World',
    journal: 'Frontiers in Neural Circuits 11:81',
    claim:
      'A single cortical column can learn hundreds of objects, as features at locations, and recognise them by moving. Columns that vote need fewer touches.',
    experiments: [
      {
        label: 'Columns and touches',
        sweep: {
          base: { kind: 'objects', objects: 100, features: 5 },
          vary: { columns: [1, 3] },
          published: [
            touches('Touches with one column', 3.75, { where: { columns: 1 } }),
            touches('Touches with three columns', 1.95, { where: { columns: 3 } }),
          ],
        },
      },
      {
        label: 'Capacity',
        sweep: {
          base: CAPACITY,
          vary: { objects: [400, 500] },
          metric: 'accuracy',
          published: [
            [400, 0.98],
            [500, 0.34],
          ].map(([objects, value]) =>
            share(`Named rightly, of ${objects} objects`, 'accuracy', value, { where: { objects } }),
          ),
        },
      },
    ],
  },
  {
    authors: 'Lewis, Purdy, Ahmad and Hawkins 2019',
    title:
      'Locations in the Neocortex: A Theory of Sensorimotor Object Recognition Using Cortical Grid Cells',
    journal: 'Frontiers in Neural Circuits 13:22',
    claim:
      'Grid cells can work out where a sensor is on an object, from its movements and what it feels. With enough cells, they recognise objects nearly as fast as an ideal observer.',
    experiments: [
      {
        label: 'Grid cells',
        sweep: {
          base: { kind: 'objects', objects: 100, features: 10, locations: 'grid' },
          vary: { 'grid.cellsPerAxis': [40, 30] },
          published: [
            ...recognised(40, [0.09, 0.9, 0.99]),
            ...recognised(30, [0, 0.24, 0.73]),
            share('Named by a bag of features', 'bagAccuracy', 0.15, {
              where: { 'grid.cellsPerAxis': 40 },
              fromFigure: false,
            }),
          ],
        },
      },
    ],
  },
];

/** An ordinary config, which holds the published values too, and so shows them wherever its run is opened. */
export function paperConfig(
  { authors, title, journal }: Paper,
  { label, sweep }: Paper['experiments'][number],
): RawConfig {
  const { published, ...keys } = sweep;
  const paper = `${authors}, “${title}”, ${journal}.`;
  return { kind: 'sweep', name: `${authors}: ${label}`, ...keys, seeds: SEEDS, paper, published };
}
