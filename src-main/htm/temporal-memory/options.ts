import { assertInput, assertDimensions, assertInteger, assertNumber } from '../../common/errors';
import { type OptionNames, withDefaults } from '../../common/options';
import { COLUMN_COUNT_ADVICE, MEMORY_ALIASES, countColumns } from '../options';

/** The names and defaults are NuPIC's, except for `maxSegments` and htm.core's `externalPredictiveInputs`. */
export interface TemporalMemoryOptions {
  /** Only the product matters: the memory has no topology. Default `[2048]`. */
  columnDimensions?: readonly number[];
  /** Default 32. */
  cellsPerColumn?: number;
  /** Active connected synapses that make a segment active, and its cell predictive. Default 13. */
  activationThreshold?: number;
  /** Active synapses, connected or not, that make a segment matching. Default 10. */
  minThreshold?: number;
  /** A learning segment grows until it has this many active synapses. Default 20. */
  maxNewSynapseCount?: number;
  /** Default 0.21. */
  initialPermanence?: number;
  /** Default 0.5. */
  connectedPermanence?: number;
  /** Default 0.1. */
  permanenceIncrement?: number;
  /** Default 0.1. */
  permanenceDecrement?: number;
  /** The punishment of a matching segment whose column stays silent. Default 0. */
  predictedSegmentDecrement?: number;
  /** Default 255. */
  maxSegmentsPerCell?: number;
  /** At most 4096. Up to 32 is fastest. Default 255. */
  maxSynapsesPerSegment?: number;
  /**
   * A budget for all cells together, which bounds time per step and memory. Above it the least recently used
   * segments go, all those of one step together. Default 0: no budget.
   */
  maxSegments?: number;
  /** The size of an outside context, such as another memory's `cellCount`. See `compute`. Default 0: none. */
  externalPredictiveInputs?: number;
  /** Default 42. */
  seed?: number;
}

export type TemporalMemorySettings = Readonly<Required<TemporalMemoryOptions>>;

/** Permanences are whole steps of 1/40,000, so settings with four decimals, and 64ths, are exact. */
export const PERMANENCE_STEPS = 40_000;

/** NuPIC counts a synapse as connected from this far below the threshold. */
const CONNECTION_TOLERANCE = 1e-5;
const MAX_CELLS = 2 ** 24;
const MAX_SYNAPSES_PER_SEGMENT = 4096;
const MAX_COUNT = 2 ** 31 - 1;

export const MEMORY_DEFAULTS: TemporalMemorySettings = {
  columnDimensions: [2048],
  cellsPerColumn: 32,
  activationThreshold: 13,
  minThreshold: 10,
  maxNewSynapseCount: 20,
  initialPermanence: 0.21,
  connectedPermanence: 0.5,
  permanenceIncrement: 0.1,
  permanenceDecrement: 0.1,
  predictedSegmentDecrement: 0,
  maxSegmentsPerCell: 255,
  maxSynapsesPerSegment: 255,
  maxSegments: 0,
  externalPredictiveInputs: 0,
  seed: 42,
};

const BACKTRACKING_OPTIONS = [
  'globalDecay',
  'maxAge',
  'pamLength',
  'maxInfBacktrack',
  'maxLrnBacktrack',
  'maxSeqLength',
  'outputType',
  'doPooling',
];
const NAMES: OptionNames = {
  owner: 'TemporalMemory',
  aliases: MEMORY_ALIASES,
  unsupported: {
    ...COLUMN_COUNT_ADVICE,
    ...Object.fromEntries(BACKTRACKING_OPTIONS.map((name) => [name, 'Only BacktrackingMemory has it.'])),
    learningRadius: 'A cell can learn from any other, so leave the option out.',
    temporalImp:
      'Use the class BacktrackingMemory for "cpp" and "py", and this one for "tm_cpp" and "tm_py".',
  },
};

/** The settings that are rounded to the grid. The connection threshold is only compared with it. */
const ROUNDED = [
  'initialPermanence',
  'permanenceIncrement',
  'permanenceDecrement',
  'predictedSegmentDecrement',
] as const;

export function resolveOptions(given: TemporalMemoryOptions): TemporalMemorySettings {
  const options = withDefaults(MEMORY_DEFAULTS, given, NAMES);
  const columnDimensions = assertDimensions('columnDimensions', options.columnDimensions);
  assertInteger('cellsPerColumn', options.cellsPerColumn, 1);
  assertInteger('Columns times cellsPerColumn', countColumns(options) * options.cellsPerColumn, 1, MAX_CELLS);
  for (const name of [
    'activationThreshold',
    'minThreshold',
    'maxNewSynapseCount',
    'maxSegmentsPerCell',
  ] as const) {
    assertInteger(name, options[name], 1, MAX_COUNT);
  }
  assertInput(
    options.minThreshold <= options.activationThreshold,
    `minThreshold (${options.minThreshold}) must not exceed activationThreshold (${options.activationThreshold}).`,
  );
  assertInteger('maxSynapsesPerSegment', options.maxSynapsesPerSegment, 1, MAX_SYNAPSES_PER_SEGMENT);
  assertInteger('maxSegments', options.maxSegments, 0, MAX_COUNT);
  assertInteger(
    'externalPredictiveInputs',
    options.externalPredictiveInputs,
    0,
    MAX_CELLS - countColumns(options) * options.cellsPerColumn,
  );
  for (const name of [...ROUNDED, 'connectedPermanence'] as const) assertNumber(name, options[name], 0, 1);
  assertInput(Number.isInteger(options.seed), `seed must be a whole number, not ${options.seed}.`);
  return { ...options, columnDimensions };
}

/** A setting above 0 never rounds to nothing, and a new synapse always exists. */
function toSteps(options: TemporalMemorySettings, name: (typeof ROUNDED)[number]): number {
  const least = options[name] > 0 || name === 'initialPermanence' ? 1 : 0;
  return Math.max(least, Math.round(options[name] * PERMANENCE_STEPS));
}

export const connectedSteps = (options: TemporalMemorySettings): number =>
  Math.max(1, Math.ceil((options.connectedPermanence - CONNECTION_TOLERANCE) * PERMANENCE_STEPS));

/** For kernel/settings.as.ts. */
export const kernelSettings = (options: TemporalMemorySettings) => ({
  ...options,
  ...Object.fromEntries(ROUNDED.map((name) => [name, toSteps(options, name)])),
  columnCount: countColumns(options),
  fullPermanence: PERMANENCE_STEPS,
  connectedPermanence: connectedSteps(options),
});

/** The settings that are finer than the permanence grid, each with the value that the memory uses instead. */
export function roundedMemorySettings(
  given: TemporalMemoryOptions,
): { name: string; given: number; used: number }[] {
  const options = resolveOptions(given);
  return ROUNDED.map((name) => ({
    name,
    given: options[name],
    used: toSteps(options, name) / PERMANENCE_STEPS,
  })).filter((setting) => Math.abs(setting.used - setting.given) > 1e-12);
}

/**
 * Roughly the most bytes that a memory with these options can fill: every allowed segment, each one full.
 * Each step adds at most one segment per active column, so give `newSegments` (steps times active columns) if known.
 */
export function worstCaseMemoryBytes(given: TemporalMemoryOptions, newSegments = Infinity): number {
  const options = resolveOptions(given);
  const cells = countColumns(options) * options.cellsPerColumn;
  const segments = Math.min(cells * options.maxSegmentsPerCell, options.maxSegments || Infinity, newSegments);
  let slots = 32;
  while (slots < options.maxSynapsesPerSegment) slots *= 2;
  // Per cell: its lists and their first blocks. Per slot: its record and, like the tables, room to double.
  const [perCell, perSegment, perSlot, perSynapse] = [168, 200, 10, 16];
  return (
    cells * perCell + segments * (perSegment + slots * perSlot + options.maxSynapsesPerSegment * perSynapse)
  );
}
