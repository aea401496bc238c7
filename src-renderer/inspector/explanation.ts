import { formatNumber } from '../../src-main/common/format';
import type { Frame } from '../lab/types';
import { chosenState } from './column-states';

export const counted = (count: number, noun: string) =>
  `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;

/** The row in one sentence. */
export function verdictOn({ skipped, previous, columns: { right, bursting } }: Frame): string {
  const active = right.length + bursting.length;
  if (skipped) return skipped;
  if (active === 0) return 'The row has no bits, so no column is active.';
  if (!previous)
    return `A beginning: nothing came before, so none of the ${active} active columns was predicted.`;
  if (bursting.length === 0) return `As expected: all ${active} active columns were predicted.`;
  if (right.length === 0) return `A surprise: none of the ${active} active columns was predicted.`;
  const lead =
    right.length >= bursting.length
      ? 'This row alone was mostly expected'
      : 'This row alone was mostly a surprise';
  return `${lead}: ${right.length} of ${active} active columns predicted.`;
}

export function questionOn(frame: Frame): string {
  const endings = {
    right: 'was predicted',
    wrong: 'was predicted in vain',
    bursting: 'burst',
    quiet: 'was not predicted',
  };
  return `Why column ${frame.column.index} ${endings[chosenState(frame).key]}`;
}

/** Why one cell of the chosen column was predicted, or was not. */
export function answerOn(frame: Frame, cell: number): string {
  if (frame.skipped) return frame.skipped;
  const { predicted, segment, winner } = frame.column.cells[cell];
  const needed = frame.memory.activationThreshold;
  const support = segment?.support ?? 0;
  const heard = `heard ${counted(support, 'connected synapse')} from the step before`;
  const state = chosenState(frame).key;
  if (predicted) {
    // Only the backtracking memory learns after it predicts.
    const cause =
      support >= needed
        ? `one of its segments ${heard}, and ${needed} are enough.`
        : `one of its segments reached the ${needed} synapses that it takes. Learning has changed it since.`;
    return `Cell ${cell} was predicted: ${cause}${state === 'wrong' ? ' Then another input came.' : ''}`;
  }
  const cause = !segment
    ? `Cell ${cell} had no segment, so it knew no context.`
    : support >= needed
      ? `A segment of cell ${cell} ${heard}, but only through learning that came after the prediction.`
      : `Cell ${cell}’s best segment ${heard}, but needs ${needed}.`;
  if (state !== 'bursting') return cause;
  const { cells } = frame.column;
  if (!cells.every(({ active }) => active))
    return `${cause} The memory takes the row as part of a new sequence.`;
  if (cells.length === 1) return `${cause} It fires all the same, and learns this context.`;
  return `${cause} So all cells fire${winner ? ', and this one is picked for the new context' : ''}.`;
}

export function nothingExpected({ columns: { right, wrong } }: Frame): string {
  return right.length + wrong.length === 0 ? 'Nothing was predicted.' : 'No recent input resembles them.';
}
