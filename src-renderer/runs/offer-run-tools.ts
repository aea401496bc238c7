import type { Ref } from 'vue';
import { useRouter } from 'vue-router';
import { useAction } from '../composables/use-action';
import { call } from '../lab/client';
import type { RunView } from '../lab/types';
import { provideRunTools } from '../panels/run-tools';
import type { StreamCursor } from '../panels/stream-cursor';
import { runRoute } from '../router';

/** Lets the panels and buttons of a run's screen mark its alerts, and open the inspector on what is on show. */
export function offerRunTools(
  id: string,
  cursor: StreamCursor,
  view: Ref<RunView | undefined>,
  reloadView: () => Promise<void>,
  canInspect: () => boolean,
): void {
  const router = useRouter();
  const { act } = useAction();
  provideRunTools({
    review: (change) => act(() => call('runs.review', { id, change }).then(reloadView)),
    canInspect,
    inspect() {
      const { stream, horizon, lastRow } = view.value?.subject ?? {};
      const { row, ahead } = cursor;
      // A forecast stands on the row that it is for, and the inspector shows the row where it was made.
      const query =
        row === undefined && ahead
          ? { row: lastRow, stream, horizon: ahead }
          : { [horizon ? 'for' : 'row']: row, stream, horizon };
      void router.push({ path: `${runRoute(id)}/inspector`, query });
    },
  });
}
