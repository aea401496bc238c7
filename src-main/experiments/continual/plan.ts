import { InputError } from '../../common/errors';
import { formatCount, formatNumber } from '../../common/format';
import { meanOf, toDigits } from '../../common/statistics';
import { worstCaseMemoryBytes } from '../../htm/temporal-memory/options';
import { ConfigError } from '../../runner/config/problems';
import type { Plan } from '../../runner/kind';
import { groupBy } from '../../views/samples';
import { memoryOptions } from './learner';
import type { ContinualConfig } from './schema';
import { type Sequence, parseSequence, sequenceSets, sequenceText } from './stream';
import { sequencesTable } from './view';

/** Smoothed over noise, the score of columns only hovers near the best possible. */
const NEARLY = 0.98;
const MAX_NGRAM_ORDER = 20;

function refuse(key: string, message: string): never {
  throw new ConfigError([{ key, message }]);
}

function checkSequences(config: ContinualConfig): void {
  for (const key of ['sequences', 'changedSequences'] as const) {
    config[key]?.forEach((text, at) => {
      try {
        parseSequence(text);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        refuse(`${key}.${at}`, error.message);
      }
    });
  }
}

const mostEndings = (sequences: Sequence[]) =>
  Math.max(
    ...groupBy(sequences, ({ body }) => body).map(
      (same) => new Set(same.flatMap(({ endings }) => endings)).size,
    ),
  );

function warningsOf(config: ContinualConfig, [first, changed]: Sequence[][]): string[] {
  const { elements, changeAt, death, memory, activeColumns } = config;
  const textOf = (sequences: Sequence[]) => sequences.map(sequenceText).sort().join('\n');
  const tooLate = `lies beyond the ${formatCount(elements, 'element')} that are run.`;
  const most = Math.min(activeColumns, memory.maxNewSynapseCount, memory.maxSynapsesPerSegment);
  return [
    changeAt >= elements && `The change at ${formatNumber(changeAt)} ${tooLate}`,
    death.share > 0 &&
      Number(death.at) >= elements &&
      `The cells' death at ${formatNumber(death.at)} ${tooLate}`,
    changed &&
      textOf(changed) === textOf(first) &&
      'The change leaves the sequences as they were. Set changedSequences.',
    memory.activationThreshold > most &&
      `memory.activationThreshold is ${memory.activationThreshold}, but a segment grows only ${most} synapses at a time, so the memory will seldom or never predict.`,
  ].filter((warning) => typeof warning === 'string');
}

export async function planContinual(given: ContinualConfig): Promise<Plan<ContinualConfig, undefined>> {
  checkSequences(given);
  if (given.activeColumns > given.columns)
    refuse('activeColumns', `Must be at most the ${given.columns} columns.`);
  const config = structuredClone(given);
  const sets = sequenceSets(config);
  const steps = sets.flat().map(({ body }) => body.length);
  const unpredictable = (1 + config.noise) / (meanOf(steps) + 1 + config.noise);

  const reasons: Plan['reasons'] = {};
  const chosen = (key: string, value: number, reason: string) => ((reasons[key] = reason), value);
  config.top ??= chosen(
    'top',
    Math.min(100, Math.max(...sets.map(mostEndings))),
    'The most endings that a sequence has.',
  );
  config.goal ??=
    config.score === 'endings'
      ? chosen('goal', 1, 'Every ending can be predicted.')
      : chosen(
          'goal',
          toDigits(NEARLY * (1 - unpredictable), 3),
          'Nearly all that is neither noise nor a start.',
        );
  config.baselines.ngramOrder ??= chosen(
    'baselines.ngramOrder',
    Math.min(MAX_NGRAM_ORDER, Math.max(...steps)),
    'It reaches back to the start of the longest sequence.',
  );
  if (config.death.share > 0)
    config.death.at ??= chosen('death.at', Math.floor(config.elements / 2), 'Halfway.');

  // Most segments are grown on noise, and never learn again.
  const options = { ...memoryOptions(config), maxSynapsesPerSegment: config.memory.maxNewSynapseCount };
  const segments = Math.ceil(unpredictable * config.elements * config.activeColumns);
  return {
    config,
    reasons,
    warnings: warningsOf(config, sets),
    estimatedBytes: (config.baselines.oneCell ? 2 : 1) * worstCaseMemoryBytes(options, segments),
    preview: [{ id: 'sequences', panels: [sequencesTable(config)] }],
    details: undefined,
  };
}
