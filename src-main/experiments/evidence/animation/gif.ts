import { setImmediate } from 'node:timers/promises';
import { GIFEncoder } from 'gifenc';
import { InputError } from '../../../common/errors';
import type { NamedFile, SavedRun } from '../../../runner/kind';
import type { EvidenceConfig } from '../schema';
import { openPlayback } from '../playback';
import { loadLettering } from './lettering';
import { Scene } from './scene';

const MAX_FRAMES = 201;
const FRAME_MS = 100;
const LAST_FRAME_MS = 2000;
/** A place in the palette that the scene never reaches. */
const UNCHANGED = 255;
/** GIF's code for drawing the next frame over this one. */
const KEEP_FRAME = 1;

/** The playback as one animation. Frames after the first hold only what has changed. */
export async function playbackAsGif(run: SavedRun<EvidenceConfig>): Promise<NamedFile[]> {
  const playback = await openPlayback(run);
  if (!playback) throw new InputError('This run has no snapshots yet.');
  await loadLettering();
  const scene = new Scene(playback, run.config.sdr_length);
  const { pixels, palette, width, height } = scene.canvas;
  const fullPalette = Array.from({ length: UNCHANGED + 1 }, (_, place) => palette[place] ?? palette[0]);
  const count = Math.min(MAX_FRAMES, playback.frameCount);
  const shown = new Uint8Array(pixels.length).fill(UNCHANGED);
  const gif = GIFEncoder();
  for (let at = 0; at < count; at++) {
    const index = Math.round((at * (playback.frameCount - 1)) / Math.max(1, count - 1));
    scene.draw(playback.frame(index), `Frame ${at + 1} of ${count}`);
    for (let pixel = 0; pixel < pixels.length; pixel++) {
      if (pixels[pixel] === shown[pixel]) pixels[pixel] = UNCHANGED;
      else shown[pixel] = pixels[pixel];
    }
    gif.writeFrame(pixels, width, height, {
      palette: at === 0 ? fullPalette : undefined,
      delay: at === count - 1 ? LAST_FRAME_MS : FRAME_MS,
      transparent: at > 0,
      transparentIndex: UNCHANGED,
      dispose: KEEP_FRAME,
    });
    // The window's other requests are answered in between.
    await setImmediate();
  }
  gif.finish();
  return [{ name: 'training.gif', content: gif.bytes() }];
}
