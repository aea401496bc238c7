import { screen, type BrowserWindow, type Rectangle } from 'electron';
import { z } from 'zod';
import { storedSettings } from './stores';

const FIRST_SIZE = { width: 1360, height: 860 };

const stateSchema = z.object({
  bounds: z.object({ x: z.int32(), y: z.int32(), width: z.int32().positive(), height: z.int32().positive() }),
  maximized: z.boolean(),
});

/** The screen that the window was on may have gone, or shrunk. */
function fitInto(area: Rectangle, wanted: Partial<Rectangle> & typeof FIRST_SIZE): Rectangle {
  const width = Math.min(wanted.width, area.width);
  const height = Math.min(wanted.height, area.height);
  const place = (at: number | undefined, start: number, room: number) =>
    Math.min(Math.max(at ?? start + Math.round(room / 2), start), start + room);
  return {
    x: place(wanted.x, area.x, area.width - width),
    y: place(wanted.y, area.y, area.height - height),
    width,
    height,
  };
}

export function lastWindowState(): z.infer<typeof stateSchema> {
  const state = stateSchema.safeParse(storedSettings('window').read()).data;
  const { workArea } = state ? screen.getDisplayMatching(state.bounds) : screen.getPrimaryDisplay();
  return { bounds: fitInto(workArea, state?.bounds ?? FIRST_SIZE), maximized: state?.maximized ?? false };
}

export function saveWindowState(window: BrowserWindow): void {
  try {
    storedSettings('window').write({ bounds: window.getNormalBounds(), maximized: window.isMaximized() });
  } catch {
    // A full disk must not keep the window from closing.
  }
}
