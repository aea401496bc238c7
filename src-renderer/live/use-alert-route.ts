import { watch } from 'vue';
import { useRoute, useRouter } from 'vue-router';
import { call } from '../lab/client';
import type { Dashboard } from '../stores/dashboards';

/** A route such as `/runs/ID?alert=ROW` opens that alert, as a click on it in the dashboard's table does. */
export function useAlertRoute(id: string, dashboard: Dashboard): void {
  const route = useRoute();
  const router = useRouter();

  async function open(row: number): Promise<void> {
    void router.replace({ query: {} });
    dashboard.cursor.row = row;
    // Without the dashboard's controls, which may keep the list to another stream.
    const view = await call('runs.view', { id, view: { controls: {} } }).catch(() => undefined);
    const tables = view?.sections.flatMap(({ panels }) => panels).filter((panel) => panel.type === 'table');
    // A line of the table may stand for an episode of several alerts.
    const focus = tables
      ?.flatMap(({ rows }) => rows.flatMap((line) => line.focus ?? []))
      .sort((a, b) => Math.abs(a.row - row) - Math.abs(b.row - row))[0];
    if (!focus) return;
    dashboard.cursor.range = focus.range;
    dashboard.controls = { ...dashboard.controls, ...focus.controls };
  }

  watch(
    () => route.query.alert,
    (row) => typeof row === 'string' && /^\d+$/.test(row) && open(Number(row)),
    { immediate: true },
  );
}
