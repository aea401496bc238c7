import { describe, expect, test } from 'vitest';
import {
  looksLikeMatrix,
  readSimilarityMatrix,
} from '../../../src-main/experiments/evidence/similarity-matrix';
import { InputError } from '../../../src-main/common/errors';
import { writeScratchFile } from '../../support/inline-run';

const VALUES = [1, 0.5, -0.25, 0.5, 1, 0.75, -0.25, 0.75, 1];
const [A, B, C] = ['1,0.5,-0.25', '0.5,1,0.75', '-0.25,0.75,1'];
const BARE = `${A}\n${B}\n${C}\n`;
const named = (a, b, c) => `${a},${A}\n${b},${B}\n${c},${C}\n`;
const NAMED = `,cup,mug,pen\n${named('cup', 'mug', 'pen')}`;
const NAMES = ['cup', 'mug', 'pen'];

const fileOf = (content) => writeScratchFile('matrix.csv', content);

describe('one matrix, as people save it', () => {
  test.each([
    ['bare', BARE, undefined],
    ['names on both sides', NAMED, NAMES],
    ['a named corner', `object${NAMED}`, NAMES],
    ['names above only', `cup,mug,pen\n${BARE}`, NAMES],
    ['names beside only', named(...NAMES), NAMES],
    ["R's header without a corner", NAMED.slice(1).replaceAll(',', ' '), NAMES],
    ['a comment', `# made by NumPy\n${BARE}`, undefined],
    ['JSON', `[[${A}],[${B}],[${C}]]`, ['column 1', 'column 2', 'column 3']],
    ["pandas' numbers", `,0,1,2\n${named(0, 1, 2)}`, ['0', '1', '2']],
    ['numbers above only', `0,1,2\n${BARE}`, ['0', '1', '2']],
    ['numbers beside only', named(1, 2, 3), ['1', '2', '3']],
    ['codes', `id,17,4,230\n${named(17, 4, 230)}`, ['17', '4', '230']],
    ['words and codes', `,7,mug,9\n${named(7, 'mug', 9)}`, ['7', 'mug', '9']],
    [
      'names that spell a missing value',
      `,NA,none,pen\n${named('NA', 'none', 'pen')}`,
      ['NA', 'none', 'pen'],
    ],
    ['short names above', `,c,m,p\n${named(...NAMES)}`, NAMES],
    ['columns in another order', ',pen,cup,mug\ncup,-0.25,1,0.5\nmug,0.75,0.5,1\npen,1,-0.25,0.75\n', NAMES],
    ['titles and notes', `Similarity\nObjects,3\n\n${NAMED}\nSource: a survey\n`, NAMES],
    ['a title above bare numbers', `Similarity\n${BARE}`, undefined],
    ['blank columns around it', NAMED.replace(/^(.+)$/gm, ',$1,,'), NAMES],
    ['decimal commas', NAMED.replaceAll(',', ';').replaceAll('.', ','), NAMES],
    ['UTF-16', Buffer.from(`\ufeff${NAMED.replaceAll('\n', '\r\n')}`, 'utf16le'), NAMES],
    ['rounded mirror cells', BARE.replace('\n0.5', '\n0.50000001'), undefined],
  ])('%s', async (_, content, names) => {
    const file = fileOf(content);
    const matrix = await readSimilarityMatrix(file);
    expect([...matrix.values]).toEqual(VALUES);
    expect(matrix.names).toEqual(names);
    expect(await looksLikeMatrix(file)).toBe(true);
    expect(await readSimilarityMatrix(file, matrix.reading)).toEqual(matrix);
  });

  test('a first row that could number the columns is data when the table is square', async () => {
    const { values, names } = await readSimilarityMatrix(fileOf('0,1,2\n1,0,1\n2,1,0\n'));
    expect([names, ...values]).toEqual([undefined, 0, 1, 2, 1, 0, 1, 2, 1, 0]);
  });
});

test.each([
  ['a gap', NAMED.replace('1,0.75', '1,'), 'line 3: column 4 ("mug" and "pen") has no value'],
  ['a gap in the first cell', BARE.slice(1), 'line 1: column 1 has no value'],
  ['NaN', BARE.replace('-0.25', 'NaN'), 'line 1: column 3 has no value'],
  ['a triangle', '1\n0.5,1\n0.2,0.3,1\n', 'line 1: column 2 has no value'],
  ['text', NAMED.replace('-0.25', 'high'), 'line 2: column 4 ("cup" and "pen") is "high"'],
  [
    'no symmetry',
    NAMED.replace('1,0.75', '1,0.7'),
    'line 4: the matrix is not symmetric: column 3 ("pen" and "mug") is 0.75, but line 3, column 4 ("mug" and "pen") is 0.7.',
  ],
  [
    'a row too few',
    `${A}\n${B}\n`,
    /line 1: the matrix is not square: it has 2 rows and 3 columns.*Column 3/,
  ],
  ['a row too many', `${BARE}${A}\n`, /line 4: the matrix is not square: it has 4 rows and 3 columns/],
  ['a row of units', NAMED.replace('\n', '\n,-,-,-\n'), /line 2: .* This row has no numbers/],
  ['one long row', BARE.replace(B, `${B},9`), /line 2: the matrix is not square.*Column 4/],
  ['a repeated name', named('cup', 'mug', 'cup'), 'line 3: the name "cup" is used twice'],
  ['a missing name', named('cup', '', 'pen'), 'line 2: object 2 has no name'],
  ['one object', '1\n', 'at least two objects'],
  ['no numbers', 'a,b\nc,d\n', 'has no numbers'],
  ['too many objects', `${'1,'.repeat(2100)}1\n`, 'limit of 2000 objects'],
])('%s is refused with its place', async (_, content, message) => {
  const reading = readSimilarityMatrix(fileOf(content));
  await expect(reading).rejects.toThrow(InputError);
  await expect(reading).rejects.toThrow(message);
});

test('a matrix with a fault is still recognised, and other tables are not', async () => {
  const series = Array.from({ length: 500 }, (_, row) => `${row},${row % 7}\n`).join('');
  expect(await looksLikeMatrix(fileOf(NAMED.replace('1,0.75', '1,')))).toBe(true);
  expect(await looksLikeMatrix(fileOf('1,2,3\n4,5,6\n7,8,9\n'))).toBe(false);
  expect(await looksLikeMatrix(fileOf(`time,value\n${series}`))).toBe(false);
});
