import { assertInput } from '../../common/errors';
import { formatNumber } from '../../common/format';
import { Random, deriveSeed } from '../../htm/random';
import type { Sequence } from '../../models/sequence-learner/contexts';
import type { SequencesConfig } from './schema';
import { MAX_ELEMENTS } from './sequence-sets';

type Request = SequencesConfig['generate'];

const MAX_AUTOMATIC_TESTS = 500;
const LONGEST_AUTOMATIC_TEST = 20;

/** How many different sequences there are, counted no further than is needed. */
function countPossible({ count, length, min, max, order }: Request): number {
  const values = max - min + 1;
  const factors = order === 'free' ? length : Math.min(length, values - length);
  let possible = 1;
  for (let i = 0; i < factors && possible < count; i++) {
    possible = order === 'free' ? possible * values : (possible * (values - i)) / (i + 1);
  }
  return possible;
}

function assertRoom(count: number, length: number, keys: string): void {
  assertInput(
    count * length <= MAX_ELEMENTS,
    `${keys} is ${formatNumber(count * length)} elements, and the limit is ${formatNumber(MAX_ELEMENTS)}.`,
  );
}

function assertPossible(request: Request): void {
  const { count, length, min, max, order } = request;
  assertInput(min <= max, `generate.min (${min}) must not exceed generate.max (${max}).`);
  assertRoom(count, length, 'generate.count times generate.length');
  assertInput(
    order === 'free' || length <= max - min + 1,
    `An ascending sequence of ${length} needs as many values, but ${min} to ${max} has ${max - min + 1}. ` +
      'Widen the range, lower generate.length, or set generate.order to free.',
  );
  const possible = countPossible(request);
  assertInput(
    count <= possible,
    `generate.count is ${count}, but the values ${min} to ${max} allow only ${possible} of length ${length} in ${order} order.`,
  );
}

function drawValues({ length, min, max, order }: Request, random: Random): number[] {
  const values = max - min + 1;
  if (order === 'free') return Array.from({ length }, () => min + random.below(values));
  // Floyd's sampling takes one draw per element, however tight the range is.
  const chosen = new Set<number>();
  for (let top = values - length; top < values; top++) {
    const drawn = random.below(top + 1);
    chosen.add(chosen.has(drawn) ? top : drawn);
  }
  return [...chosen].sort((a, b) => a - b).map((value) => min + value);
}

/** Random sequences, no two alike. */
export function generateSequences(request: Request, seed: number): Sequence[] {
  assertPossible(request);
  const random = new Random(deriveSeed(seed, 'sequences'));
  const made = new Set<string>();
  while (made.size < request.count) made.add(drawValues(request, random).join());
  return [...made].map((values, at) => ({ name: `S${at + 1}`, data: values.split(',') }));
}

export function generateTests(training: Sequence[], count: number, length: number, seed: number): Sequence[] {
  const whole = training[0].data.length;
  assertInput(length <= whole, `generate.testLength (${length}) must not exceed generate.length (${whole}).`);
  assertRoom(count, length, 'generate.tests times generate.testLength');
  const random = new Random(deriveSeed(seed, 'tests'));
  return Array.from({ length: count }, (_, at) => {
    const start = random.below(whole - length + 1);
    return { name: `T${at + 1}`, data: training[at % training.length].data.slice(start, start + length) };
  });
}

/** A fragment of each stretch of each sequence, from somewhere in the stretch's first half to its end. */
export function cutFragments(training: Sequence[], seed: number): Sequence[] {
  const random = new Random(deriveSeed(seed, 'tests'));
  const fragments: Sequence[] = [];
  for (const { name, data } of training) {
    for (let first = 0; first < data.length - 1; first += LONGEST_AUTOMATIC_TEST) {
      const end = Math.min(data.length, first + LONGEST_AUTOMATIC_TEST);
      const start = first + random.below(Math.floor((end - first) / 2));
      fragments.push({ name: `${name} from element ${start + 1}`, data: data.slice(start, end) });
    }
  }
  const kept = Math.min(fragments.length, MAX_AUTOMATIC_TESTS);
  return Array.from({ length: kept }, (_, at) => fragments[Math.floor((at * fragments.length) / kept)]);
}
