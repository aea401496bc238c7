import { stat } from 'node:fs/promises';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import { indexOfName } from '../common/nearest-name';
import { assertPackedOnce, damagedFile, fileError, peek } from './file-bytes';
import { choiceAmong, type Findings } from './findings';
import { LIMITS, UNPACK_LIMIT, unpacksTooFar } from './limits';

/** Folders, and what macOS adds. */
const NO_CONTENT = /\/$|(?:^|\/)(?:__MACOSX\/|\.)/;
/** The first bytes of PDF, HTML, XML, PNG and JPEG, which come beside a table as its documentation. */
const DOCUMENT = /^(?:%PDF|(?:\xef\xbb\xbf)?\s*<[!?a-z]|\x89PNG|\xff\xd8)/i;

/** The files in a zip archive, streamed: none is held whole. */
export class ZipArchive {
  private constructor(
    readonly path: string,
    private readonly zip: yauzl.ZipFile,
    private readonly parts: Map<string, yauzl.Entry>,
  ) {}

  static async open(path: string): Promise<ZipArchive> {
    const openZip = promisify<string, yauzl.Options, yauzl.ZipFile>(yauzl.open);
    const parts = new Map<string, yauzl.Entry>();
    let zip: yauzl.ZipFile | undefined;
    try {
      const opened = (zip = await openZip(path, { autoClose: false }));
      if (zip.entryCount > LIMITS.zipEntries)
        throw fileError(path, `has more than the limit of ${LIMITS.zipEntries} parts.`);
      await new Promise((resolve, reject) => {
        opened.on('entry', (entry) => parts.set(entry.fileName.toLowerCase(), entry));
        opened.on('end', resolve).on('error', reject);
      });
      // The zip reader holds each part to the size that it declares.
      const unpacked = [...parts.values()].reduce((sum, part) => sum + part.uncompressedSize, 0);
      if (unpacksTooFar((await stat(path)).size, unpacked)) throw fileError(path, `${UNPACK_LIMIT}.`);
      return new ZipArchive(path, zip, parts);
    } catch (error) {
      zip?.close();
      throw damagedFile(path, 'workbook or zip archive', error);
    }
  }

  get isWorkbook(): boolean {
    return this.parts.has('xl/workbook.xml');
  }

  /** Unpacked bytes; 0 if there is no such part. */
  sizeOf(part: string): number {
    return this.parts.get(part.toLowerCase())?.uncompressedSize ?? 0;
  }

  /** A part that is absent is empty. */
  async *bytes(part: string): AsyncGenerator<Buffer> {
    const entry = this.parts.get(part.toLowerCase());
    if (!entry) return;
    if (entry.isEncrypted()) throw fileError(this.path, 'needs a password. Unpack it first.');
    try {
      const stream = await new Promise<NodeJS.ReadableStream>((resolve, reject) =>
        this.zip.openReadStream(entry, (error, opened) => (error ? reject(error) : resolve(opened))),
      );
      // The zip reader checks sizes only, so a changed digit would pass.
      let checksum = 0;
      for await (const chunk of stream as AsyncIterable<Buffer>) {
        checksum = crc32(chunk, checksum);
        yield chunk;
      }
      if (checksum !== entry.crc32) throw new Error('its checksum does not match');
    } catch (error) {
      throw damagedFile(this.path, this.isWorkbook ? 'workbook' : 'zip archive', error);
    }
  }

  /** The bytes of the file asked for, or of the largest that may be a table. Closes the archive at their end. */
  async *tableBytes({ reading, warnings }: Findings): AsyncGenerator<Buffer> {
    try {
      if (['mimetype', '[content_types].xml', 'index/document.iwa'].some((part) => this.parts.has(part)))
        throw fileError(this.path, 'is a document but not an .xlsx workbook. Save it as .xlsx or CSV.');
      const names = [...this.parts.values()]
        .map((entry) => entry.fileName)
        .filter((name) => !NO_CONTENT.test(name) && this.sizeOf(name) > 0)
        .sort((a, b) => this.sizeOf(b) - this.sizeOf(a));
      const asked = reading.zipEntry;
      for (const name of asked === undefined ? names : [names[indexOfName(asked, names, 'file')]]) {
        const { first, all } = await peek(this.bytes(name));
        try {
          if (DOCUMENT.test(first?.toString('latin1', 0, 100) ?? '')) continue;
          assertPackedOnce(this.path, first);
          if (names.length > 1) reading.zipEntry = name;
          if (names.length > 1 && !asked) warnings.push(choiceAmong('The file', name, names, 'zipEntry'));
          return yield* all;
        } finally {
          await all.return(undefined);
        }
      }
      throw fileError(this.path, 'is a zip archive with no table in it.');
    } finally {
      this.close();
    }
  }

  close(): void {
    this.zip.close();
  }
}
