import { readFileSync } from 'node:fs';
import path from 'node:path';
import { crc32 } from 'node:zlib';
import { Encoder } from 'cbor-x/index-no-eval';
import { InputError } from '../common/errors';
import { writeAtomically } from './atomic-write';

// A state file is "HTMS", the CRC-32 of the rest (little-endian), then CBOR with typed arrays (RFC 8746).
// It is not compressed: that would cost more time than a short run's model does.
const MAGIC = 'HTMS';
const HEADER_BYTES = 8;

// As an integer, -0 would lose its sign.
const cbor = new Encoder({
  useRecords: false,
  mapsAsObjects: true,
  variableMapSize: true,
  alwaysUseFloat: true,
});

export function writeStateFile(file: string, state: unknown): void {
  const body = cbor.encode(state);
  const header = Buffer.alloc(HEADER_BYTES, MAGIC);
  header.writeUInt32LE(crc32(body), MAGIC.length);
  writeAtomically(file, header, body);
}

/** The checksum catches damage, not malice: the caller still validates what it gets. */
export function readStateFile(file: string): unknown {
  const bytes = readFileSync(file);
  const body = bytes.subarray(HEADER_BYTES);
  const damaged = new InputError(`${path.basename(file)} is damaged.`);
  const marked = body.length > 0 && bytes.toString('latin1', 0, MAGIC.length) === MAGIC;
  if (!marked || bytes.readUInt32LE(MAGIC.length) !== crc32(body)) throw damaged;
  try {
    return cbor.decode(body);
  } catch {
    throw damaged;
  }
}
