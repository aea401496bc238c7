import { readSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { decompress } from 'fzstd';
import type { AsyncBuffer, Compressors, FileMetaData, SchemaElement } from 'hyparquet';
import { parquetMetadataAsync, parquetRead, parquetSchema } from 'hyparquet';
import { formatBytes, formatNumber, quoteAll } from '../../common/format';
import { formatTime } from '../../common/time';
import { damagedFile, fileError } from '../file-bytes';
import { LIMITS } from '../limits';
import { type CellBatch, emptyBatch, tooManyColumns } from '../table/cell-batch';
import type { TypedCells } from '../table/numbers';

const ROWS_PER_BATCH = 1000;

function pageSize(length: number): number {
  if (length > LIMITS.rowGroupBytes) throw new Error('a page is too large');
  return length;
}

const compressors: Compressors = {
  GZIP: (bytes, length) => gunzipSync(bytes, { maxOutputLength: pageSize(length) || 1 }),
  BROTLI: (bytes, length) => brotliDecompressSync(bytes, { maxOutputLength: pageSize(length) || 1 }),
  ZSTD: (bytes, length) => decompress(bytes, new Uint8Array(pageSize(length))),
};

/** The rows of a Parquet file below its column names, one row group at a time. Lines are row numbers. */
export async function* parquetCells(
  path: string,
  typed: TypedCells,
  warnings: string[],
): AsyncGenerator<CellBatch> {
  const handle = await open(path);
  try {
    const { size } = await handle.stat();
    const file: AsyncBuffer = {
      byteLength: size,
      slice(start, end = size) {
        if (!(start >= 0 && end <= size)) throw new Error('it points beyond its end');
        const bytes = new Uint8Array(pageSize(end - start));
        readSync(handle.fd, bytes, 0, bytes.length, start);
        return bytes.buffer;
      },
    };
    const metadata = await parquetMetadataAsync(file);
    const all = parquetSchema(metadata).children.map((child) => child.element);
    const elements = all.filter((element) => !element.num_children);
    const nested = all.filter((element) => element.num_children).map(({ name }) => name);
    if (nested.length > 0)
      warnings.push(`Nested columns cannot be read, and are left out: ${quoteAll(nested)}.`);
    checkLimits(path, metadata, elements.length);
    let batch: CellBatch = { rows: [elements.map(({ name }) => name.trim())], lines: [0] };
    let line = 0;
    for (const group of metadata.row_groups) {
      const length = Number(group.num_rows);
      const columns: unknown[][] = [];
      for (const { name } of elements) columns.push(await readColumn(file, metadata, name, line, length));
      for (let row = 0; row < length; row++) {
        batch.rows.push(elements.map((element, at) => cellOf(columns[at][row], element, typed)));
        if (batch.lines.push(++line) < ROWS_PER_BATCH) continue;
        yield batch;
        batch = emptyBatch();
      }
    }
    yield batch;
  } catch (error) {
    throw damagedFile(path, 'Parquet file', error);
  } finally {
    await handle.close();
  }
}

function checkLimits(path: string, { row_groups: groups }: FileMetaData, width: number): void {
  if (width > LIMITS.columns) throw tooManyColumns(path, 1);
  if (width === 0) throw fileError(path, 'has no column of plain values.');
  for (const { num_rows: rows, total_byte_size: bytes, columns } of groups) {
    if (Number(rows) * width > LIMITS.rowGroupCells || bytes > LIMITS.rowGroupBytes) {
      const limit = `${formatNumber(LIMITS.rowGroupCells)} cells or ${formatBytes(LIMITS.rowGroupBytes)}`;
      throw fileError(path, `has a row group over the limit of ${limit}. Save it with smaller row groups.`);
    }
    const codec = columns.map((column) => column.meta_data?.codec).find((name) => name?.startsWith('LZ'));
    if (codec) throw fileError(path, `is packed with ${codec}. Save it with Snappy, Zstandard or gzip.`);
  }
}

/** One at a time: of several damaged columns, hyparquet leaves a failure unhandled, which would end the process. */
async function readColumn(
  file: AsyncBuffer,
  metadata: FileMetaData,
  name: string,
  rowStart: number,
  length: number,
): Promise<unknown[]> {
  const chunks: ArrayLike<unknown>[] = [];
  const rows = { rowStart, rowEnd: rowStart + length };
  await parquetRead({
    file,
    metadata,
    compressors,
    columns: [name],
    ...rows,
    onChunk: (chunk) => chunks.push(chunk.columnData),
  });
  const column = chunks.flatMap((chunk) => Array.from(chunk));
  if (column.length !== length) throw new Error('its columns differ in length');
  return column;
}

function cellOf(value: unknown, { type, logical_type: logical }: SchemaElement, typed: TypedCells): string {
  if (value instanceof Date) {
    const isZoned = logical?.type === 'TIMESTAMP' && logical.isAdjustedToUTC;
    return formatTime(value.getTime(), isZoned ? 0 : NaN);
  }
  if (logical?.type === 'TIME' && value !== null && value !== undefined) {
    const perMillisecond = { MILLIS: 1, MICROS: 1e3, NANOS: 1e6 }[logical.unit];
    return formatTime(Number(value) / perMillisecond).split(' ')[1];
  }
  if (type === 'FLOAT' && typeof value === 'number') {
    // The 0.1 that was stored, and not 0.10000000149011612.
    const shorter = [7, 8, 9].map((digits) => Number(value.toPrecision(digits)));
    return typed.cell(shorter.find((short) => Math.fround(short) === value) ?? value);
  }
  if (typeof value !== 'object' || value === null) return typed.cell(value);
  return JSON.stringify(value, (_, inner) => (typeof inner === 'bigint' ? Number(inner) : inner));
}
