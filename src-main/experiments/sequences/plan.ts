import { assertInput } from '../../common/errors';
import { formatCount, quote, quoteAll } from '../../common/format';
import { layOut } from '../../models/region/layout';
import {
  type Context,
  busiestElement,
  findContexts,
  distinctElements,
} from '../../models/sequence-learner/contexts';
import { cellsFor, estimateBytes, regionConfigOf } from '../../models/sequence-learner/settings';
import type { Plan } from '../../runner/kind';
import { type Notes, gatherSets } from './gather-sets';
import type { SequencesConfig } from './schema';
import { type SequenceSets, isNumber } from './sequence-sets';
import { setPanel } from './view/set-panel';

function chooseCells({ config, reasons, warnings }: Notes, contexts: readonly Context[]): void {
  const [element, most] = busiestElement(contexts);
  const busiest = `${quote(element)} has ${formatCount(most, 'context')}`;
  if (config.memory.cellsPerColumn === undefined) {
    config.memory.cellsPerColumn = cellsFor(most);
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

function noteHighThreshold({ config, warnings }: Notes): void {
  const { activeColumns } = layOut(regionConfigOf(config));
  const { activationThreshold, maxNewSynapseCount, maxSynapsesPerSegment } = config.memory;
  const ceiling = Math.min(activeColumns, maxNewSynapseCount, maxSynapsesPerSegment);
  if (activationThreshold > ceiling && config.pooler.globalInhibition) {
    warnings.push(
      `memory.activationThreshold is ${activationThreshold}, but a segment grows only ${ceiling} synapses at a time, ` +
        'so the memory will seldom or never predict.',
    );
  }
}

export async function planSequences(given: SequencesConfig): Promise<Plan<SequencesConfig, SequenceSets>> {
  const notes: Notes = { config: structuredClone(given), reasons: {}, warnings: [] };
  const sets = await gatherSets(notes);
  const contexts = findContexts(sets.training).all;
  if (given.encoder.type === 'scalar') chooseRange(notes, sets);
  chooseCells(notes, contexts);
  noteOddTests(notes, sets);
  const estimatedBytes = estimateBytes(notes.config, contexts.length);
  noteHighThreshold(notes);
  const panels = [setPanel('training', sets.training, given), setPanel('tests', sets.tests, given)];
  return { ...notes, estimatedBytes, preview: [{ id: 'sets', panels }], details: sets };
}
