import { beforeAll, expect, test } from 'vitest';
import evidence from '../../../src-main/experiments/evidence';
import { letter, loadLettering } from '../../../src-main/experiments/evidence/animation/lettering';
import { Scene } from '../../../src-main/experiments/evidence/animation/scene';
import { openPlayback } from '../../../src-main/experiments/evidence/playback';
import { runInline } from '../../support/inline-run';

const CONFIG = { kind: 'evidence', num_objects: [3, 3], anneal_epochs: 4 };
/** Keep the last frame and draw over it where this one is not transparent, after a tenth of a second. */
const LATER_FRAME = '\x21\xf9\x04\x05\x0a\x00\xff\x00';

beforeAll(loadLettering);

test('markup in a name is drawn as text', () => {
  expect(letter('<b>&', 12).width).toBeGreaterThan(3 * letter('b', 12).width);
});

test('a letter is filled, and its hole is not', () => {
  const { width, coverage } = letter('O', 40);
  const middleRow = [...coverage.subarray(25 * width, 26 * width)].map(Math.round).join('');
  expect(middleRow).toMatch(/^0+1{2,}0{10,}1{2,}0+$/);
});

test('a frame leaves nothing behind in the next, and needs no colour beyond the palette', async () => {
  const playback = await openPlayback(await runInline(CONFIG));
  const scene = new Scene(playback, 2048);
  const colours = scene.canvas.palette.length;
  const picture = (index) => {
    scene.draw(playback.frame(index), `Frame ${index}`);
    return Buffer.from(scene.canvas.pixels);
  };
  const first = picture(0);
  expect(picture(8).equals(first)).toBe(false);
  expect(picture(0).equals(first)).toBe(true);
  expect(scene.canvas.palette).toHaveLength(colours);
  expect(colours).toBeLessThan(255);
});

test('the GIF has every frame, at ten a second', async () => {
  const [{ name, content }] = await evidence.exports.gif.create(await runInline(CONFIG));
  const text = Buffer.from(content).toString('latin1');
  expect([name, text.slice(0, 6), text.at(-1)]).toEqual(['training.gif', 'GIF89a', ';']);
  // The first frame is opaque, and the last one stays longer.
  expect(text.split(LATER_FRAME).length - 1).toBe(9 - 2);
});
