import { listSome } from '../../common/format';
import type { Candidate, SequenceModel } from '../../models/sequence-learner/sequence-model';

/** Elements in a row, in the form in which a user may type them. */
export function spell(elements: readonly string[], most = 40): string {
  return listSome(elements, most, elements.some((element) => element.includes(' ')) ? ', ' : ' ');
}

/** Such as `3 (S2, S3); 5 (S1)`. */
export function describeCandidates(model: SequenceModel, candidates: readonly Candidate[]): string {
  const described = candidates.map((one) => `${one.element} (${listSome(model.sourcesOf(one), 3)})`);
  return listSome(described, 5, '; ');
}
