import { assertInput } from '../../common/errors';
import { formatCount, formatNumber, quote, quoteAll, formatBytes } from '../../common/format';
import { SpatialPooler } from '../../htm/spatial-pooler/spatial-pooler';
import { worstCaseMemoryBytes } from '../../htm/temporal-memory/options';
import { type Context, findContexts } from '../../models/sequence-learner/contexts';
import { layOut } from '../../models/sequence-learner/layout';
import type { Plan } from '../../runner/kind';
import { type Notes, gatherSets } from './gather-sets';
import { MAX_CELLS_PER_COLUMN, type SequencesConfig } from './schema';
import { type SequenceSets, distinctElements, isNumber } from './sequence-sets';
import { setPanel } from './view/set-panel';

/** A little under what one WebAssembly memory can hold. */
const MAX_BYTES = 2000 * 2 ** 20;
const FEWEST_CELLS = 16;
/** Elements share some columns, whose cells must serve them all. */
const CELLS_PER_CONTEXT = 1.5;
const LABEL_BYTES_PER_CELL = 80;

function chooseCells({ config, reasons, warnings }: Notes, contexts: readonly Context[]): void {
  const counts = new Map<string, number>();
  for (const { element } of contexts) counts.set(element, (counts.get(element) ?? 0) + 1);
  const [element, most] = [...counts].reduce((busiest, entry) => (entry[1] > busiest[1] ? entry : busiest));
  const busiest = `${quote(element)} has ${formatCount(most, 'context')}`;
  if (config.memory.cellsPerColumn === undefined) {
    const wanted = Math.max(FEWEST_CELLS, Math.ceil(most * CELLS_PER_CONTEXT));
    config.memory.cellsPerColumn = Math.min(MAX_CELLS_PER_COLUMN, wanted);
    reasons['memory.cellsPerColumn'] = `${busiest}, the most of any element, and each needs a cell.`;
  }
  if (config.training.contexts === 'separate' && most > config.memory.cellsPerColumn) {
    warnings.push(
      `${busiest}, but a column has ${formatCount(config.memory.cellsPerColumn, 'cell')}. Some contexts may be confused.`,
    );
  }
}

function chooseRange(
  { config: { encoder }, reasons, warnings }: Notes,
  { training, tests }: SequenceSets,
): void {
  const elements = distinctElements(training);
  const symbol = elements.find((element) => !isNumber(element));
  assertInput(
    symbol === undefined,
    `The scalar encoder takes numbers, and ${quote(symbol ?? '')} is not one. Set encoder.type to category.`,
  );
  const values = elements.map(Number).sort((a, b) => a - b);
  if (encoder.minval === undefined) reasons['encoder.minval'] = 'It is the lowest training value.';
  if (encoder.maxval === undefined) reasons['encoder.maxval'] = 'It is the highest training value.';
  const low = (encoder.minval ??= values[0]);
  const high = (encoder.maxval ??= values.length > 1 ? values[values.length - 1] : values[0] + 1);
  const outside = distinctElements([...training, ...tests]).filter((value) => +value < low || +value > high);
  if (outside.length > 0) {
    warnings.push(`Values outside ${low} to ${high} are encoded as the nearest end: ${quoteAll(outside)}.`);
  }
}

function noteOddTests({ warnings }: Notes, { training, tests }: SequenceSets): void {
  const known = new Set(distinctElements(training));
  const used = distinctElements(tests);
  const unknown = used.filter((element) => !known.has(element));
  if (unknown.length > used.length / 2) {
    warnings.push(
      `Most test elements never occur in training: ${quoteAll(unknown)}. Check how both files were read.`,
    );
  }
  const short = tests.filter(({ data }) => data.length < 2).map(({ name }) => name);
  if (short.length > 0) warnings.push(`A test of one element predicts nothing: ${quoteAll(short)}.`);
}

function estimateBytes({ config, warnings }: Notes, contextCount: number): number {
  const { pooler, memory, activeColumns } = layOut(config);
  const { activationThreshold, maxNewSynapseCount, maxSynapsesPerSegment, cellsPerColumn } = config.memory;
  const ceiling = Math.min(activeColumns, maxNewSynapseCount, maxSynapsesPerSegment);
  if (activationThreshold > ceiling && config.pooler.globalInhibition) {
    warnings.push(
      `memory.activationThreshold is ${activationThreshold}, but a segment grows only ${ceiling} synapses at a time, ` +
        'so the memory will seldom or never predict.',
    );
  }
  const segments = contextCount * activeColumns;
  const bytes =
    (pooler ? SpatialPooler.estimateBytes(pooler) : 0) +
    worstCaseMemoryBytes(memory, segments) +
    segments * LABEL_BYTES_PER_CELL;
  assertInput(
    bytes <= MAX_BYTES,
    `${formatNumber(contextCount)} contexts on ${activeColumns} active columns, with ${cellsPerColumn} cells per column, ` +
      `need ${formatBytes(bytes)}, and the most is ${formatBytes(MAX_BYTES)}. Use fewer sequences, columns or cells.`,
  );
  return bytes;
}

export async function planSequences(given: SequencesConfig): Promise<Plan<SequencesConfig, SequenceSets>> {
  const notes: Notes = { config: structuredClone(given), reasons: {}, warnings: [] };
  const sets = await gatherSets(notes);
  const contexts = findContexts(sets.training).all;
  if (given.encoder.type === 'scalar') chooseRange(notes, sets);
  chooseCells(notes, contexts);
  noteOddTests(notes, sets);
  const estimatedBytes = estimateBytes(notes, contexts.length);
  const panels = [setPanel('training', sets.training, given), setPanel('tests', sets.tests, given)];
  return { ...notes, estimatedBytes, preview: [{ id: 'sets', panels }], details: sets };
}
