import { readFileSync } from 'node:fs';
import path from 'node:path';
import { brotliCompressSync, brotliDecompressSync, constants, crc32 } from 'node:zlib';
import { Encoder } from 'cbor-x/index-no-eval';
import { InputError } from '../common/errors';
import { writeAtomically } from './atomic-write';

// A state file is a mark, the CRC-32 of the rest (little-endian), then CBOR with typed arrays (RFC 8746).
// Packing it saves a quarter, but would cost more time than a short run's model does.
const [PLAIN, PACKED] = ['HTMS', 'HTMZ'];
const [MARK_BYTES, HEADER_BYTES] = [4, 8];
/** A larger state stays plain, so that a stranger's file cannot unpack to any size. */
const MOST_PACKED_BYTES = 2 ** 28;

// As an integer, -0 would lose its sign.
const cbor = new Encoder({
  useRecords: false,
  mapsAsObjects: true,
  variableMapSize: true,
  alwaysUseFloat: true,
});

export function writeStateFile(file: string, state: unknown, shouldPack = false): void {
  const plain = cbor.encode(state);
  const isPacked = shouldPack && plain.length <= MOST_PACKED_BYTES;
  const body = isPacked ? pack(plain) : plain;
  const header = Buffer.alloc(HEADER_BYTES, isPacked ? PACKED : PLAIN);
  header.writeUInt32LE(crc32(body), MARK_BYTES);
  writeAtomically(file, header, body);
}

/** The checksum catches damage, not malice: the caller still validates what it gets. */
export function readStateFile(file: string): unknown {
  const bytes = readFileSync(file);
  const body = bytes.subarray(HEADER_BYTES);
  const damaged = new InputError(`${path.basename(file)} is damaged.`);
  const mark = bytes.toString('latin1', 0, MARK_BYTES);
  const isMarked = body.length > 0 && (mark === PLAIN || mark === PACKED);
  if (!isMarked || bytes.readUInt32LE(MARK_BYTES) !== crc32(body)) throw damaged;
  try {
    return cbor.decode(mark === PACKED ? unpack(body) : body);
  } catch {
    throw damaged;
  }
}

/** Every fourth byte comes first, and so on. That puts the high bytes of numbers, which vary little, side by side. */
function pack(plain: Uint8Array): Buffer {
  const sorted = Buffer.allocUnsafe(plain.length);
  for (let first = 0, to = 0; first < 4; first++)
    for (let from = first; from < plain.length; from += 4) sorted[to++] = plain[from];
  return brotliCompressSync(sorted, { params: { [constants.BROTLI_PARAM_QUALITY]: 1 } });
}

function unpack(packed: Uint8Array): Buffer {
  const sorted = brotliDecompressSync(packed, { maxOutputLength: MOST_PACKED_BYTES });
  const plain = Buffer.allocUnsafe(sorted.length);
  for (let first = 0, from = 0; first < 4; first++)
    for (let to = first; to < plain.length; to += 4) plain[to] = sorted[from++];
  return plain;
}
