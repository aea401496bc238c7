import { formatBytes } from '../common/format';

const MEGABYTE = 2 ** 20;
const GIGABYTE = 2 ** 30;

/** The most that the readers take. Each is checked before the memory for it is taken. */
export const LIMITS = {
  fileBytes: 16 * GIGABYTE,
  unpackedBytes: 16 * GIGABYTE,
  /** Beyond `freelyUnpackedBytes`, packed data may grow by this factor. Real tables grow 3 to 30 times. */
  unpackRatio: 250,
  freelyUnpackedBytes: 16 * MEGABYTE,
  /** For what is held whole: JSON, plain text, and a workbook's table of strings. */
  wholeTextBytes: 128 * MEGABYTE,
  yamlBytes: 2 * MEGABYTE,
  nesting: 64,
  aliases: 1000,
  /** Values in a YAML document once its aliases are written out. */
  expandedValues: 2_000_000,
  lineLength: 4_000_000,
  columns: 10_000,
  /** Cells in one batch of rows, which only a wide table of nearly empty rows can reach. */
  batchCells: 10_000_000,
  categories: 10_000,
  zipEntries: 10_000,
  /** A Parquet file is unpacked one row group at a time. */
  rowGroupCells: 50_000_000,
  rowGroupBytes: 512 * MEGABYTE,
} as const;

export function unpacksTooFar(packedBytes: number, unpackedBytes: number): boolean {
  const allowed = Math.max(LIMITS.freelyUnpackedBytes, packedBytes * LIMITS.unpackRatio);
  return unpackedBytes > Math.min(allowed, LIMITS.unpackedBytes);
}

export const UNPACK_LIMIT = `unpacks to more than the limit (${LIMITS.unpackRatio} times its size, or ${formatBytes(LIMITS.unpackedBytes)})`;
