import { assertInput, assertDimensions, assertInteger, assertNumber } from '../../common/errors';
import { withDefaults, type OptionNames } from '../../common/options';
import { MEMORY_ALIASES, countColumns } from '../options';

const OUTPUT_TYPES = ['normal', 'activeState', 'activeState1CellPerCol'] as const;
const MAX_CELLS = 2 ** 26;
const NO_LIMIT = -1;
/** A saved state counts a segment's synapses in 16 bits. */
const MAX_SYNAPSES_PER_SEGMENT = 0xffff;

export interface BacktrackingMemoryOptions {
  /** Only the product matters: the memory has no topology. Default [2048]. */
  columnDimensions?: readonly number[];
  /** Cell 0 of each column is kept for the start of a sequence. Default 32. */
  cellsPerColumn?: number;
  /** Active synapses that give a segment confidence; as many connected ones make it predict. Default 13. */
  activationThreshold?: number;
  /** Active synapses that let a segment learn in an unpredicted column. Default 10. */
  minThreshold?: number;
  /** Default 0.21. */
  initialPermanence?: number;
  /** Default 0.5. */
  connectedPermanence?: number;
  /** Default 0.1. */
  permanenceIncrement?: number;
  /** Default 0.1. */
  permanenceDecrement?: number;
  /** Default 1. */
  permanenceMax?: number;
  /** A learning segment grows until it has this many active synapses. Default 20. */
  maxNewSynapseCount?: number;
  /** When a whole column is full, its least used segment goes. Default -1, no limit. */
  maxSegmentsPerCell?: number;
  /** When a segment is full, its weakest inactive synapses go. Default -1, no limit. */
  maxSynapsesPerSegment?: number;
  /** Permanence that idle segments lose every `maxAge` learning steps. Not with size limits. Default 0. */
  globalDecay?: number;
  /** A segment is idle after more than this many learning steps without reinforcement. Default 0. */
  maxAge?: number;
  /** "Pay attention mode": unpredicted steps in a row after which learning starts a new sequence. Default 1. */
  pamLength?: number;
  /** Steps after which learning starts a new sequence anyway, or 0 for never. Default 32. */
  maxSeqLength?: number;
  /** How many earlier inputs inference may replay after a surprise. Default 10. */
  maxInfBacktrack?: number;
  /** How many earlier inputs learning may replay when it starts a new sequence. Default 5. */
  maxLrnBacktrack?: number;
  /** Whether cells also learn to predict their input from further back. Default false. */
  doPooling?: boolean;
  /** With pooling, how many steps a prediction may take to come true and still be reinforced. Default 5. */
  segUpdateValidDuration?: number;
  /**
   * What `compute` returns: active and predictive cells together (`normal`, the default), active cells
   * (`activeState`), or the most confident cell of each active column (`activeState1CellPerCol`).
   */
  outputType?: (typeof OUTPUT_TYPES)[number];
  /** Whether to keep the figures of `getStats`. Default false. */
  collectStats?: boolean;
  /** Whether `getStats` also gives a signature of each sequence, by cell. It turns `collectStats` on. Default false. */
  collectSequenceStats?: boolean;
  /** How many steps after each reset stay out of those figures. Default 2. */
  burnIn?: number;
  /** Default 42. */
  seed?: number;
}

export type Settings = Required<BacktrackingMemoryOptions>;

export const DEFAULTS: Settings = {
  columnDimensions: [2048],
  cellsPerColumn: 32,
  activationThreshold: 13,
  minThreshold: 10,
  initialPermanence: 0.21,
  connectedPermanence: 0.5,
  permanenceIncrement: 0.1,
  permanenceDecrement: 0.1,
  permanenceMax: 1,
  maxNewSynapseCount: 20,
  maxSegmentsPerCell: NO_LIMIT,
  maxSynapsesPerSegment: NO_LIMIT,
  globalDecay: 0,
  maxAge: 0,
  pamLength: 1,
  maxSeqLength: 32,
  maxInfBacktrack: 10,
  maxLrnBacktrack: 5,
  doPooling: false,
  segUpdateValidDuration: 5,
  outputType: 'normal',
  collectStats: false,
  collectSequenceStats: false,
  burnIn: 2,
  seed: 42,
};

const NAMES: OptionNames = {
  owner: 'BacktrackingMemory',
  withoutDefault: ['numberOfCols'],
  aliases: { ...MEMORY_ALIASES, columnCount: 'numberOfCols' },
  unsupported: {
    trivialPredictionMethods: 'Run a TrivialPredictors beside the memory.',
    predictedSegmentDecrement: 'Only TemporalMemory punishes a wrong prediction.',
  },
};

/** The size limits, with a number in place of -1. */
export const limitsOf = ({ maxSegmentsPerCell, maxSynapsesPerSegment }: Settings) => ({
  maxSegmentsPerCell: maxSegmentsPerCell === NO_LIMIT ? Infinity : maxSegmentsPerCell,
  maxSynapsesPerSegment:
    maxSynapsesPerSegment === NO_LIMIT ? MAX_SYNAPSES_PER_SEGMENT : maxSynapsesPerSegment,
});

export const countCells = (settings: Settings): number => countColumns(settings) * settings.cellsPerColumn;

/** Fills in the defaults, and refuses what cannot work. `numberOfCols` is NuPIC's `columnDimensions`, as one number. */
export function resolveOptions(options: BacktrackingMemoryOptions & { numberOfCols?: number }): Settings {
  const { numberOfCols, ...settings } = withDefaults(DEFAULTS, options, NAMES);
  if (numberOfCols !== undefined && settings.columnDimensions === DEFAULTS.columnDimensions) {
    assertInteger('numberOfCols', numberOfCols, 1);
    settings.columnDimensions = [numberOfCols];
  } else if (numberOfCols !== undefined) {
    console.warn(
      'BacktrackingMemory ignores the option "numberOfCols", since "columnDimensions" is given too.',
    );
  }
  const { columnDimensions, outputType } = settings;
  assertDimensions('columnDimensions', columnDimensions);
  for (const name of ['cellsPerColumn', 'pamLength'] as const) assertInteger(name, settings[name], 1);
  assertInteger('The number of cells (columns times cellsPerColumn)', countCells(settings), 1, MAX_CELLS);
  for (const name of ['activationThreshold', 'minThreshold', 'maxNewSynapseCount'] as const) {
    assertInteger(name, settings[name], 1, MAX_SYNAPSES_PER_SEGMENT);
  }
  for (const name of [
    'maxAge',
    'maxSeqLength',
    'maxInfBacktrack',
    'maxLrnBacktrack',
    'segUpdateValidDuration',
  ] as const) {
    assertInteger(name, settings[name], 0);
  }
  for (const name of [
    'permanenceMax',
    'permanenceIncrement',
    'permanenceDecrement',
    'globalDecay',
  ] as const) {
    assertNumber(name, settings[name], 0, 1);
  }
  for (const name of ['initialPermanence', 'connectedPermanence'] as const) {
    assertNumber(name, settings[name], 0, settings.permanenceMax);
  }
  for (const name of ['doPooling', 'collectStats', 'collectSequenceStats'] as const) {
    assertInput(typeof settings[name] === 'boolean', `${name} must be true or false, not ${settings[name]}.`);
  }
  assertInput(Number.isInteger(settings.seed), `seed must be a whole number, not ${settings.seed}.`);
  assertInput(
    OUTPUT_TYPES.includes(outputType),
    `outputType must be one of ${OUTPUT_TYPES.join(', ')}, not ${outputType}.`,
  );
  checkForgetting(settings);
  settings.collectStats ||= settings.collectSequenceStats;
  return { ...settings, columnDimensions: [...columnDimensions] };
}

function checkForgetting(settings: Settings): void {
  const { maxSegmentsPerCell, maxSynapsesPerSegment, maxNewSynapseCount, globalDecay, maxAge } = settings;
  if (maxSegmentsPerCell !== NO_LIMIT) assertInteger('maxSegmentsPerCell, unless -1,', maxSegmentsPerCell, 1);
  if (maxSynapsesPerSegment !== NO_LIMIT) {
    const name = 'maxSynapsesPerSegment, which must hold maxNewSynapseCount or be -1,';
    assertInteger(name, maxSynapsesPerSegment, maxNewSynapseCount, MAX_SYNAPSES_PER_SEGMENT);
  }
  assertInput(
    (maxSegmentsPerCell === NO_LIMIT && maxSynapsesPerSegment === NO_LIMIT) ||
      (globalDecay === 0 && maxAge === 0),
    'globalDecay and maxAge must be 0 when maxSegmentsPerCell or maxSynapsesPerSegment is set.',
  );
  assertInput(globalDecay === 0 || maxAge > 0, 'globalDecay needs a maxAge of at least 1.');
}

/**
 * Roughly the most bytes that a memory with these options can fill: every allowed segment, each one full. A step adds
 * about one segment per active column at most, so give `newSegments` (steps times active columns) if known. Without a
 * synapse limit, a segment is taken to reach four times `maxNewSynapseCount`.
 */
export function worstCaseBacktrackingBytes(
  options: BacktrackingMemoryOptions,
  newSegments = Infinity,
): number {
  const settings = resolveOptions(options);
  const { maxSynapsesPerSegment, maxNewSynapseCount } = settings;
  const cells = countCells(settings);
  const segments = Math.min(newSegments, cells * limitsOf(settings).maxSegmentsPerCell);
  const synapses = maxSynapsesPerSegment === NO_LIMIT ? 4 * maxNewSynapseCount : maxSynapsesPerSegment;
  // Segments and synapses count twice, because their arrays grow by doubling.
  const [perCell, perSegment, perSynapse] = [52, 2 * 59, 2 * 20];
  return cells * perCell + segments * (perSegment + synapses * perSynapse);
}
