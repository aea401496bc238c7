import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { parseDocument, readDocument } from '../../../src-main/data/json/documents';
import { hashFile } from '../../../src-main/data/file-bytes';
import { fileWith } from '../../support/tables';

const VALUE = { name: 'Café', steps: [1, 5], read: { header: true } };
const YAML = 'name: Café\nsteps:\n  - 1\n  - 5\nread:\n  header: true\n';
const JSON_TEXT = '{ "name": "Café",\n\t"steps": [\n1,\n5],\n"read": {\n"header": true } }';
const LIBERAL_JSON =
  '/* mine */ { "name": "Café", // shop\n"steps": [\n1,\n5,],\n"read": {\n"header": true, } }';

test.each([YAML, YAML.replaceAll(' ', '\u00a0'), JSON_TEXT, LIBERAL_JSON])(
  'a document reads alike however it is saved (%#)',
  async (text) => {
    const windows = text.replaceAll('\n', '\r\n');
    const saved = [
      `\ufeff${windows}`,
      iconv.encode(windows, 'utf-16'),
      iconv.encode(text, 'windows-1252'),
      gzipSync(text),
    ];
    for (const content of saved) {
      const { value, lineOf } = await readDocument(fileWith(content));
      expect(value).toEqual(VALUE);
      const paths = [['Name'], ['steps', 1], ['read', 'header'], ['read', 'absent'], ['absent']];
      expect(paths.map(lineOf)).toEqual([1, 4, 6, 5, undefined]);
    }
  },
);

test('aliases and merges work, and __proto__ is only a key', () => {
  const { value } = parseDocument(
    'a: &base { x: 1 }\nb: { <<: *base, y: 2 }\n__proto__: { z: 1 }\n',
    'c.yaml',
  );
  expect([value.b, value.z, Object.keys(value).length]).toEqual([{ x: 1, y: 2 }, undefined, 3]);
});

test('large JSON knows its lines too', () => {
  const { value, lineOf } = parseDocument(
    JSON.stringify({ long: 'x'.repeat(60_000), last: 1 }, null, 1),
    'c.json',
  );
  expect([value.last, lineOf(['last'])]).toEqual([1, 3]);
});

test.each(
  [
    ['a: 1\nb:\n\tc: 2\n', 'c.yaml, line 3: Tabs'],
    ['a: 1\na: 2\n', 'line 2: the key "a" is given twice'],
    ['a: 1\n---\nb: 2\n', 'line 2: a second document'],
    ['a: &a [*a]\n', 'line 1: the alias "a"'],
    ['{\n"a": 1\n"b": 2}', /line [23]: /],
    [`[\n"${'x'.repeat(3e6)}",\n1, 2, 3, 4, oops, 5, 6, 7, 8]`, 'line 3: this is not valid JSON'],
  ].map(([text, message]) => ({ text, message })),
)('a fault is named: $message', ({ text, message }) => {
  expect(() => parseDocument(text, 'c.yaml')).toThrow(message);
});

test('another script in a legacy code page is refused, not garbled', async () => {
  await expect(readDocument(fileWith(iconv.encode('a: 1\nname: Привет', 'windows-1251')))).rejects.toThrow(
    /line 2.*UTF-8/,
  );
});

test('the hash is SHA-256', async () => {
  expect(await hashFile(fileWith('abc'))).toBe(
    'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad',
  );
});
