import { expect, it } from 'vitest';
import { readYaml, withoutValue, withValue } from '../../src-renderer/editor/yaml-edits';

it('keeps comments and order when a value changes', () => {
  const text = '# mine\nseed: 1 # lucky\npooler:\n';
  expect(withValue(withValue(text, ['seed'], 2), ['steps'], [1, 5])).toBe(
    '# mine\nseed: 2 # lucky\npooler:\nsteps: [1, 5]\n',
  );
  expect(readYaml(withValue(text, ['pooler', 'learn'], false))).toEqual({
    seed: 1,
    pooler: { learn: false },
  });
});

it('removes a group with its last key, but not an item of a list', () => {
  expect(withoutValue('a: 1\nb:\n  c: 2\n', ['b', 'c'])).toBe('a: 1\n');
  expect(readYaml(withoutValue('list:\n  - c: 2\n', ['list', 0, 'c']))).toEqual({ list: [{}] });
});

it('reads nothing from broken text', () => {
  expect(readYaml('a: [1')).toBeUndefined();
});
