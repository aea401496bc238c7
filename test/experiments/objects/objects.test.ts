import { writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import objectsKind from '../../../src-main/experiments/objects';
import { planConfig, readResults, runInline, writeScratchFile } from '../../support/inline-run';

const run = (keys) => runInline({ kind: 'objects', ...keys });
const table = (text) => writeScratchFile('things.csv', text);
const plan = (text, keys) => planConfig({ kind: 'objects', data: table(text), ...keys });
const panelOf = (view, id) => view.sections.flatMap(({ panels }) => panels).find((panel) => panel.id === id);

/** Cup and jug share every feature, and the tray is the cup moved aside. */
const THINGS = `object,x,y,feature
cup,0,0,rim\ncup,0.1,0,rim\ncup,0,0.1,handle
jug,0,0,rim\njug,0.1,0,handle\njug,0,0.1,rim
`;
const TRAY = 'tray,5,5,rim\ntray,5.1,5,rim\ntray,5,5.1,handle\n';

describe('recognition', () => {
  it('needs fewer touches with more columns, and never fewer than the ideal observer', async () => {
    const [one, three] = [
      await run({ objects: 15, features: 3 }),
      await run({ objects: 15, features: 3, columns: 3 }),
    ];
    for (const each of [one, three]) {
      expect(each.record.metrics.accuracy).toBe(1);
      expect(
        readResults(each).filter((row) => +row.touches < +row.ideal_touches || row.answer !== row.object),
      ).toEqual([]);
    }
    expect(three.record.metrics.touches).toBeLessThan(0.7 * one.record.metrics.touches);
  });

  it('finds its place with grid cells, unless the modules are too small', async () => {
    const metrics = async (keys) =>
      (await run({ objects: 25, locations: 'grid', test: { touches: 8 }, ...keys })).record.metrics;
    const large = await metrics({});
    expect(large.accuracy).toBe(1);
    expect(large.touches - large.idealTouches).toBeLessThan(0.3);
    expect((await metrics({ columns: 2 })).touches).toBeLessThan(large.touches);
    expect((await metrics({ grid: { cellsPerAxis: 6 } })).accuracy).toBeLessThan(0.2);
  });

  it('loses objects beyond the capacity of its output layer', async () => {
    const keys = {
      features: 5000,
      places: 5000,
      test: { steps: 1, rule: 'overlap' },
      outputLayer: { cellCount: 200 },
    };
    expect((await run({ ...keys, objects: 5 })).record.metrics.accuracy).toBe(1);
    expect((await run({ ...keys, objects: 50 })).record.metrics.accuracy).toBeLessThan(0.5);
  });

  it('tells a shifted copy apart only when it is told the locations', async () => {
    const data = table(THINGS + TRAY);
    const given = await run({ data });
    expect(given.record.metrics).toMatchObject({ accuracy: 1, idealAccuracy: 1, bagAccuracy: 0 });
    const grid = await run({ data, locations: 'grid' });
    expect(grid.config.grid.scale).toBe(0.2);
    expect(readResults(grid).map((row) => [row.correct, row.ideal_touches !== ''])).toEqual([
      ['0', false],
      ['1', true],
      ['0', false],
    ]);
    expect(grid.record.warnings).toEqual(['No touch can tell these objects apart: "cup" = "tray".']);
  });
});

describe('a table of objects', () => {
  it('is read by the names of its columns, or else by their order', async () => {
    const expected = [
      {
        name: '007',
        points: [
          { x: 1.5, y: -2, feature: 'NA' },
          { x: 0, y: 1, feature: '01' },
        ],
      },
    ];
    expect((await plan('Feature;Y;note;X;Object\nNA;-2;a;1,5;007\n01;1;b;0;007\n')).details).toEqual(
      expected,
    );
    const renamed = await plan('x,y,thing,feel\n1.5,-2,007,NA\n0,1,007,01\n');
    expect(renamed.details).toEqual(expected);
    expect(renamed.warnings).toContain(
      'The columns "thing", "x", "y", "feel" were taken as object, x, y and feature.',
    );
    expect(await objectsKind.claims(table(THINGS))).toBe(true);
    expect(await objectsKind.claims(table('time,x,y,value\n1,2,3,4\n'))).toBe(false);
  });

  it('takes odd spaces as plain ones, and warns of names that may be slips', async () => {
    const { details, warnings } = await plan('object,x,y,feature\ntea cup,0,0,rim\ntea\u00a0cup,1,0,Rim.\n');
    expect(details).toHaveLength(1);
    expect(warnings).toEqual(['These names are nearly the same, but count as different: "rim", "Rim.".']);
  });

  it.each([
    [`${THINGS}cup,0,0,flat\n`, 'line 8: "cup" has both "rim" and "flat" at (0, 0)'],
    [`${THINGS}cup,left,0,flat\n`, 'line 8: "left" in column "x" is not a number'],
    [`${THINGS}cup,2,2,\n`, 'line 8: The column "feature" is empty'],
    ['object,x,feature\ncup,1,rim\n', 'needs the columns "object", "x", "y", "feature"'],
  ])('is refused with the cause and the place: %#', async (text, message) => {
    await expect(plan(text)).rejects.toThrow(message);
  });
});

describe('the view', () => {
  it('plays the touches of the test, ending where the results say', async () => {
    const saved = await run({ objects: 12, features: 3, columns: 2 });
    for (const [at, row] of readResults(saved).entries()) {
      const player = async (controls) =>
        (await objectsKind.view(saved, { controls: { object: String(at), ...controls } })).sections[0]
          .controls[1];
      const { id, frames } = await player({});
      expect((await player({ [id]: frames - 1 })).caption).toBe(`Touch ${row.touches}: it is ${row.object}`);
    }
  });

  it('follows the touches that the user picks', async () => {
    const saved = await run({ data: table(THINGS) });
    const pick = async (next) => objectsKind.view(saved, { controls: { object: '1', next } });
    const first = await pick('1 1 0');
    expect(panelOf(first, 'candidates').title).toBe('2 candidates');
    const handle = first.sections[0].controls[2].choices.find(({ label }) => label === '(0.1, 0): handle');
    const second = await pick(handle.value);
    expect(second.sections[0].controls[1].caption).toBe('Touch 2: it is jug');
    expect([...panelOf(second, 'output-layers').grids[0].values].filter(Boolean)).toEqual(Array(40).fill(2));
    expect((await pick('1 1 99')).sections[0].controls[1].caption).toMatch(/^Touch 1/);

    writeFileSync(saved.folder.file('model.state'), 'torn');
    const damaged = await pick('');
    expect(panelOf(damaged, 'recognition').empty).toContain('model.state');
    expect(panelOf(damaged, 'objects').rows).toHaveLength(2);
  });
});
