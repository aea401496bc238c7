import { isNumber } from '../sequence-sets';
import { lettersOf } from './draft';
import { canonical } from './read-sequences';

const SEPARATORS = /^[\s,;]+/;
const ENDS_ELEMENT = /^(?:[\s,;]|$)/;

/** The elements in what a user typed, spelled as in training where only letter case or a number's form differs. */
export function parseFragment(typed: string, known: readonly string[]): string[] {
  const text = typed.normalize().trim();
  if (known.every(isNumber)) return (text.match(/[^\s,;]+/g) ?? []).map((word) => canonical(word));
  const longestFirst = known.toSorted((a, b) => b.length - a.length);
  const find = (fits: (element: string, fold: (text: string) => string) => boolean) =>
    longestFirst.find((element) => fits(element, String)) ??
    longestFirst.find((element) => fits(element, (any) => any.toLowerCase()));

  if (known.every((element) => lettersOf(element).length === 1)) {
    const letters = lettersOf(text).filter((letter) => !'␣,;'.includes(letter) || known.includes(letter));
    return letters.map((letter) => find((element, fold) => fold(element) === fold(letter)) ?? letter);
  }
  // An element may itself hold blanks or commas, so the longest known one is tried first.
  const elements: string[] = [];
  for (let rest = text.replace(SEPARATORS, ''); rest !== '';) {
    const next =
      find(
        (element, fold) =>
          fold(rest.slice(0, element.length)) === fold(element) &&
          ENDS_ELEMENT.test(rest.slice(element.length)),
      ) || rest.split(/[\s,;]/, 1)[0];
    elements.push(next);
    rest = rest.slice(next.length).replace(SEPARATORS, '');
  }
  return elements;
}
