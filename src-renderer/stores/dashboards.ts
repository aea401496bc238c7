import { defineStore } from 'pinia';
import { reactive } from 'vue';
import type { ControlValues } from '../lab/types';
import type { StreamCursor } from '../panels/stream-cursor';

export interface Dashboard {
  controls: ControlValues;
  cursor: StreamCursor;
}

/** How each run's dashboard was left, so that a visit to the inspector loses neither the zoom nor the controls. */
export const useDashboards = defineStore('dashboards', () => {
  const byRun = new Map<string, Dashboard>();

  function of(id: string): Dashboard {
    const dashboard = byRun.get(id) ?? reactive({ controls: {}, cursor: {} });
    byRun.set(id, dashboard);
    return dashboard;
  }

  return { of };
});
