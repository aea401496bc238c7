import sax from 'sax';
import { damagedFile } from '../file-bytes';
import { LIMITS } from '../limits';
import type { ZipArchive } from '../zip-archive';

export interface XmlVisitor {
  open?(tag: string, attributes: Record<string, string | undefined>): void;
  /** `text` is what stood between this tag and the tag before it. */
  close?(tag: string, text: string): void;
}

/** Walks an XML part of a workbook, pausing after each chunk. */
export async function* walkPart(
  archive: ZipArchive,
  part: string,
  visitor: XmlVisitor,
): AsyncGenerator<void> {
  const parser = parserFor(visitor);
  const decoder = new TextDecoder();
  try {
    for await (const chunk of archive.bytes(part)) {
      parser.write(decoder.decode(chunk, { stream: true }));
      yield;
    }
    parser.close();
  } catch (error) {
    throw damagedFile(archive.path, 'workbook', error);
  }
}

export async function readPart(archive: ZipArchive, part: string, visitor: XmlVisitor): Promise<void> {
  const steps = walkPart(archive, part, visitor);
  while (!(await steps.next()).done);
}

function parserFor(visitor: XmlVisitor): sax.SAXParser {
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
