import { stat } from 'node:fs/promises';
import { promisify } from 'node:util';
import sax from 'sax';
import yauzl from 'yauzl';
import { InputError } from '../../common/errors';
import { fileError } from '../file-bytes';
import { LIMITS, UNPACK_LIMIT, unpacksTooFar } from '../limits';

const MOST_PARTS = 10_000;

export interface XmlVisitor {
  open?(tag: string, attributes: Record<string, string | undefined>): void;
  /** `text` is what stood between this tag and the tag before it. */
  close?(tag: string, text: string): void;
}

/** The XML parts of an .xlsx file, streamed: a sheet is never held whole. */
export class WorkbookArchive {
  private constructor(
    private readonly path: string,
    private readonly zip: yauzl.ZipFile,
    private readonly parts: Map<string, yauzl.Entry>,
  ) {}

  static async open(path: string): Promise<WorkbookArchive> {
    const openZip = promisify<string, yauzl.Options, yauzl.ZipFile>(yauzl.open);
    const parts = new Map<string, yauzl.Entry>();
    let zip: yauzl.ZipFile | undefined;
    try {
      const opened = (zip = await openZip(path, { autoClose: false }));
      if (zip.entryCount > MOST_PARTS)
        throw fileError(path, `has more than the limit of ${MOST_PARTS} parts.`);
      await new Promise((resolve, reject) => {
        opened.on('entry', (entry) => parts.set(entry.fileName.toLowerCase(), entry));
        opened.on('end', resolve).on('error', reject);
      });
      // The zip reader holds each part to the size that it declares.
      const unpacked = [...parts.values()].reduce((sum, part) => sum + part.uncompressedSize, 0);
      if (unpacksTooFar((await stat(path)).size, unpacked)) throw fileError(path, `${UNPACK_LIMIT}.`);
      return new WorkbookArchive(path, zip, parts);
    } catch (error) {
      zip?.close();
      throw damaged(path, error);
    }
  }

  /** Unpacked bytes; 0 if there is no such part. */
  sizeOf(part: string): number {
    return this.parts.get(part.toLowerCase())?.uncompressedSize ?? 0;
  }

  /** Walks a part, pausing after each chunk. A part that is absent is empty. */
  async *walk(part: string, visitor: XmlVisitor): AsyncGenerator<void> {
    const entry = this.parts.get(part.toLowerCase());
    if (!entry) return;
    const parser = this.parserFor(visitor);
    const decoder = new TextDecoder();
    try {
      const stream = await new Promise<NodeJS.ReadableStream>((resolve, reject) =>
        this.zip.openReadStream(entry, (error, opened) => (error ? reject(error) : resolve(opened))),
      );
      for await (const chunk of stream) {
        parser.write(decoder.decode(chunk as Buffer, { stream: true }));
        yield;
      }
      parser.close();
    } catch (error) {
      throw damaged(this.path, error);
    }
  }

  async read(part: string, visitor: XmlVisitor): Promise<void> {
    const steps = this.walk(part, visitor);
    while (!(await steps.next()).done);
  }

  close(): void {
    this.zip.close();
  }

  private parserFor(visitor: XmlVisitor): sax.SAXParser {
    const parser = sax.parser(true);
    const localName = (tag: string) => tag.slice(tag.indexOf(':') + 1);
    let text = '';
    let depth = 0;
    parser.onerror = (error) => {
      throw error;
    };
    parser.ontext = parser.oncdata = (more) => {
      text += more;
      if (text.length > LIMITS.lineLength) throw new Error('a cell is too long');
    };
    parser.onopentag = ({ name, attributes }) => {
      if (++depth > LIMITS.nesting) throw new Error('it is nested too deeply');
      text = '';
      visitor.open?.(localName(name), attributes as Record<string, string>);
    };
    parser.onclosetag = (name) => {
      depth--;
      visitor.close?.(localName(name), text);
      text = '';
    };
    return parser;
  }
}

function damaged(path: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const [reason] = (error as Error).message.split(/\.?\n|\. /);
  return fileError(path, `is a damaged workbook (${reason.replace(/\p{Cc}/gu, ' ')}).`);
}
