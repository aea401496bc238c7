import { formatNumber } from '../../data/format';
import type { Candidate, SequenceModel } from './model/sequence-model';

/** The first few items, and how many were left out. */
export function listSome(items: readonly string[], most: number, between = ', '): string {
  const more = items.length > most ? ` and ${formatNumber(items.length - most)} more` : '';
  return items.slice(0, most).join(between) + more;
}

/** Elements in a row, in the form in which a user may type them. */
export function spell(elements: readonly string[], most = 40): string {
  return listSome(elements, most, elements.some((element) => element.includes(' ')) ? ', ' : ' ');
}

/** Such as `3 (S2, S3); 5 (S1)`. */
export function describeCandidates(model: SequenceModel, candidates: readonly Candidate[]): string {
  const described = candidates.map((one) => `${one.element} (${listSome(model.sourcesOf(one), 3)})`);
  return listSome(described, 5, '; ');
}
