import type { Progress, RunRecord } from '../runs/run-record';

/** What the desktop's menus ask of the window. */
export type MenuCommand = 'new' | 'open' | 'open-folder' | 'save' | 'save-as' | 'run';

export type LabEvent =
  | { type: 'run-progress'; id: string; progress?: Progress }
  | { type: 'run-ended'; id: string; record: RunRecord; problem?: string }
  /** `route` opens the alert. */
  | { type: 'live-alert'; id: string; title: string; text: string; route: string }
  | { type: 'runs-changed' }
  | { type: 'settings-changed' }
  | { type: 'menu'; command: MenuCommand }
  | { type: 'navigate'; route: string }
  | { type: 'open-path'; path: string };

export class LabEvents {
  private readonly listeners = new Set<(event: LabEvent) => void>();

  /** Returns the function that stops listening. */
  listen(listener: (event: LabEvent) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  emit(event: LabEvent): void {
    for (const listener of this.listeners) listener(event);
  }
}
