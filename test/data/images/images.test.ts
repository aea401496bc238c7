import path from 'node:path';
import { crc32, deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { listFiles, readImage } from '../../../src-main/data/images/images';
import { jpegOf, picture, pngOf } from '../../support/images';
import { writeScratchFile } from '../../support/inline-run';
import { scratchFolder } from '../../support/scratch';

const FLAG = ['##.', '#..'];

const read = (bytes, sizing = {}) =>
  readImage(writeScratchFile('image.png', bytes), { width: 3, height: 2, brightness: 'luma', ...sizing });

async function rowsOf(bytes, width = 3, height = 2) {
  const { pixels } = await read(bytes, { width, height });
  return Array.from(pixels, (level) => (level < 128 ? '#' : '.'))
    .join('')
    .match(new RegExp(`.{${width}}`, 'g'));
}

function chunk(type, data) {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  bytes.writeUInt32BE(data.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

/** In 8-bit grey. */
function rawPng(width, height, lines, interlaced = false) {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 0, 0, 0, Number(interlaced)]);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  const chunks = [
    chunk('IHDR', header),
    chunk('IDAT', deflateSync(Buffer.from(lines))),
    chunk('IEND', Buffer.alloc(0)),
  ];
  return Buffer.concat([Buffer.from('89504e470d0a1a0a', 'hex'), ...chunks]);
}

function withOrientation(jpeg, orientation) {
  const exif = `ffe10022457869660000 4d4d002a00000008 0001 0112000300000001000${orientation}0000 00000000`;
  return Buffer.concat([jpeg.subarray(0, 2), Buffer.from(exif.replaceAll(' ', ''), 'hex'), jpeg.subarray(2)]);
}

test.each([
  ['a colour PNG', pngOf(picture(FLAG))],
  ['a grey PNG', pngOf(picture(FLAG), { colorType: 0 })],
  ['a PNG with bytes after its end', Buffer.concat([pngOf(picture(FLAG)), Buffer.from('note')])],
  ['dark ink on nothing', pngOf(picture(FLAG, { paper: [0, 0, 0, 0] }))],
  ['an interlaced PNG', rawPng(3, 2, [0, 0, 0, 255, 0, 0, 0, 0, 255, 255], true)],
  ['a JPEG that is named as a PNG', jpegOf(picture(FLAG))],
])('%s is read', async (_, bytes) => {
  expect(await rowsOf(bytes)).toEqual(FLAG);
});

test('white ink on nothing gets a black backdrop', async () => {
  expect(
    await rowsOf(pngOf(picture(FLAG, { ink: [255, 255, 255, 255], paper: [255, 255, 255, 0] }))),
  ).toEqual(['..#', '.##']);
});

test.each([
  [2, ['.##', '..#']],
  [3, ['..#', '.##']],
  [4, ['#..', '##.']],
  [5, ['##', '#.', '..']],
  [6, ['##', '.#', '..']],
  [7, ['..', '.#', '##']],
  [8, ['..', '#.', '##']],
])('a photo of orientation %i is turned upright', async (orientation, upright) => {
  const photo = withOrientation(jpegOf(picture(FLAG)), orientation);
  expect(await rowsOf(photo, upright[0].length, upright.length)).toEqual(upright);
});

test('shrinking averages, and enlarging repeats', async () => {
  const bytes = pngOf(picture(['#.', '..'], { zoom: 1 }));
  expect([...(await read(bytes, { width: 1, height: 1 })).pixels]).toEqual([191]);
  expect(await rowsOf(bytes, 4, 2)).toEqual(['##..', '....']);
});

test('yellow is bright to the eye, and dark by its darkest colour', async () => {
  const yellow = pngOf(picture(['#'], { ink: [255, 255, 10, 255] }));
  expect((await read(yellow)).pixels[0]).toBe(227);
  expect((await read(yellow, { brightness: 'darkest' })).pixels[0]).toBe(10);
});

function hugeJpeg() {
  const jpeg = jpegOf(picture(FLAG));
  return jpeg.fill(0xf0, jpeg.indexOf('ffc0', 0, 'hex') + 5, jpeg.indexOf('ffc0', 0, 'hex') + 9);
}

test.each([
  ['it is empty', ''],
  ['it is neither a PNG nor a JPEG', 'GIF89a'],
  ['it is a damaged or unusual PNG', pngOf(picture(FLAG)).subarray(0, 60)],
  ['it is a damaged or unusual JPEG', jpegOf(picture(FLAG)).subarray(0, 200)],
  ['it is a damaged or unusual PNG', rawPng(2, 2, Buffer.alloc(1e6), true)],
  ['it has no pixels', rawPng(0, 2, [0])],
  ['it has more than 25 million pixels', rawPng(60_000, 60_000, [0])],
  ['it has more than 25 million pixels', hugeJpeg()],
])('the fault is named: %s', async (fault, bytes) => {
  await expect(read(bytes)).rejects.toMatchObject({ name: 'InputError', message: fault });
});

test('files are listed in counting order, with sub-folders and without hidden ones', async () => {
  const folder = scratchFolder();
  for (const name of ['10.png', '2.png', '._2.png', 'é/1.JPG', '.git/x.png'])
    writeScratchFile(name, '', folder);
  expect(await listFiles(folder)).toEqual(['2.png', '10.png', 'é/1.JPG']);
  await expect(listFiles(path.join(folder, '2.png'))).rejects.toThrow('Choose the folder');
  await expect(listFiles(path.join(folder, 'none'))).rejects.toThrow('does not exist');
});
