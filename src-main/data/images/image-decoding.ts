import { inflateSync } from 'node:zlib';
import { PNG } from 'pngjs';
import { InputError } from '../../common/errors';

const MAX_MEGAPIXELS = 25;
const MAX_JPEG_MEGABYTES = 768;
const PNG_SIGNATURE = '89504e470d0a1a0a';
const JPEG_SIGNATURE = 'ffd8ff';
/** Four channels of 16 bits. */
const MAX_PNG_PIXEL_BYTES = 8;
const EXIF_ORIENTATION_TAG = 0x0112;
const UPRIGHT = 1;

export interface Picture {
  width: number;
  height: number;
  rgba: Uint8Array;
  /** How the camera was held, as EXIF numbers it: 1 to 8. */
  orientation: number;
}

const tooLarge = () => new InputError(`it has more than ${MAX_MEGAPIXELS} million pixels`);

/** Goes by the content, whatever the file is called. The size is checked before any pixel is decoded. */
export async function decodeImage(bytes: Buffer): Promise<Picture> {
  const start = bytes.toString('hex', 0, 8);
  const format = start === PNG_SIGNATURE ? 'PNG' : start.startsWith(JPEG_SIGNATURE) ? 'JPEG' : undefined;
  if (!format) throw new InputError(bytes.length === 0 ? 'it is empty' : 'it is neither a PNG nor a JPEG');
  try {
    const picture = format === 'PNG' ? decodePng(bytes) : await decodeJpeg(bytes);
    if (picture.rgba.length === 0) throw new InputError('it has no pixels');
    return picture;
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (/maxResolutionInMP|maxMemoryUsageInMB/.test(String(error))) throw tooLarge();
    throw new InputError(`it is a damaged or unusual ${format}`);
  }
}

function decodePng(bytes: Buffer): Picture {
  const { width, height, data } = PNG.sync.read(checkedPng(bytes));
  return { width, height, rgba: data, orientation: UPRIGHT };
}

/** pngjs has no limit on the size, unpacks an interlaced image without bound, and refuses bytes after the end. */
function checkedPng(bytes: Buffer): Buffer {
  const packed: Buffer[] = [];
  let pixels = 0;
  let interlaced = false;
  let at = PNG_SIGNATURE.length / 2;
  for (let type = ''; type !== 'IEND';) {
    // A chunk is its length, its type, its data and a checksum.
    const length = bytes.readUInt32BE(at);
    const data = bytes.subarray(at + 8, at + 8 + length);
    type = bytes.toString('latin1', at + 4, at + 8);
    at += length + 12;
    if (type === 'IDAT') packed.push(data);
    if (type !== 'IHDR') continue;
    pixels = data.readUInt32BE(0) * data.readUInt32BE(4);
    interlaced = data[12] !== 0;
    if (pixels > MAX_MEGAPIXELS * 1e6) throw tooLarge();
    if (pixels === 0) throw new InputError('it has no pixels');
  }
  // Each line of each pass starts with a byte of its own, and has at least one pixel.
  if (interlaced) inflateSync(Buffer.concat(packed), { maxOutputLength: pixels * (MAX_PNG_PIXEL_BYTES + 1) });
  return bytes.subarray(0, at);
}

async function decodeJpeg(bytes: Buffer): Promise<Picture> {
  const { decode } = await import('jpeg-js');
  const limits = { maxResolutionInMP: MAX_MEGAPIXELS, maxMemoryUsageInMB: MAX_JPEG_MEGABYTES };
  const { width, height, data } = decode(bytes, { useTArray: true, ...limits });
  return { width, height, rgba: data, orientation: orientationOf(bytes) };
}

/** Looks through the first directory of the EXIF block, which is laid out as a TIFF file is. */
function orientationOf(jpeg: Buffer): number {
  const marker = jpeg.indexOf('Exif\0\0');
  if (marker < 0) return UPRIGHT;
  const tiff = new DataView(jpeg.buffer, jpeg.byteOffset + marker + 6, jpeg.length - marker - 6);
  try {
    const littleEndian = tiff.getUint8(0) === 'I'.charCodeAt(0);
    const directory = tiff.getUint32(4, littleEndian);
    for (let entry = 0; entry < tiff.getUint16(directory, littleEndian); entry++) {
      const at = directory + 2 + 12 * entry;
      if (tiff.getUint16(at, littleEndian) !== EXIF_ORIENTATION_TAG) continue;
      const orientation = tiff.getUint16(at + 8, littleEndian);
      return orientation <= 8 ? orientation : UPRIGHT;
    }
  } catch {
    // Damaged EXIF data is no reason to refuse a sound picture.
  }
  return UPRIGHT;
}
