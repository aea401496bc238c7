import { truncateSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { parseDocument } from '../../src-main/data/json/documents';
import { LIMITS } from '../../src-main/data/limits';
import { profileTable } from '../../src-main/data/table/table-profile';
import { fileWith } from '../support/tables';
import { workbookParts, zipOf } from '../support/workbook';

const book = workbookParts({ Data: [['v'], [1]] });
const withSheet = (rows) => ({ ...book, 'xl/sheet0.xml': `<worksheet>${rows}</worksheet>` });
const bomb = () => withSheet(' '.repeat(2 * LIMITS.freelyUnpackedBytes));

test.each([
  ['a long line', () => `a\n${'x'.repeat(LIMITS.lineLength + 1)}`, 'line 2: the line is longer'],
  ['columns', () => `${'1,'.repeat(LIMITS.columns)}1\n`.repeat(2), 'limit of 10000 columns'],
  ['an open quote', () => `a,b\n1,"${'2,3\n'.repeat(LIMITS.lineLength / 2)}`, 'line 2: a quotation mark'],
  [
    'nearly empty rows',
    () =>
      `${Array.from({ length: 9000 }, (_, at) => `c${at}`)}\n${`${'1,'.repeat(8999)}1\n`.repeat(3)}${'1,1\n'.repeat(9000)}`,
    'fill only a few',
  ],
  ['a gzip bomb', () => gzipSync('1\n'.repeat(LIMITS.freelyUnpackedBytes)), 'unpacks to more than'],
  ['a cut gzip file', () => gzipSync('a\n1\n2\n').subarray(0, -5), 'damaged gzip'],
  ['a workbook bomb', () => zipOf(bomb()), 'unpacks to more than'],
  ['one that lies about its size', () => zipOf(bomb(), 100), 'damaged workbook'],
  ['a far cell', () => zipOf(withSheet('<row><c r="XFD1"><v>1</v></c></row>')), 'limit of 10000 columns'],
  ['nested JSON', () => `{"a":${'['.repeat(1e5)}${']'.repeat(1e5)}}\n{}`, 'nested deeper'],
])('a table is refused for %s', async (_, content, message) => {
  await expect(profileTable(fileWith(content()))).rejects.toThrow(message);
});

// Windows would write the whole file.
test.skipIf(process.platform === 'win32')('a file is refused for its size', async () => {
  const file = fileWith('a\n1\n');
  truncateSync(file, LIMITS.fileBytes + 1);
  await expect(profileTable(file)).rejects.toThrow('limit of 16 GB');
});

test('categories are counted to one past their limit', async () => {
  const text = Array.from({ length: 2 * LIMITS.categories }, (_, at) => `id${at}`).join('\n');
  expect((await profileTable(fileWith(text))).columns[0].distinct).toBe(LIMITS.categories + 1);
});

const laughs = (wrap) =>
  Array.from(
    { length: 12 },
    (_, at) => `k${at}: &k${at} ${at ? wrap(`[${Array(9).fill(`*k${at - 1}`)}]`) : '{ a: 1 }'}`,
  ).join('\n');

test.each([
  ['size', () => 'a: 1\n'.repeat(LIMITS.yamlBytes / 4), 'limit of 2 MB'],
  ['brackets', () => '['.repeat(1e6), 'nested deeper'],
  ['dashes', () => '- '.repeat(1e5), 'nested deeper'],
  ['aliases', () => `a: &a 1\nb: [${Array(LIMITS.aliases + 1).fill('*a')}]`, 'limit of 1000 aliases'],
  ['aliases of aliases', () => laughs((list) => list), 'aliases for more than'],
  ['merges of merges', () => laughs((list) => `{ <<: ${list} }`), 'aliases for more than'],
])('a document is refused for %s', (_, text, message) => {
  expect(() => parseDocument(text(), 'c.yaml')).toThrow(message);
});
