import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { parseCsvLine } from '../../../src-main/data/text/csv-cell';
import classify from '../../../src-main/experiments/classify';
import { Random } from '../../../src-main/htm/random';
import { picture, pngOf } from '../../support/images';
import { planConfig, readResults, runInline, writeScratchFile } from '../../support/inline-run';
import { scratchFolder } from '../../support/scratch';

const QUICK = { kind: 'classify', pooler: { steps: 50, columnDimensions: [512] } };
const csv = (lines, name = 'data.csv') => writeScratchFile(name, lines.join('\n'));
const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const plan = (data, keys = {}) => planConfig({ kind: 'classify', data, ...keys });
const view = (run, controls = {}) => classify.view(run, { controls });
const panel = ({ sections }, id) => sections.flatMap(({ panels }) => panels).find((each) => each.id === id);

async function label(run, file) {
  const labelled = await classify.labelData(run, file, { checkPath: () => undefined });
  return { ...labelled, rows: labelled.file.content.trimEnd().split('\n').slice(1).map(parseCsvLine) };
}

/** Small is "a", large is "b", and every tenth is a "c" in the middle. */
const sizes = (count = 100) => [
  'size,kind',
  ...times(count, (at) =>
    at % 10 === 0 ? `${50 + at / 1000},c` : at % 2 ? `${at / 10},a` : `${100 - at / 10},b`,
  ),
];

describe('the plan for a table', () => {
  it('gives each column its encoder, and none to the label, ids, times or constants', async () => {
    const random = new Random(1);
    const row = (at) =>
      [
        ...[at + 1, 500 + 7 * at, `AB${random.below(1e9)}`, at % 4, `2024-01-${10 + (at % 19)}`, 'same'],
        ...[
          at % 9 ? random.next() : '',
          ['red', 'blue'][random.below(2)],
          `note number ${at} of many`,
          'xyz'[at % 3],
        ],
      ].join();
    const header = 'n,ticket,code,storeId,day,site,weight,colour,note,label';
    const { config, reasons } = await plan(csv([header, ...times(60, row)]));
    expect(config.encoders.map(({ field, type }) => `${field} ${type}`)).toEqual([
      'weight scalar',
      'colour category',
      'note words',
    ]);
    expect(reasons.encoders).toContain('Left out as an id: "n", "ticket", "code", "storeId".');
    expect(config.label).toBe('label');
  });

  it('holds out a seeded fifth of each class', async () => {
    const data = csv(sizes());
    const [first, again, other] = await Promise.all([0, 0, 1].map((seed) => plan(data, { seed })));
    const { training, test } = first.details;
    expect(test.labels.toSorted().join('')).toBe('a'.repeat(10) + 'b'.repeat(8) + 'cc');
    expect(new Set([...training.ids, ...test.ids]).size).toBe(100);
    expect(again.details.test.ids).toEqual(test.ids);
    expect(other.details.test.ids).not.toEqual(test.ids);
  });

  it('chooses nothing by the held-out records', async () => {
    const { config, details } = await plan(csv(sizes()));
    const spoilt = sizes().map((line, at) =>
      details.test.ids.includes(at) ? line.replace(/^[^,]*/, `${at}e6`) : line,
    );
    expect({ ...(await plan(csv(spoilt))).config, data: '' }).toEqual({ ...config, data: '' });
  });

  it("keeps the file's order, and reads the time only for a date encoder", async () => {
    const row = (at) =>
      `2024-03-${String(28 - (at >> 1)).padStart(2, '0')} ${at % 2 ? '03' : '15'}:00,${at},${at % 2 ? 'night' : 'day'}`;
    const data = csv(['when,x,label', ...times(50, row)]);
    const { details } = await plan(data, { encoders: [{ type: 'hashed', field: 'x' }] });
    expect(details.test.rows.map(([x]) => x + 1)).toEqual(details.test.ids);
    const run = await runInline({ ...QUICK, data, encoders: [{ type: 'date', timeOfDay: {} }] });
    expect(run.record.metrics.accuracy).toBe(1);
  });

  it.each([
    [['x,label', '1.5,a', '2.5,a'], {}, 'The column "label" has only one class, "a".'],
    [sizes(), { label: 'size' }, 'too many to be classes'],
    [sizes(), { label: 'knid' }, 'Did you mean "kind"?'],
    [sizes(), { encoders: [{ type: 'hashedCategory', field: 'KIND' }] }, '"kind" is the label'],
    [['id,label', ...times(20, (at) => `${at},${at % 2}`)], {}, 'no column to learn from'],
    [['a,b', ...times(20, (at) => `${at}.5,${at}.25`)], {}, 'Name it with --label'],
  ])('refuses %# with its cause', async (lines, keys, message) => {
    await expect(plan(csv(lines), keys)).rejects.toThrow(message);
  });

  it('warns of a lone record, a missing label, a bad number and a column that restates the label', async () => {
    const lines = [...sizes(), '7,lone', '8,', 'oops,a'].map(
      (line, at) => `${at ? line.split(',')[1] : 'copy'},${line}`,
    );
    expect((await plan(csv(lines), { label: 'kind' })).warnings).toEqual([
      'Left out, for lack of a label: 1 record.',
      'Only one record is labelled "lone", so that class is learned but never tested.',
      expect.stringContaining('"size" has 1 cell without a number, such as "oops" in record 103.'),
      expect.stringContaining('"copy" gives the label away'),
    ]);
  });
});

describe('a run on a table', () => {
  it.each(['sdr', 'neighbours'])(
    '%s: scores the test file, whose unseen label can only be wrong',
    async (type) => {
      const test = csv(['kind;size', 'a;1,5', 'b;97,5', 'c;50', 'new;2', 'a;99']);
      const run = await runInline({ ...QUICK, data: csv(sizes()), test, classifier: { type } });
      expect(readResults(run).map((row) => `${row.actual} ${row.predicted} ${row.correct}`)).toEqual([
        'a a 1',
        'b b 1',
        'c c 1',
        'new a 0',
        'a b 0',
      ]);
      expect(run.record.metrics).toMatchObject({
        accuracy: 0.6,
        balancedAccuracy: 0.625,
        commonestAccuracy: 0.4,
      });
      expect(run.record.warnings).toEqual([
        'No training record is labelled "new", so 1 record can only be wrong.',
        expect.stringContaining('2 of the 5 held-out records equal a training record'),
      ]);

      const matrix = panel(await view(run), 'confusion');
      expect(matrix.rows.map(({ cells }) => cells.join(' '))).toEqual([
        'a 1 1 0 0',
        'b 0 1 0 0',
        'c 0 0 1 0',
        'new 1 0 0 0',
      ]);
      const opened = panel(await view(run, matrix.rows[0].cellLinks[2].controls), 'records');
      expect(opened.rows.map(({ cells }) => [cells[0], cells[1], cells[5]])).toEqual([['#5', '99', 'b']]);
    },
  );

  it('says that the pooler helped where only two columns together tell the class, and else that it did not', async () => {
    const random = new Random(2);
    const points = times(500, () => [random.next(), random.next()]);
    const verdict = async (classOf) => {
      const data = csv(['p,q,label', ...points.map(([p, q]) => [p, q, classOf(p, q)].join())]);
      return (await view(await runInline({ ...QUICK, data, classifier: { passes: 4 } }))).verdict;
    };
    expect((await verdict((p, q) => p > 0.5 === q > 0.5)).text).toContain('The pooler helped');
    expect((await verdict((p) => p > 0.5)).text).toContain('The pooler added nothing');
    expect(await verdict(() => random.next() > 0.5)).toMatchObject({ tone: 'bad' });
  });

  it('labels new records as it labelled the held-out ones, and names their lookalikes', async () => {
    const data = csv(sizes());
    const run = await runInline({ ...QUICK, data });
    const { rows, summary } = await label(run, data);
    for (const { record, predicted, confidence } of readResults(run))
      expect(rows[record - 1].slice(0, 3)).toEqual([record, predicted, confidence]);
    expect(summary).toBe(
      'Labelled 100 records: 50 a, 40 b, 10 c. Of the 100 with a label of their own, 100.0% match it.',
    );

    const fresh = await label(run, csv(['other,SIZE', 'x,50', 'y,']));
    expect([fresh.rows[0][1], fresh.rows[0][4] % 10, ...fresh.rows[0].slice(5, 7)]).toEqual([
      'c',
      1,
      'c',
      '1',
    ]);
    expect(fresh.warnings).toEqual(['1 record gave no bits, and got the commonest class: 2.']);
    await expect(label(run, csv(['width,height', '1,2']))).rejects.toThrow('There is no column "size"');
  });

  it('reads tab-separated messages with stray quotes and no header, also without their labels', async () => {
    const message = (at) =>
      at % 2 ? `spam\t"win" a prize, call ${at}` : `ham\t"see you at home, about ${at}`;
    const run = await runInline({
      ...QUICK,
      data: csv(
        times(40, (at) => message(at + 1)),
        'sms.tsv',
      ),
    });
    expect(run.record.metrics).toMatchObject({ accuracy: 1, trainingRecords: 32 });
    const { rows } = await label(run, csv(['a prize, win it', 'home, see you']));
    expect(rows.map(([, predicted]) => predicted)).toEqual(['spam', 'ham']);
  });
});

describe('images', () => {
  const SHAPES = {
    plus: ['.#...', '###..', '.#...', '.....', '.....'],
    hook: ['.....', '....#', '....#', '....#', '..###'],
  };
  const images = { width: 5, height: 5 };

  function folderOf(names) {
    const folder = scratchFolder();
    for (const name of names)
      writeScratchFile(name, pngOf(picture(SHAPES[/plus|hook/.exec(name)[0]])), folder);
    return folder;
  }

  it('takes the classes from sub-folders, names an unreadable image, and labels a new one', async () => {
    const data = folderOf(times(12, (at) => `${at % 2 ? 'plus' : 'hook'}/${at}.png`));
    writeScratchFile('plus/torn.png', 'no image', data);
    expect(await classify.claims(data)).toBe(true);
    const run = await runInline({ ...QUICK, data, images });
    expect(run.record.metrics).toMatchObject({ accuracy: 1, trainingRecords: 10 });
    expect(run.record.warnings).toEqual([expect.stringContaining('"plus/torn.png" was skipped')]);
    const { rows } = await label(run, path.join(folderOf(['hook.png']), 'hook.png'));
    expect(rows[0].slice(0, 2)).toEqual(['hook.png', 'hook']);
    expect(rows[0][4]).toMatch(/^hook\//);
    await expect(label(run, csv(sizes()))).rejects.toThrow('The run learned from images');
  });

  it('takes folders named train and test as the parts, and refuses images without classes', async () => {
    const data = folderOf(['train/plus/1.png', 'train/hook/1.png', 'test/plus/1.png']);
    const { details } = await plan(data, { images });
    expect([details.classes, details.test.ids]).toEqual([['hook', 'plus'], ['plus/1.png']]);
    const flat = folderOf(['plus.png', 'hook.png']);
    expect(await classify.claims(flat)).toBe(false);
    await expect(plan(flat)).rejects.toThrow('has no labels');
  });

  it('pairs IDX files by their counts, packed or not, and refuses one that is cut short', async () => {
    const idx = (dimensions, values) =>
      Buffer.from([0, 0, 8, dimensions.length, ...dimensions.flatMap((size) => [0, 0, 0, size]), ...values]);
    const pixels = (count) =>
      times(count, (at) =>
        [...Object.values(SHAPES)[at % 2].join('')].map((mark) => (mark === '#' ? 255 : 0)),
      ).flat();
    const data = scratchFolder();
    writeScratchFile('a', gzipSync(idx([8, 5, 5], pixels(8))), data);
    writeScratchFile('b', idx([4], [7, 3, 7, 3]), data);
    writeScratchFile('c', idx([4, 5, 5], pixels(4)), data);
    writeScratchFile('d', idx([8], [7, 3, 7, 3, 7, 3, 7, 3]), data);
    const run = await runInline({ ...QUICK, data, images: { width: 10, height: 10 } });
    expect(readResults(run).map(({ predicted }) => predicted)).toEqual(['7', '3', '7', '3']);
    expect(run.record.decisions.data).toBe('Of the folder, "a" is learned, and "c" is the test.');
    writeScratchFile('c', idx([4, 5, 5], pixels(3)), data);
    await expect(plan(data)).rejects.toThrow(
      'c is damaged: its header promises 100 values, and it holds 75.',
    );
    writeScratchFile('e', idx([6, 5, 5], pixels(6)), data);
    await expect(plan(data)).rejects.toThrow('holds more than two sets of IDX images');
  });
});
