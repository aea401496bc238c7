import { assertInput } from '../../common/errors';
import { quote } from '../../common/format';
import { Random, deriveSeed } from '../../htm/random';
import { groupBy } from '../../views/samples';
import type { ContinualConfig } from './schema';

export interface Sequence {
  body: string[];
  endings: string[];
}

export interface Element {
  /** A noise symbol's name has a space, which no other can have. */
  symbol: string;
  role: 'start' | 'middle' | 'ending' | 'noise';
}

/** `A B C|D`, or without spaces `ABC|D`, ends in C or D. */
export function parseSequence(text: string): Sequence {
  const [head, ...others] = text.split('|').map((part) => part.trim());
  const isSpaced = /\s/.test(head);
  const [symbols, ...tails] = [head, ...others].map((part) => (isSpaced ? part.split(/\s+/) : [...part]));
  assertInput(symbols.length > 1, `${quote(text)} needs at least two symbols.`);
  assertInput(
    tails.every((tail) => tail.length === 1 && tail[0] !== ''),
    `In ${quote(text)}, each | must be followed by one symbol: another ending.`,
  );
  return { body: symbols.slice(0, -1), endings: [...symbols.slice(-1), ...tails.flat()] };
}

export const sequenceText = ({ body, endings }: Sequence) => `${body.join(' ')} ${endings.join('|')}`;

/** Sequences that differ only in their first symbol and their ending pass their endings on to each other. */
function swapEndings(sequences: Sequence[]): Sequence[] {
  const groups = groupBy(sequences, ({ body }) => body.slice(1));
  return groups.flatMap((group) =>
    group.map(({ body }, at) => ({ body, endings: group[(at + 1) % group.length].endings })),
  );
}

/** The sequences before the change, and after it. */
export function sequenceSets({ sequences, changedSequences, changeAt }: ContinualConfig): Sequence[][] {
  const first = sequences.map(parseSequence);
  return changeAt > 0 ? [first, changedSequences?.map(parseSequence) ?? swapEndings(first)] : [first];
}

/** Random sequences, with noise between them and no mark where one ends. A longer stream begins with the shorter. */
export function generateStream(config: ContinualConfig): Element[] {
  const random = new Random(deriveSeed(config.seed, 'stream'));
  const anyOf = <Item>(items: Item[]) => items[random.below(items.length)];
  const [first, changed = first] = sequenceSets(config);
  const stream: Element[] = [];
  while (stream.length < config.elements) {
    const { body, endings } = anyOf(stream.length < config.changeAt ? first : changed);
    body.forEach((symbol, at) => stream.push({ symbol, role: at === 0 ? 'start' : 'middle' }));
    stream.push({ symbol: anyOf(endings), role: 'ending' });
    for (let left = config.noise; left > 0; left--) {
      const number = config.noiseSymbols > 0 ? random.below(config.noiseSymbols) : stream.length;
      stream.push({ symbol: `noise ${number}`, role: 'noise' });
    }
  }
  return stream.slice(0, config.elements);
}
