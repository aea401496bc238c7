import { basename } from 'node:path';
import { hashFile } from '../../data/file-bytes';
import { type Sequence, distinctElements } from '../../models/sequence-learner/contexts';
import type { Plan } from '../../runner/kind';
import { cutFragments, generateSequences, generateTests } from './generate';
import { type SequenceFile, readSequences } from './read/read-sequences';
import type { Reading, SequencesConfig } from './schema';
import { type SequenceSets, isNumber } from './sequence-sets';

/** A plan in the making. Its config is filled in as choices are made. */
export type Notes = Pick<Plan<SequencesConfig>, 'config' | 'data' | 'reasons' | 'warnings'>;

function adopt(notes: Notes, key: 'read' | 'readTest', { choices }: SequenceFile): void {
  notes.config[key] = choices.reading;
  for (const [option, reason] of Object.entries(choices.reasons)) notes.reasons[`${key}.${option}`] = reason;
  notes.warnings.push(...choices.warnings);
}

async function gatherTraining(notes: Notes): Promise<Sequence[]> {
  const { data, read, generate, seed } = notes.config;
  if (data === undefined) {
    notes.reasons.data = 'There is no training file, so the generator makes the sequences.';
    return generateSequences(generate, seed);
  }
  const file = await readSequences(data, read, { key: 'read' });
  adopt(notes, 'read', file);
  const rows = file.sequences.length;
  notes.data = { name: basename(data), hash: await hashFile(data), rows, read: file.choices.reading };
  return file.sequences;
}

async function gatherTests(notes: Notes, training: Sequence[]): Promise<Sequence[]> {
  const { data, test, read, readTest, generate, seed } = notes.config;
  if (test !== undefined) {
    const given: Reading = { ...readTest };
    // A fragment of letters may have blanks, and would then pass for words.
    if (read.elements === 'letters' && !given.elements && training.some((one) => one.data.includes('␣'))) {
      given.elements = 'letters';
      notes.reasons['readTest.elements'] = 'The training file is read as letters.';
    }
    const numeric = distinctElements(training).every(isNumber);
    const file = await readSequences(test, given, { key: 'readTest', numeric });
    adopt(notes, 'readTest', file);
    return file.sequences;
  }
  notes.reasons.test = 'There is no test file, so the tests are fragments of the training sequences.';
  if (data !== undefined) return cutFragments(training, seed);
  if (generate.testLength === undefined) {
    generate.testLength = Math.max(2, Math.ceil(generate.length / 2));
    notes.reasons['generate.testLength'] = 'It is half a sequence.';
  }
  return generateTests(training, generate.tests, generate.testLength, seed);
}

/** Reads, generates or cuts the training and test sets. */
export async function gatherSets(notes: Notes): Promise<SequenceSets> {
  const training = await gatherTraining(notes);
  return { training, tests: await gatherTests(notes, training) };
}
