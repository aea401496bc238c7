import { distance } from 'fastest-levenshtein';
import { InputError } from './errors';
import { quote, quoteAll } from './format';

const fold = (name: string) => name.normalize('NFC').toLowerCase().replace(/\s+/g, ' ').trim();
const letters = (name: string) => fold(name).replace(/[ _-]/g, '');

/** The candidate that `name` is most likely a misspelling of, if any is close. */
export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  const typed = letters(name).slice(0, 200);
  let nearest: string | undefined;
  let least = Infinity;
  for (const candidate of candidates) {
    const known = letters(candidate).slice(0, 200);
    const edits = distance(typed, known);
    const [short, long] = typed.length < known.length ? [typed, known] : [known, typed];
    const isClose = edits <= Math.ceil(long.length / 3) && edits < long.length;
    if (edits < least && (isClose || (short.length >= 3 && long.includes(short)))) {
      [nearest, least] = [candidate, edits];
    }
  }
  return nearest;
}

/** Where `name` stands among `names`, in any letter case. `what` is a noun for the error, such as "column". */
export function indexOfName(name: string, names: readonly string[], what: string): number {
  const index = names.includes(name) ? names.indexOf(name) : names.map(fold).indexOf(fold(name));
  if (index >= 0) return index;
  const nearest = nearestName(name, names);
  const hint = nearest === undefined ? '' : ` Did you mean ${quote(nearest)}?`;
  throw new InputError(`There is no ${what} ${quote(name)}.${hint} The ${what}s are ${quoteAll(names)}.`);
}
