import { formatPercent, quote, listSome } from '../../../common/format';
import { Recall } from '../../../models/sequence-learner/recall';
import { type SequenceModel, countLeaders } from '../../../models/sequence-learner/sequence-model';
import type { Section, TablePanel, TableRow } from '../../../views/panels';
import { parseFragment } from '../read/typed-fragment';
import { spell } from '../wording';

const MAX_TYPED_CHARACTERS = 2000;
/** Only the end of a longer fragment is used. */
const MAX_ELEMENTS = 100;
const MAX_CANDIDATES = 8;
const MAX_CONTINUATION = 24;

function explainSilence(model: SequenceModel, fragment: string[]): string {
  const last = fragment.at(-1);
  if (last === undefined) return 'Type a few elements above.';
  if (model.vocabulary.has(last)) return `Never seen: the memory expects nothing after ${quote(last)}.`;
  return `Never seen: ${quote(last)} is not in the training sequences. They have ${listSome([...model.vocabulary.keys()], 12)}.`;
}

function answer(model: SequenceModel, fragment: string[]): Pick<TablePanel, 'help' | 'rows' | 'empty'> {
  const recall = new Recall(model);
  const candidates = recall.feedAll(fragment);
  if (candidates.length === 0) {
    return { help: 'Read from the predictive cells.', rows: [], empty: explainSilence(model, fragment) };
  }
  const { context } = recall;
  const places = candidates.reduce((sum, candidate) => sum + candidate.places.length, 0);
  const leaders = countLeaders(candidates);
  const rows = candidates.slice(0, MAX_CANDIDATES).map((candidate, rank): TableRow => {
    const again = new Recall(model);
    again.feedAll(context);
    const continuation = again.continueWith(candidate.element, MAX_CONTINUATION + 1);
    return {
      cells: [
        candidate.element,
        formatPercent(candidate.places.length / places) + (leaders > 1 && rank < leaders ? ', tie' : ''),
        listSome(model.sourcesOf(candidate), 5),
        spell(continuation.slice(0, MAX_CONTINUATION)) + (continuation.length > MAX_CONTINUATION ? ' …' : ''),
      ],
      tone: rank < leaders ? 'good' : 'neutral',
    };
  });
  const basis =
    context.length === fragment.length
      ? 'Read from the predictive cells, after the whole fragment.'
      : `The memory knows nothing that follows the whole fragment, so this rests on its end: ${spell(context)}.`;
  const cut =
    candidates.length > MAX_CANDIDATES
      ? ` The best ${MAX_CANDIDATES} of ${candidates.length} are shown.`
      : '';
  return { help: basis + cut, rows };
}

/** The user's own fragment, and what the trained memory makes of it. */
export function trySection(model: SequenceModel, typed: string): Section {
  const known = [...model.vocabulary.keys()];
  const fragment = parseFragment(typed.slice(-MAX_TYPED_CHARACTERS), known).slice(-MAX_ELEMENTS);
  const table: TablePanel = {
    type: 'table',
    id: 'next',
    title: 'What comes next',
    columns: ['Next', 'Share', 'Sequences', 'Continuation'].map((title) => ({ title })),
    ...answer(model, fragment),
  };
  const placeholder = 'Elements, with blanks or commas between them';
  return {
    id: 'try',
    title: 'Try a fragment',
    controls: [{ type: 'text', id: 'fragment', label: 'Fragment', value: typed, placeholder }],
    panels: [table],
  };
}
