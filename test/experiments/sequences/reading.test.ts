import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import kind from '../../../src-main/experiments/sequences';
import { InputError } from '../../../src-main/common/errors';
import { planConfig, writeScratchFile } from '../../support/inline-run';
import { hasSharedData, sharedData } from '../../support/prerequisites';

const plan = (content, more = {}) =>
  planConfig({ kind: 'sequences', data: writeScratchFile('f', content), ...more });
const spelled = (set) => set.map(({ name, data }) => `${name}=${data.join('/')}`).join(' ');

describe('reading sequences', () => {
  it.each([
    ['[{"Name":"a","DATA":[1,-2.50,3]},{"name":7,"data":[4,"5.0"]}]', 'a=1/-2.5/3 7=4/5'],
    ['{"sequences":[{"name":"a","data":["x","y"]}]}', 'a=x/y'],
    ['{"name":"a","data":[1,2]}\n{"name":"b","data":[3,4]}\n', 'a=1/2 b=3/4'],
    ['{"a":[1,2],"b":[3,4]}', 'a=1/2 b=3/4'],
    ['[[1,2,3],[4,5]]', 'S1=1/2/3 S2=4/5'],
    ['[3, 1, 2]', 'S1=3/1/2'],
    ['```json\n[[1,2],\n[3,4]]\n```\n', 'S1=1/2 S2=3/4'],
    ['name,a,b,c\nx,?,2,3\ny,4,5,6\n', 'x=?/2/3 y=4/5/6'],
    [',0,1,2\n0,5,6,7\n1,8,9,\n', '0=5/6/7 1=8/9'],
    ['[{"name":"a","data":"GATC"}]', 'a=G/A/T/C'],
    ['[{"Name":"Blue Sky","Mood":"calm"},{"Name":"Red","Mood":"loud"}]', 'S1=Blue Sky/Red'],
    ['1,2,3\n4,5,6,7\n', 'S1=1/2/3 S2=4/5/6/7'],
    ['a,1,2,3,\nb,4,5,NaN,NaN\n', 'a=1/2/3 b=4/5'],
    ['1,2,3,up\n3,2,1,down\n', 'up=1/2/3 down=3/2/1'],
    ['My runs\n\nname;v1;v2\na;1,5;-2\nb;3;4,25\n', 'a=1.5/-2 b=3/4.25'],
    ['id,1,2\n7,1,2\n8,3,4\n', '7=1/2 8=3/4'],
    ['A,B,C,D\nX,B,C,Y\n', 'S1=A/B/C/D S2=X/B/C/Y'],
    ['Twinkle,C,C,G\nOde,E,E,F\n', 'Twinkle=C/C/G Ode=E/E/F'],
    ['day1,wake up,eat\nday2,eat,go out\n', 'day1=wake up/eat day2=eat/go out'],
    ['KLAKK,active\nFAKL, not active\n', 'active=K/L/A/K/K not active=F/A/K/L'],
    ['1 2 3\n4 5\n', 'S1=1/2/3 S2=4/5'],
    ['1,5 2,5 3\n4 5,5\n', 'S1=1.5/2.5/3 S2=4/5.5'],
    ['my song: do re mi\nother: mi do\n', 'my song=do/re/mi other=mi/do'],
    ['Well, here we are.\n\nYes, so we are.\n', 'S1=Well,/here/we/are. S2=Yes,/so/we/are.'],
    ['abc\nxe\u0301z\n', 'S1=a/b/c S2=x/é/z'],
    ['value\n3\n1\n2\n', 'S1=3/1/2'],
    ['on\noff\non\noff\n', 'S1=on/off/on/off'],
    [Buffer.from('\ufeffa\t1\t2\r\nb\t3\t4\r\n', 'utf16le'), 'a=1/2 b=3/4'],
  ])('%j', async (content, expected) => {
    const first = await plan(content);
    expect(spelled(first.details.training)).toBe(expected);
    expect(first.preview[0].panels[0].rows).toHaveLength(first.details.training.length);
    const again = await planConfig(first.config);
    expect([again.config, again.details]).toEqual([first.config, first.details]);
  });

  it.each([
    ['to be\nor\n', { elements: 'letters' }, 'S1=t/o/␣/b/e S2=o/r'],
    ['A,B,C\nX,B,Y\n', { names: 'first' }, 'A=B/C X=B/Y'],
    ['date,state,n\n2024-01-01,on,1\n2024-01-02,off,2\n', { elements: 'rows', field: 'State' }, 'S1=on/off'],
  ])('%j with %j', async (content, read, expected) => {
    expect(spelled((await plan(content, { read })).details.training)).toBe(expected);
  });

  it.each([
    ['', /is empty/],
    ['[]', /needs a list/],
    ['[\n{"name":"a","data":[1,2]},\n{"name":"b"}\n]', /line 3: a sequence has no "data"/],
    ['[\n{"name":"a","data":[1,\nnull]}]', /line 3: element 2 is neither/],
    ['1,2,3\n4,,6\n', /line 2: cell 2 is empty/],
    [',2,3,4\n5,6,7,8\n', /line 1: cell 1 is empty/],
    ['[[1],[2]]', /no sequence of two or more/],
    ['time,value\n2024-01-01 00:00,1\n2024-01-01 01:00,2\n', /looks like a time series/],
  ])('refuses %j', async (content, message) => {
    await expect(plan(content)).rejects.toThrow(message);
  });

  it('refuses too many elements, and too large a model', async () => {
    await expect(plan('1,2,3,4,5\n'.repeat(10_001))).rejects.toThrow(
      /5 more elements than the limit of 50,000/,
    );
    const huge = { pooler: { columnDimensions: [16_000] }, memory: { cellsPerColumn: 1024 } };
    await expect(plan('1,2,3\n', huge)).rejects.toThrow(/the most is 2 GB/);
  });

  it('points out a stray symbol among numbers', async () => {
    expect((await plan('1,2,3,4\n5,6x,7,8\n')).warnings).toEqual([
      'f, line 2: "6x" is a symbol among numbers.',
    ]);
  });

  it('reads a test file of another form, with numbers spelled otherwise', async () => {
    const { details } = await plan('[[1,2.5,3]]', { test: writeScratchFile('t', 'x;2,50;3,0\n') });
    expect(spelled(details.tests)).toBe('x=2.5/3');
  });

  it('gives a message, never a crash, for any text', async () => {
    const pieces = fc.array(fc.constantFrom(...'[]{}",;:\n\n  \t12aB#', '"data"', 'name'), { maxLength: 30 });
    const holds = fc.asyncProperty(pieces, async (text) => {
      await plan(text.join('')).catch((error) => expect(error).toBeInstanceOf(InputError));
    });
    await fc.assert(holds, { numRuns: 150 });
  });
});

describe('claiming a dropped file', () => {
  it.each([
    ['[{"name":"a","data":[1,2,3]}]', true],
    ['1,2,3\n4,5,6,7,8\n1,2\n', true],
    ['It was late.\nWe all went home, and slept.\n', true],
    ['time,value\n2024-01-01,1\n2024-01-02,2\n', false],
    ['step,a,b\n1,2,3\n2,3,\n3,,\n', false],
    ['1,2,3\n2,3,\n3,4,\n4,5,6\n', false],
    ['1,2,3\n4,5,6\n', false],
    ['1\n2\n3\n', false],
    ['[{"time":"2024-01-01","value":1},{"time":"2024-01-02","value":2}]', false],
    ['[[1700000000,1],[1700000060,2]]', false],
    ['{"time":[1,2,3],"value":[4,5,6]}', false],
    [',a,b\na,1,0.5\nb,0.5,1\n', false],
  ])('%j: %s', async (content, claimed) => {
    expect(await kind.claims(writeScratchFile('f', content))).toBe(claimed);
  });
});

describe.runIf(hasSharedData())('the files of NeoCortexApi and its forks', () => {
  const EXPECTED = {
    'BreastCancer_trainingFile_MINI.csv': [12, 15, true],
    'dataset_01.json': [3, 17, true],
    'dataset_03.json': [30, 9, true],
    'dataset_04.json': [3, 9, true],
    'gym_playlist.json': [1, 10, true],
    'input-min-100.txt': [76, 2, true],
    'test_01.json': [4, 4, true],
    'training_file1.csv': [6, 10, false],
  };

  it('are all read', async () => {
    const found = {};
    for (const name of readdirSync(sharedData('sequences')).filter((name) => name !== 'SOURCES.md')) {
      const data = sharedData('sequences', name);
      const { training } = (await planConfig({ kind: 'sequences', data })).details;
      found[name] = [training.length, training[0].data.length, await kind.claims(data)];
    }
    expect(found).toEqual(EXPECTED);
  });
});
