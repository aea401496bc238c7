import { useUndo } from '../composables/use-undo';
import { call } from '../lab/client';

export function useRunDeletion() {
  const offerUndo = useUndo();
  return async (ids: string[]): Promise<void> => {
    const tickets = await call('runs.delete', { ids });
    const done = tickets.length === 1 ? 'Deleted the run.' : `Deleted ${tickets.length} runs.`;
    if (tickets.length > 0) offerUndo(done, () => call('runs.restore', { tickets }));
  };
}
