import type { Preset } from '../../runner/kind';

const CUI = {
  noise: 1,
  noiseSymbols: 5000,
  score: 'endings',
  activeColumns: 41,
  memory: {
    maxNewSynapseCount: 32,
    predictedSegmentDecrement: 0.02,
    maxSynapsesPerSegment: 128,
    maxSegmentsPerCell: 128,
  },
};

export const PRESETS: Record<string, Preset> = {
  'hawkins-ahmad': {
    title: 'Hawkins and Ahmad 2016',
    description: 'Six letters, then four of noise, so that half of the stream can be predicted.',
    config: {
      sequences: ['XABCDE', 'YCBEAF', 'GHIJKL', 'WABCMN', 'ZDBCAE'],
      changedSequences: ['XCBEAF', 'YABCDE', 'GABCMN', 'WHIJKL', 'ZDHICF'],
      elements: 7000,
      changeAt: 3000,
      noise: 4,
      score: 'columns',
      memory: {
        maxNewSynapseCount: 40,
        predictedSegmentDecrement: 0.01,
        maxSynapsesPerSegment: 255,
        maxSegmentsPerCell: 255,
        maxSegments: 20_000,
      },
    },
  },
  cui: {
    title: 'Cui and others 2016',
    description: 'Eight sequences whose ending depends on their first symbol. Halfway, the endings swap.',
    config: {
      ...CUI,
      sequences: ['6874230', '1874235', '6342785', '1342780', '09785341', '29785346', '04358796', '24358791'],
      elements: 16_000,
      changeAt: 10_000,
    },
  },
  'cui-two-endings': {
    title: 'Cui and others 2016, two endings',
    description: 'Each sequence ends in one of two ways, and both must be predicted.',
    config: {
      ...CUI,
      sequences: [
        ...['4 8 3 10 9 6 1|2', '5 8 3 10 9 6 0|7', '4 6 9 10 3 8 7|0', '5 6 9 10 3 8 2|1'],
        ...['4 3 8 6 1 10 11 9|2', '5 3 8 6 1 10 11 0|7', '4 11 10 1 6 8 3 7|0', '5 11 10 1 6 8 3 2|9'],
      ],
      elements: 8000,
      changeAt: 0,
    },
  },
  'cui-four-endings': {
    title: 'Cui and others 2016, four endings',
    description: 'Each sequence ends in one of four ways, and all must be predicted.',
    config: {
      ...CUI,
      sequences: [
        ...['7 4 12 5 14 1 2|3|0|9', '11 4 12 5 14 1 13|10|6|8', '7 1 14 5 12 4 8|6|10|13'],
        ...['11 1 14 5 12 4 9|0|3|2', '9 4 5 15 6 1 12 2|3|0|10', '13 4 5 15 6 1 12 14|11|7|8'],
        ...['9 1 12 6 15 4 5 8|7|11|14', '13 1 12 6 15 4 5 10|0|3|2'],
      ],
      elements: 15_000,
      changeAt: 0,
      goal: 0.98,
    },
  },
};
