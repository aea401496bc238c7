// Writes docs/config.md from the kinds' schemas. With --check, it fails if that page is out of date instead.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';
import { assemblyScript } from './assemblyscript-plugin.js';

const page = new URL('../docs/config.md', import.meta.url);
const COMMON_KEYS = ['kind', 'name', 'seed'];
/** These stay in each kind's table even where another kind's are the same, since a reader looks for them there. */
const OWN_KEYS = ['data', 'preset'];
/** A group repeats another if this many of its keys, and half of them, are the same. Fewer are alike by chance. */
const FEWEST_REPEATED = 3;
const WIDEST_CELL = 40;
const INTRODUCTION = `# Config reference

<!-- Made by \`npm run docs\`. Edit the schemas, not this page. -->

A config describes one experiment, in YAML or JSON. \`htm-lab run FILE\` runs it, and the editor opens it. Most need only
\`kind\` and \`data\`:

\`\`\`yaml
kind: forecast
data: meter.csv # paths are relative to the config file
horizon: 2d
pooler: { boostStrength: 2 }
\`\`\`

- A key without a default is optional, or is chosen from the data. A run's \`config.yaml\` shows what was chosen.
- A dot leads into a group, and \`N\` stands for a place in a list, from 0. On the command line,
  \`--set pooler.boostStrength=2\` or \`--set encoders.0.w=31\` sets any key.
- Names in brackets before a meaning are the only kinds, or values of the group's \`type\`, that take the key.

The [glossary](glossary.md) explains the terms.`;

async function load(file) {
  const source = fileURLToPath(new URL(`../src-main/${file}`, import.meta.url));
  return (await runnerImport(source, { plugins: [assemblyScript()] })).module;
}

const branches = (schema) => (schema.anyOf ?? schema.oneOf)?.flatMap(branches) ?? [schema];
const code = (value) => `\`${typeof value === 'string' ? value : JSON.stringify(value)}\``;
const unique = (items) => [...new Set(items)];

function bounds({ minimum, maximum, exclusiveMinimum, exclusiveMaximum }) {
  const real = (limit) => limit !== undefined && Math.abs(limit) < Number.MAX_SAFE_INTEGER;
  if (real(minimum) && real(maximum)) return ` ${minimum} to ${maximum}`;
  const limits = { '≥': minimum, '>': exclusiveMinimum, '≤': maximum, '<': exclusiveMaximum };
  const given = Object.entries(limits).filter(([, limit]) => real(limit));
  return given.map(([sign, limit]) => ` ${sign} ${limit}`).join(',');
}

function valuesOf(schema) {
  const words = branches(schema).map((branch) => {
    if (branch.const !== undefined || branch.enum)
      return (branch.enum ?? [branch.const]).map(code).join(', ');
    if (branch.type === 'array') return branch.items ? `list of: ${valuesOf(branch.items)}` : 'list';
    if (Array.isArray(branch.type)) return branch.type.map((type) => valuesOf({ type })).join(' or ');
    const names = { string: 'text', boolean: 'true or false', integer: 'whole number', object: 'group' };
    return (names[branch.type] ?? branch.type ?? 'any') + bounds(branch);
  });
  return unique(words).join('; or ');
}

/** One row for the key, then those of the keys inside it. `when` is the group's `type` that a key needs. */
function rowsOf(key, schema, required, when) {
  const shown =
    schema.default === undefined || JSON.stringify(schema.default) === '{}' ? '' : code(schema.default);
  const row = { key, values: valuesOf(schema), default: shown || (required ? 'required' : ''), when };
  const inner = branches(schema).flatMap((branch) => {
    const forms = branches(branch.items ?? branch).filter((form) => form.properties);
    return forms.flatMap((form) => {
      const type = forms.length > 1 || branches(schema).length > 1 ? form.properties.type?.const : undefined;
      return Object.entries(form.properties).flatMap(([name, child]) => {
        const isTag = name === 'type' && type !== undefined;
        const path = `${key}${branch.items ? '.N' : ''}.${name}`;
        if (isTag)
          return rowsOf(path, { ...child, description: form.description ?? child.description }, false, when);
        return rowsOf(path, child, form.required?.includes(name), type ?? when);
      });
    });
  });
  return [{ ...row, meaning: schema.description ?? '' }, ...inner];
}

/** Where the defaults differ, each stands once, with the kinds or types that have it. */
function defaultsOf(rows) {
  const values = unique(rows.map((row) => row.default));
  if (values.length === 1) return values[0];
  const decides = (part) =>
    rows.every((a) => rows.every((b) => a[part] !== b[part] || a.default === b.default));
  const parts = decides('when') ? ['when'] : decides('kind') ? ['kind'] : ['kind', 'when'];
  const place = (row) =>
    parts
      .map((part) => row[part])
      .filter(Boolean)
      .join(' ');
  const places = (value) => unique(rows.filter((row) => row.default === value).map(place)).join(', ');
  return values.map((value) => `${places(value)}: ${value || 'none'}`).join('; ');
}

/** Rows that differ only in their kind, their `type` or their default become one. */
function merge(rows) {
  const alike = new Map();
  for (const row of rows) {
    const id = JSON.stringify([row.key, row.values, row.meaning]);
    alike.set(id, [...(alike.get(id) ?? []), row]);
  }
  return [...alike.values()].map((same) => ({
    ...same[0],
    default: defaultsOf(same),
    kinds: unique(same.map((row) => row.kind)),
    types: unique(same.map((row) => row.when).filter(Boolean)),
  }));
}

const parentOf = (key) => key.slice(0, Math.max(0, key.lastIndexOf('.')));
const nameOf = (key) => key.slice(key.lastIndexOf('.') + 1);
const depthOf = (key) => (key ? key.split('.').length : 0);
const isWithin = (key, group) => key === group || key.startsWith(`${group}.`);

/**
 * Where a group repeats the keys of another, as `readTest` does those of `read`, it loses their rows, and its own row
 * names them. The less deep group keeps them, or else the one that comes first in `rows`.
 */
function withoutRepeats(rows) {
  const groups = unique(rows.map((row) => parentOf(row.key))).sort((a, b) => depthOf(a) - depthOf(b));
  const keysOf = (group) => rows.filter((row) => parentOf(row.key) === group);
  const isSame = (a, b) =>
    nameOf(a.key) === nameOf(b.key) && a.values === b.values && a.meaning === b.meaning;

  for (const [at, group] of groups.entries()) {
    const repeatsOf = (other) =>
      keysOf(group).flatMap((row) => {
        const twin = keysOf(other).find((each) => isSame(row, each));
        return twin ? { row, twin } : [];
      });
    const enough = Math.max(FEWEST_REPEATED, keysOf(group).length / 2);
    const other = groups.slice(0, at).find((each) => repeatsOf(each).length >= enough);
    if (other === undefined) continue;
    const repeats = repeatsOf(other);
    const withNote = (head) => {
      const names = repeats
        .filter(({ row }) => row.kinds.some((kind) => head.kinds.includes(kind)))
        .map(
          ({ row, twin }) =>
            code(nameOf(row.key)) +
            (row.default === twin.default ? '' : ` (default ${row.default || 'none'})`),
        );
      const note = `It takes these keys of ${other ? code(other) : 'the whole config'}: ${names.join(', ')}.`;
      return { ...head, meaning: `${head.meaning} ${note}` };
    };
    rows = rows
      .filter(({ key }) => !repeats.some(({ row }) => isWithin(key, row.key)))
      .map((row) => (row.key === group.replace(/\.N$/, '') ? withNote(row) : row));
  }
  return rows;
}

/** `kinds` are those that the section is about. A row that only some of them take says so. */
function table(rows, kinds = []) {
  const lines = rows.map((row) => {
    const only = [row.kinds.length < kinds.length && row.kinds.join(', '), row.types.join(', ')].filter(
      Boolean,
    );
    const meaning = [only.length > 0 && `(${only.join('; ')})`, row.meaning];
    // One long list would widen its whole column, so it goes after the meaning.
    const narrow = (title, text) => {
      if (text.length <= WIDEST_CELL) return text;
      meaning.push(`${title}: ${text}.`);
      return 'as listed';
    };
    const [values, usual] = [narrow('Values', row.values), narrow('Defaults', row.default)];
    const cells = [code(row.key), values, usual, meaning.filter(Boolean).join(' ')];
    return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  });
  return ['| Key | Values | Default | Meaning |', '| --- | --- | --- | --- |', ...lines].join('\n');
}

const EVERY_KIND = 'Every kind';
const SHARED_KEYS = 'Shared keys';
const kindSection = (name) => `Kind ${code(name)}`;
const link = (text, section) =>
  `[${text}](#${section.toLowerCase().replaceAll('`', '').replaceAll(' ', '-')})`;

/** Gives each row the heading that it stands under. */
function inSections(rows) {
  const kindsWith = (test) => unique(rows.filter(test).map((row) => row.kind));
  const sectionOf = (row) => {
    const [top] = row.key.split('.');
    if (COMMON_KEYS.includes(top)) return EVERY_KIND;
    const withGroup = kindsWith(({ key }) => key.startsWith(`${top}.`));
    if (withGroup.includes(row.kind))
      return withGroup.length > 1 ? `Group ${code(top)}` : kindSection(row.kind);
    const withKey = kindsWith(
      ({ key, values, meaning }) => key === top && values === row.values && meaning === row.meaning,
    );
    return withKey.length > 1 && !OWN_KEYS.includes(top) ? SHARED_KEYS : kindSection(row.kind);
  };
  return rows.map((row) => ({ ...row, section: sectionOf(row) }));
}

function presetsOf(kind, kinds) {
  const first = kinds.find((other) => other.presets === kind.presets);
  if (kind.presets && first !== kind)
    return `Its presets are those of ${link(code(first.name), kindSection(first.name))}.`;
  return Object.entries(kind.presets ?? {})
    .map(([id, preset]) => `- Preset ${code(id)}: ${preset.description}`)
    .join('\n');
}

function reference(kinds, jsonSchemaOf) {
  const kindNames = kinds.map(({ name }) => code(name)).join(', ');
  const all = inSections(
    kinds.flatMap((kind) => {
      const { properties, required = [] } = jsonSchemaOf(kind);
      return Object.entries(properties)
        .flatMap(([key, schema]) => rowsOf(key, schema, required.includes(key)))
        .map((row) => ({ ...row, kind: kind.name, ...(row.key === 'kind' && { values: kindNames }) }));
    }),
  );
  const own = kinds.map(({ name }) => kindSection(name));
  const shared = unique([SHARED_KEYS, ...all.map((row) => row.section)]).filter(
    (section) => section !== EVERY_KIND && !own.includes(section),
  );
  const under = (section, among) => among.filter((row) => row.section === section);
  const rows = withoutRepeats(
    [EVERY_KIND, ...shared, ...own].flatMap((section) => merge(under(section, all))),
  );

  const parts = [INTRODUCTION, `## ${EVERY_KIND}`, table(under(EVERY_KIND, rows))];
  for (const kind of kinds) {
    const links = all
      .filter((row) => row.kind === kind.name && shared.includes(row.section) && depthOf(row.key) === 1)
      .map((row) => link(code(row.key), row.section));
    parts.push(
      `## ${kindSection(kind.name)}`,
      `${kind.summary} See [its page](${(kind.manual ?? kind.name).replace(/#|$/, '.md$&')}).`,
      table(under(kindSection(kind.name), rows)),
      links.length > 0 && `It also takes ${links.join(', ')}.`,
      presetsOf(kind, kinds),
    );
  }
  for (const section of shared) {
    const users = unique(under(section, all).map((row) => row.kind));
    parts.push(`## ${section}`, `For ${users.map(code).join(', ')}.`, table(under(section, rows), users));
  }
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}

const [{ allKinds }, { jsonSchemaOf }] = await Promise.all([
  load('experiments/index.ts'),
  load('runner/config/json-schema.ts'),
]);
const text = reference(allKinds(), jsonSchemaOf);
if (!process.argv.includes('--check')) {
  writeFileSync(page, text);
} else if (readFileSync(page, 'utf8') !== text) {
  console.error('docs/config.md is out of date. Run "npm run docs".');
  process.exitCode = 1;
}
