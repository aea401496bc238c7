import { readFileSync } from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { writeAtomically } from '../runs/atomic-write';
import { makeFolder } from '../runs/make-folder';

const draftSchema = z.object({
  /** The YAML in the editor. */
  text: z.string(),
  /** The config file that it came from or was saved to, and that file's text then. */
  path: z.string().optional(),
  savedText: z.string().optional(),
  /** The name of another tool's file, which it was translated from. */
  importedFrom: z.string().optional(),
  /** The id of the run that it is a copy of. */
  copyOf: z.string().optional(),
  /** The text is still as it was opened, or last run. */
  untouched: z.boolean().optional(),
  /** About keys of another tool's file that were ignored. */
  warnings: z.array(z.string()).optional(),
  changedAt: z.number(),
});

export type Draft = z.infer<typeof draftSchema>;

export const settingsShape = {
  theme: z.enum(['system', 'light', 'dark']),
  /** Absent: one for each core. */
  workers: z.int().min(1).max(256).optional(),
  /** Desktop only. In browser mode the command names it. */
  workspace: z.string().min(1).optional(),
  redisUrl: z.string().optional(),
  recentFiles: z.array(z.string()),
  drafts: z.record(z.string(), draftSchema),
};

export type Settings = z.infer<z.ZodObject<typeof settingsShape>>;

const DEFAULTS: Settings = { theme: 'system', recentFiles: [], drafts: {} };

/** Where settings are kept: electron-store on the desktop, and a file in the workspace elsewhere. */
export interface SettingsStorage {
  read(): Record<string, unknown>;
  write(values: Record<string, unknown>): void;
}

export function fileStorage(file: string): SettingsStorage {
  return {
    read() {
      try {
        return z.looseObject({}).parse(JSON.parse(readFileSync(file, 'utf8')));
      } catch {
        return {};
      }
    },
    write(values) {
      // Private, because a Redis URL may hold a password.
      makeFolder(path.dirname(file), 0o700);
      writeAtomically(file, JSON.stringify(values, null, 2));
    },
  };
}

/** The user's settings. A damaged value falls back to its default alone, and unknown keys are kept. */
export class SettingsStore {
  constructor(private readonly storage: SettingsStorage) {}

  get<Key extends keyof Settings>(key: Key): Settings[Key] {
    const parsed = settingsShape[key].safeParse(this.storage.read()[key]);
    return parsed.success ? (parsed.data as Settings[Key]) : DEFAULTS[key];
  }

  set(changes: Partial<Settings>): void {
    const values = Object.entries({ ...this.storage.read(), ...changes });
    this.storage.write(Object.fromEntries(values.filter(([, value]) => value !== undefined)));
  }
}
