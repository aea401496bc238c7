import type { RawConfig } from '../../../common/key-paths';
import { withoutAbsent, type KeyGroup } from './key-group';

// A key that the file leaves out gets NuPIC's default, since ours differ.

const POOLER_DEFAULTS = {
  potentialPct: 0.5,
  stimulusThreshold: 0,
  synPermConnected: 0.1,
  synPermActiveInc: 0.05,
  synPermInactiveDec: 0.008,
  boostStrength: 0,
  dutyCyclePeriod: 1000,
  minPctOverlapDutyCycle: 0.001,
};

export function importPooler(given: KeyGroup): RawConfig {
  /** Of the count and the density, NuPIC writes -1 for the one that is not used. */
  const ifUsed = (key: string) => [given.take(key)].find((value) => typeof value !== 'number' || value > 0);
  return withoutAbsent({
    learn: true,
    columnDimensions: [given.take('columnCount') ?? 2048],
    globalInhibition: given.takeSwitch('globalInhibition') ?? false,
    numActiveColumnsPerInhArea: ifUsed('numActiveColumnsPerInhArea') ?? 10,
    localAreaDensity: ifUsed('localAreaDensity'),
    wrapAround: given.takeSwitch('wrapAround'),
    ...POOLER_DEFAULTS,
    ...given.takeAll('potentialRadius', ...Object.keys(POOLER_DEFAULTS)),
  });
}

const MEMORY_TYPES = new Map(
  Object.entries({
    py: 'backtracking',
    cpp: 'backtracking',
    tm_py: 'temporal',
    tm_cpp: 'temporal',
    monitored_tm_py: 'temporal',
  }),
);

/** Our key, NuPIC's, and its default. */
const SHARED_KEYS = [
  ['cellsPerColumn', 'cellsPerColumn', 10],
  ['activationThreshold', 'activationThreshold', 12],
  ['minThreshold', 'minThreshold', 8],
  ['maxNewSynapseCount', 'newSynapseCount', 15],
  ['initialPermanence', 'initialPerm', 0.11],
  ['connectedPermanence', 'connectedPerm', 0.5],
  ['permanenceIncrement', 'permanenceInc', 0.1],
  ['permanenceDecrement', 'permanenceDec', 0.1],
] as const;

const TEMPORAL_DEFAULTS = {
  predictedSegmentDecrement: 0,
  maxSegmentsPerCell: 255,
  maxSynapsesPerSegment: 255,
};

const BACKTRACKING_DEFAULTS = {
  permanenceMax: 1,
  maxSegmentsPerCell: -1,
  maxSynapsesPerSegment: -1,
  pamLength: 1,
  maxSeqLength: 32,
  maxInfBacktrack: 10,
  maxLrnBacktrack: 5,
  globalDecay: 0.1,
  maxAge: 100_000,
  segUpdateValidDuration: 5,
  outputType: 'normal',
  burnIn: 2,
};

export function importMemory(given: KeyGroup): RawConfig {
  const type = MEMORY_TYPES.get(String(given.take('temporalImp') ?? 'cpp'));
  if (!type) throw given.complaint('temporalImp', `Must be one of ${[...MEMORY_TYPES.keys()].join(', ')}.`);
  const defaults = type === 'temporal' ? TEMPORAL_DEFAULTS : BACKTRACKING_DEFAULTS;
  return withoutAbsent({
    type,
    ...Object.fromEntries(SHARED_KEYS.map(([ours, theirs, usual]) => [ours, given.take(theirs) ?? usual])),
    ...defaults,
    ...given.takeAll(...Object.keys(defaults)),
    ...(type === 'temporal'
      ? { maxSegments: 0 }
      : { doPooling: given.takeSwitch('doPooling'), collectStats: given.takeSwitch('collectStats') }),
  });
}
