import { describe, expect, it } from 'vitest';
import kind from '../../../src-main/experiments/sequences';
import { parseFragment } from '../../../src-main/experiments/sequences/read/typed-fragment';
import { runInline } from '../../support/inline-run';
import { configOf, learn } from './support';

const ROUTES = ['home bus work lunch', 'gym bus work nap', 'bus park'].map((words) => words.split(' '));

async function panelOf(run, id, controls = {}) {
  const { sections } = await kind.view(run, { controls });
  return sections.flatMap(({ panels }) => panels).find((panel) => panel.id === id);
}
const cellsOf = ({ rows }) => rows.map(({ cells }) => cells);

describe('the dashboard', () => {
  it('answers a typed fragment with next elements and continuations', async () => {
    const run = await learn(ROUTES);
    const typed = (fragment) => panelOf(run, 'next', { fragment });
    expect(cellsOf(await typed('Gym, bus'))).toEqual([['work', '100%', 'S2', 'work nap']]);
    expect(cellsOf(await typed('work'))).toEqual([
      ['lunch', '50%, tie', 'S1', 'lunch'],
      ['nap', '50%, tie', 'S2', 'nap'],
    ]);
    expect((await typed('swim gym bus')).help).toMatch(/rests on its end: gym bus/);
    expect((await typed('swim')).empty).toMatch(/"swim" is not in the training sequences/);
    expect((await typed('nap')).empty).toMatch(/nothing after "nap"/);
    expect((await typed('')).empty).toMatch(/Type/);
  });

  it('gives accuracy by test, and the misses alone when asked', async () => {
    const run = await learn(ROUTES, [ROUTES[1], ['work', 'nap', 'home']]);
    expect(cellsOf(await panelOf(run, 'tests'))).toEqual([
      ['S1', 'gym bus work nap', '3 of 3', '100%', '100%'],
      ['S2', 'work nap home', '0 of 2', '0%', '0%'],
    ]);
    const misses = cellsOf(await panelOf(run, 'steps', { steps: 'misses' }));
    expect(misses.map((cells) => cells[5])).toEqual(['Wrong, tie of 2', 'Never seen']);
    expect((await kind.view(run, { controls: {} })).verdict.text).toMatch(/learned all 3 .* 3 of 5/);
  });

  it('opens with a damaged model, and before any result', async () => {
    const run = await learn(ROUTES);
    run.folder.writeState('model.state', { memory: {} });
    expect((await panelOf(run, 'try')).empty).toMatch(/damaged/);
    const cancelled = await runInline(configOf(ROUTES), () => 'cancelled');
    expect((await kind.view(cancelled, { controls: {} })).verdict.text).toMatch(/before any test/);
  });

  it('keeps formulas and markup as text', async () => {
    const run = await learn([['=1+1', '<img src=x>', '-2']], [['=1+1', '<img src=x>', '-2']]);
    expect(run.folder.readText('results.csv')).toContain(",'=1+1,<img src=x>,");
    expect(cellsOf(await panelOf(run, 'steps')).map((cells) => cells[1])).toEqual(['=1+1', '<img src=x>']);
  });
});

describe('a typed fragment', () => {
  it.each([
    ['1.0, -2;3', ['1', '-2'], ['1', '-2', '3']],
    ['ab C', ['A', 'B', 'C'], ['A', 'B', 'C']],
    ['a b', ['a', 'b', '␣'], ['a', '␣', 'b']],
    ['blue sky, blue  skyline', ['Blue', 'Blue Sky'], ['Blue Sky', 'Blue', 'skyline']],
    ['well, well', ['well', 'well,'], ['well,', 'well']],
  ])('%j among %j', (typed, known, expected) => {
    expect(parseFragment(typed, known)).toEqual(expected);
  });
});
