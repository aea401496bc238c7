import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { allKinds } from '../../src-main/experiments';
import { jsonSchemaOf } from '../../src-main/runner/config/json-schema';
import { projectRoot } from '../support/prerequisites';

// `npm run lint` checks that the page is what the generator makes.
const page = readFileSync(path.join(projectRoot, 'docs', 'config.md'), 'utf8');
const rows = [...page.matchAll(/^\| `(.+?)` \| (.*?) \| .*? \| (?:\(.*?\) )?(.*) \|$/gm)].map(
  ([, key, values, meaning]) => {
    const [, group = '', name] = key.match(/^(?:(.*)\.)?(.*)$/);
    return { key, group, meaning, text: `${name}: ${values}: ${meaning}` };
  },
);
const textsOf = (group) => rows.filter((row) => row.group === group).map((row) => row.text);

it('gives no row twice, except a kind’s data and preset', () => {
  const lines = rows
    .filter(({ key }) => !['data', 'preset'].includes(key))
    .map((row) => row.group + row.text);
  expect(lines.filter((line, at) => lines.indexOf(line) !== at)).toEqual([]);
});

it('has no group that is mostly a copy of another', () => {
  const groups = [...new Set(rows.map((row) => row.group))];
  const copies = groups.flatMap((a, at) =>
    groups.slice(0, at).flatMap((b) => {
      const same = textsOf(a).filter((text) => textsOf(b).includes(text)).length;
      return same > 3 && 2 * same >= Math.min(textsOf(a).length, textsOf(b).length) ? `${a} and ${b}` : [];
    }),
  );
  expect(copies).toEqual([]);
});

function* keysOf(schema, parent = '') {
  for (const branch of schema.anyOf ?? schema.oneOf ?? []) yield* keysOf(branch, parent);
  if (schema.items) yield* keysOf(schema.items, `${parent}N.`);
  for (const [name, child] of Object.entries(schema.properties ?? {})) {
    yield parent + name;
    yield* keysOf(child, `${parent}${name}.`);
  }
}

it('has every key, in a row of its own or named in that of a group around it', () => {
  const isNamedBy = (key, row) => {
    const name = key.startsWith(`${row.key}.`) && key.slice(row.key.length).match(/^(?:\.N)?\.(\w+)/)[1];
    return name && row.meaning.split('It takes these keys')[1]?.includes(`\`${name}\``);
  };
  const keys = allKinds().flatMap((kind) => [...keysOf(jsonSchemaOf(kind))]);
  expect(keys).toContain('readTest.elements');
  expect(keys.filter((key) => !rows.some((row) => row.key === key || isNamedBy(key, row)))).toEqual([]);
});
