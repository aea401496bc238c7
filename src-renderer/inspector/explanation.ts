import type { Frame } from '../../src-main/experiments/inspect/frame';
import { formatValue } from '../format';
import { chosenState } from './column-states';

export const counted = (count: number, noun: string) =>
  `${formatValue(count)} ${noun}${count === 1 ? '' : 's'}`;

/** The row in one sentence. */
export function verdictOn({ skipped, previous, columns: { right, bursting } }: Frame): string {
  const active = right.length + bursting.length;
  if (skipped) return skipped;
  if (active === 0) return 'The row has no bits, so no column is active.';
  if (!previous)
    return `A beginning: nothing came before, so none of the ${active} active columns was predicted.`;
  if (bursting.length === 0) return `As expected: all ${active} active columns were predicted.`;
  if (right.length === 0) return `A surprise: none of the ${active} active columns was predicted.`;
  const lead = right.length >= bursting.length ? 'Mostly expected' : 'Mostly a surprise';
  return `${lead}: ${right.length} of the ${active} active columns ${right.length === 1 ? 'was' : 'were'} predicted.`;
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
      : `The nearest segment of cell ${cell} ${heard}, and it takes ${needed}.`;
  if (state !== 'bursting') return cause;
  const allFire = frame.column.cells.every(({ active }) => active);
  const effect = allFire
    ? 'With no cell predicted, all of them fire.'
    : 'The memory takes it as part of a new sequence.';
  return `${cause} ${effect}${winner ? ' This one is the winner, which stands for the new context.' : ''}`;
}

export function nothingExpected({ columns: { right, wrong } }: Frame): string {
  return right.length + wrong.length === 0 ? 'Nothing was predicted.' : 'No recent input resembles them.';
}
