import { assertInput, assertInteger } from '../../common/errors';
import { deriveSeed, hash32 } from '../random';
import { type EncoderState, encoderOptions, rebuild } from './encoder';
import { StatelessEncoder, highest } from './stateless-encoder';

export interface HashedWordsEncoderOptions {
  /** Bits in all. Default 4096. */
  n?: number;
  /** Bits for each word. Default 1. */
  w?: number;
  seed?: number;
}

export interface SimHashEncoderOptions {
  /** Bits in all. Default 400. */
  n?: number;
  /** Active bits. Default 21. */
  w?: number;
  /** Whether `Cat` differs from `cat`. Default false. */
  caseSensitivity?: boolean;
  /** Tokens to skip. */
  excludes?: readonly string[];
  /** Each token's weight. If there is one, other tokens are dropped. */
  vocabulary?: Readonly<Record<string, number>>;
  /** Tokens outside the vocabulary weigh 1, and are not dropped. Default false. */
  encodeOrphans?: boolean;
  /** A token's first so many occurrences are skipped. Default 0. */
  frequencyFloor?: number;
  /** This occurrence of a token, and later ones, are skipped. Default 0: none is. */
  frequencyCeiling?: number;
  /** Letters count too, so that similar spellings share bits. Default false. */
  tokenSimilarity?: boolean;
  seed?: number;
}

/** Only for `activeBits`, since the real count follows the text. */
const USUAL_WORDS = 20;
/** Chinese and Japanese have no spaces, so each of their characters is a word. */
const WORD = /(?:(?![\p{sc=Han}\p{sc=Hira}\p{sc=Kana}])[\p{L}\p{M}])+|\p{Nd}+|\S/gu;

/** Runs of letters, runs of digits, and single signs, in lower case. */
export const wordsOf = (text: string): string[] => text.normalize('NFKC').toLowerCase().match(WORD) ?? [];

/**
 * Gives each word of a text its own random bits, so texts overlap by the words that they share. A number also
 * counts as "a number of so many digits", which makes phone numbers alike. Longer texts turn on more bits. It knows
 * neither order nor meaning. A step costs the text's length.
 *
 * @example
 * ```js
 * import { HashedWordsEncoder } from 'htm-lab';
 *
 * const encoder = new HashedWordsEncoder();
 * const first = encoder.encode('The cat sat').clone();
 * console.log(first.overlap(encoder.encode('the dog sat down'))); // 2
 * ```
 */
export class HashedWordsEncoder extends StatelessEncoder<string | number> {
  readonly options: Readonly<Required<HashedWordsEncoderOptions>>;

  constructor(options: HashedWordsEncoderOptions = {}) {
    const filled = encoderOptions('HashedWordsEncoder', { n: 4096, w: 1, seed: 0 }, options);
    assertInteger('w', filled.w, 1);
    assertInteger('n', filled.n, 2 * filled.w);
    assertInteger('seed', filled.seed, 0);
    super(filled.n, Math.min(filled.n, USUAL_WORDS * filled.w));
    this.options = filled;
  }

  protected bitsOf(text: string | number): number[] {
    const { n, w, seed } = this.options;
    const bits: number[] = [];
    for (const word of wordsOf(String(text))) {
      for (const token of /^\d/.test(word) ? [word, `${word.length} digits`] : [word]) {
        const hash = deriveSeed(seed, token);
        for (let copy = 0; copy < w; copy++) bits.push(hash32(hash + copy) % n);
      }
    }
    return bits;
  }

  save(): EncoderState<'words', HashedWordsEncoderOptions> {
    return this.saveAs('words', this.options);
  }

  static restore(state: EncoderState<'words', HashedWordsEncoderOptions>): HashedWordsEncoder {
    return rebuild(HashedWordsEncoder, state);
  }
}

const SIM_HASH_DEFAULTS: Required<SimHashEncoderOptions> = {
  n: 400,
  w: 21,
  caseSensitivity: false,
  excludes: [],
  vocabulary: {},
  encodeOrphans: false,
  frequencyFloor: 0,
  frequencyCeiling: 0,
  tokenSimilarity: false,
  seed: 0,
};

/**
 * Encodes a text in a fixed number of active bits, as htm.core's `SimHashDocumentEncoder` does. Each token between
 * blanks votes for or against every bit, and the `w` best win. It captures spelling, not meaning, and keeps less
 * of a text than `HashedWordsEncoder`. A step costs O(n) for each token (Charikar, "Similarity Estimation
 * Techniques from Rounding Algorithms", 2002).
 *
 * @example
 * ```js
 * import { SimHashEncoder } from 'htm-lab';
 *
 * const encoder = new SimHashEncoder();
 * const first = encoder.encode('the cat sat').clone();
 * console.log(first.overlap(encoder.encode('Sat the cat'))); // 21
 * ```
 */
export class SimHashEncoder extends StatelessEncoder<string | number> {
  readonly options: Readonly<Required<SimHashEncoderOptions>>;
  private readonly excluded: Set<string>;
  private readonly weights: Map<string, number>;

  constructor(options: SimHashEncoderOptions = {}) {
    const spellings = { size: 'n', activeBits: 'w' };
    const filled = encoderOptions('SimHashEncoder', SIM_HASH_DEFAULTS, options, [], spellings);
    const { n, w, excludes, vocabulary, frequencyFloor, frequencyCeiling } = filled;
    assertInteger('w', w, 1);
    assertInteger('n', n, w + 1);
    assertInteger('seed', filled.seed, 0);
    assertInteger('frequencyFloor', frequencyFloor, 0);
    if (frequencyCeiling !== 0) assertInteger('frequencyCeiling', frequencyCeiling, frequencyFloor + 2);
    assertInput(Array.isArray(excludes), 'excludes must be a list of tokens.');
    assertInput(
      typeof vocabulary === 'object' && vocabulary !== null,
      'vocabulary must give weights by token.',
    );
    for (const weight of Object.values(vocabulary)) assertInteger('Each weight in vocabulary', weight, 1);
    super(n, w);
    this.options = structuredClone(filled);
    this.excluded = new Set(excludes.map((token) => this.fold(token)));
    this.weights = new Map(Object.entries(vocabulary).map(([token, weight]) => [this.fold(token), weight]));
  }

  protected bitsOf(text: string | number): number[] {
    const { encodeOrphans, frequencyFloor, frequencyCeiling, tokenSimilarity } = this.options;
    const votes = new Map<string, number>();
    const vote = (token: string, weight: number) => votes.set(token, (votes.get(token) ?? 0) + weight);
    const occurrences = new Map<string, number>();
    for (const token of this.fold(text).match(/\S+/g) ?? []) {
      const weight = this.weights.get(token) ?? Number(this.weights.size === 0 || encodeOrphans);
      const occurrence = (occurrences.get(token) ?? 0) + 1;
      occurrences.set(token, occurrence);
      const isCounted = occurrence > frequencyFloor && occurrence < (frequencyCeiling || Infinity);
      if (weight === 0 || !isCounted || this.excluded.has(token)) continue;
      if (tokenSimilarity) for (const letter of token) vote(letter, this.weights.get(letter) ?? weight);
      vote(token, tokenSimilarity ? Math.floor(1.5 * weight) : weight);
    }
    const sums = new Float64Array(this.size);
    for (const [token, weight] of votes) {
      const hash = deriveSeed(this.options.seed, token);
      for (let bit = 0, word = 0; bit < sums.length; bit++, word >>>= 1) {
        if (bit % 32 === 0) word = hash32(hash + bit);
        sums[bit] += (2 * (word & 1) - 1) * weight;
      }
    }
    return votes.size === 0 ? [] : highest(sums, this.activeBits);
  }

  private fold(text: string | number): string {
    return this.options.caseSensitivity ? String(text) : String(text).toLowerCase();
  }

  save(): EncoderState<'simHash', SimHashEncoderOptions> {
    return this.saveAs('simHash', this.options);
  }

  static restore(state: EncoderState<'simHash', SimHashEncoderOptions>): SimHashEncoder {
    return rebuild(SimHashEncoder, state);
  }
}
