import type { LabEvent, Reply } from './types';

export interface Transport {
  request(name: string, input: unknown): Promise<Reply>;
  onEvent(listener: (event: LabEvent) => void): void;
}

/** What the desktop's preload gives the window. */
export interface DesktopBridge extends Transport {
  /** Where a dropped file or folder lies. */
  pathOf(file: File): string;
  /** Says that the window now acts on events. Menu commands and handed files wait for it. */
  ready(): void;
}

declare global {
  interface Window {
    htmLab?: DesktopBridge;
  }
}
