import { BITS, FLAG, MAX_CATEGORIES, NAME, field, list, n, w, whole } from './common-keys';
import { describe, key, optional, required } from './description';
import { PassThroughEncoder } from './pass-through-encoder';
import { HashedWordsEncoder, SimHashEncoder } from './text-encoders';

/** A run of bits that moves along, written as the encoder takes it. */
function movingRuns({
  n,
  w = Math.ceil(n / 4),
  sparse,
}: {
  n: number;
  w?: number;
  sparse: boolean;
}): string[] {
  const runs = Array.from({ length: 8 }, (_, step) => {
    const first = Math.round((step * (n - w)) / 7);
    if (sparse) return Array.from({ length: w }, (_, bit) => first + bit).join(' ');
    return '0'.repeat(first) + '1'.repeat(w) + '0'.repeat(n - w - first);
  });
  return [...new Set(runs)];
}

/** The entries of table.ts that read a column of text. */
export const TEXT_ENCODERS = {
  words: describe({
    title: 'Words',
    help: 'Free text. Each word has bits of its own, so texts overlap by the words that they share.',
    Class: HashedWordsEncoder,
    input: 'text',
    keys: {
      field,
      w: key(whole(1, 100), 1, 'Bits for each word', 'More give the text more weight in the model.'),
      n: key(BITS, 4096, 'Bits', 'How many bits there are in all. With fewer, more words collide.'),
    },
    seeded: true,
    playground: { start: { w: 3, n: 400 } },
  }),
  simHash: describe({
    title: 'Text as a SimHash',
    help: "htm.core's encoder for free text, with the same number of active bits for any length.",
    Class: SimHashEncoder,
    input: 'text',
    keys: {
      field,
      w,
      n,
      tokenSimilarity: key(FLAG, false, 'Similar spellings', 'Letters count too, so "cat" resembles "cats".'),
      caseSensitivity: key(FLAG, false, 'Case matters', 'Whether "Cat" differs from "cat".'),
      excludes: optional<string[]>(list(NAME, MAX_CATEGORIES), 'Skipped words', 'These are left out.'),
      vocabulary: optional<{ word: string; weight: number }[]>(
        list(
          {
            type: 'group',
            keys: {
              word: required(NAME, 'Word', 'As it stands between blanks.'),
              weight: key(whole(1, 1000), 1, 'Weight', 'How many times it counts.'),
            },
          },
          MAX_CATEGORIES,
        ),
        'Vocabulary',
        'The words that count, with their weights. By default, all count once.',
      ),
      encodeOrphans: key(FLAG, false, 'Keep other words', 'Words outside the vocabulary count once.'),
      frequencyFloor: key(whole(0, 1000), 0, 'Skipped repeats', "A word's first so many uses are skipped."),
      frequencyCeiling: key(
        whole(0, 1000),
        0,
        'Repeat limit',
        'Above 0, this use of a word and later ones are skipped.',
      ),
    },
    options: ({ vocabulary = [], ...others }) => ({
      ...others,
      vocabulary: Object.fromEntries(vocabulary.map(({ word, weight }) => [word, weight])),
    }),
    seeded: true,
    playground: { start: { w: 41 } },
  }),
  passThrough: describe({
    title: 'Ready bits',
    help: 'A column that holds bits already, such as "0 1 1 0", or their indices.',
    Class: PassThroughEncoder,
    input: 'bits',
    keys: {
      field,
      n: required<number>(whole(1, 100_000), 'Bits', 'How many bits there are in all.'),
      w: optional(whole(1, 100_000), 'Active bits', 'If set, every row must have exactly this many.'),
      sparse: key(FLAG, false, 'As indices', 'A cell lists its active bits, counted from 0.'),
    },
    playground: { start: { n: 16 }, texts: movingRuns },
  }),
};
